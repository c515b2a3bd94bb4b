import { type Shorthand, spelledOut } from "../scattering/problem.ts";

type Condition = { readonly type: string };
type Boundaries<Own extends Condition> = Readonly<Record<string, Shorthand<Own>>>;

/** A boundary's type with whatever is set for it, or the name of a custom one. */
export function nameOf({ type, ...settings }: Condition): string {
  if ("name" in settings) return String(settings.name);
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return [type, ...given.map(([key, value]) => `${key} ${value}`)].join(", ");
}

/** A problem's conditions with every open one replaced. If it states none, that of "outer" is. */
export function reopened<Own extends Condition>(
  boundaries: Boundaries<Own> | undefined,
  isOpen: (condition: Condition) => boolean,
  open: Own,
): Boundaries<Own> {
  const sides = Object.entries(boundaries ?? {}).flatMap(([name, given]) => (isOpen(spelledOut(given)) ? name : []));
  return { ...boundaries, ...Object.fromEntries((sides.length > 0 ? sides : ["outer"]).map((side) => [side, open])) };
}

/** The usual boundaries, and those that the problem states if they differ. */
export function lineUp<Open extends Condition>(
  usual: readonly Shorthand<Open>[],
  boundaries: Boundaries<Condition> | undefined,
  isOpen: (condition: Condition) => condition is Open,
): Open[] {
  const stated = Object.values(boundaries ?? {})
    .map(spelledOut)
    .filter(isOpen)
    .filter(({ type }) => type !== "open");
  return [
    ...new Map([...usual.map((open) => spelledOut(open)), ...stated].map((open) => [nameOf(open), open])).values(),
  ];
}
