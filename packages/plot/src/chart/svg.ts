import { escapeMarkup } from "@anechoic/core/internal";
import { css, distinctColour, INK } from "../colours.ts";

/** What every curve of a chart accepts. */
export interface SeriesStyle {
  /** Its name in the legend. */
  readonly name?: string;
  /** Whether to mark its points. By default a line chart marks them if there are 30 or fewer. */
  readonly markers?: boolean;
  /** Solid by default. */
  readonly line?: "solid" | "dashed" | "none";
}

/** Points on the page. A gap in a curve is `undefined`. */
export type Trace = readonly (readonly [number, number] | undefined)[];

/** The size of tick labels. */
export const EM = 14;
export const GRID = "#e1e4e8";
const MOST_ENTRIES = 20;
const LONGEST_NAME = 40;
const ENTRY_PITCH = 1.5 * EM;
const MARKERS = [
  "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z",
  "m-3-3h6v6h-6z",
  "m0-4.2l3.9 6.8h-7.8z",
  "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z",
  "m0 4.2l3.9-6.8h-7.8z",
];

function short(value: number): string {
  return String(Math.round(100 * value) / 100);
}

/** An element. Its attributes are escaped, and its content is markup. */
export function element(
  name: string,
  attributes: Record<string, string | number | undefined>,
  content?: string,
): string {
  const listed = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? short(value) : escapeMarkup(value)}"`,
  );
  return `<${name}${listed.join("")}${content === undefined ? "/>" : `>${content}</${name}>`}`;
}

/** A line of text whose digits are centred on the height `y`. */
export function text(content: string, x: number, y: number, anchor: "start" | "middle" | "end", size = EM): string {
  // Few fonts have matching superscripts for all ten digits, so exponents are set as small plain ones.
  const marked = escapeMarkup(content).replace(/(?<=10)[⁻⁰¹²³⁴-⁹]+$/, (exponent) =>
    element("tspan", { dy: -0.42 * size, "font-size": 0.75 * size }, exponent.normalize("NFKC")),
  );
  return element("text", { x, y: y + 0.35 * size, "text-anchor": anchor, "font-size": size }, marked);
}

/** About how long a line of text is. The viewer chooses the font. */
export function textWidth(content: string, size = EM): number {
  return (
    [...content].reduce(
      (sum, letter) =>
        sum + (/[ .,:;|()ijlt⁻⁰¹²³⁴-⁹]/.test(letter) ? 0.38 : /[A-Zmw\u2e80-\uffff]/.test(letter) ? 0.85 : 0.6),
      0,
    ) * size
  );
}

/** A heading centred at `x`, smaller if it would not fit in `room`. */
export function heading(title: string | undefined, x: number, room: number): string {
  return title ? text(title, x, 22, "middle", Math.min(1.2 * EM, (EM * room) / textWidth(title))) : "";
}

/** Straight lines, each as x and y of its start and of its end. */
export function rules(lines: readonly (readonly number[])[], stroke: string): string {
  if (lines.length === 0) return "";
  return element("path", { d: lines.map((ends) => `M${ends.map(short).join(" ")}`).join(""), stroke, fill: "none" });
}

/** The curve and the markers of the series with an index. A point with no neighbour is always marked. */
export function curve(trace: Trace, { markers, line = "solid" }: SeriesStyle, index: number): string {
  const stroke = css(distinctColour(index));
  const steps: string[] = [];
  const marks = new Set<string>();
  trace.forEach((point, at) => {
    if (!point) return;
    const place = point.map(short).join(" ");
    const step = (trace[at - 1] ? "L" : "M") + place;
    if (step !== steps[steps.length - 1]) steps.push(step);
    if (markers || line === "none" || !(trace[at - 1] || trace[at + 1]))
      marks.add(`M${place}${MARKERS[index % MARKERS.length]}`);
  });
  const dashes = line === "dashed" ? "6 4" : undefined;
  const path = element("path", {
    d: steps.join(""),
    fill: "none",
    stroke,
    "stroke-width": 1.7,
    "stroke-dasharray": dashes,
  });
  const marked = element("path", { d: [...marks].join(""), fill: "#ffffff", stroke, "stroke-width": 1.4 });
  return (line === "none" || steps.length === 0 ? "" : path) + (marks.size === 0 ? "" : marked);
}

/** The legend of the named series, to the right of `left`, and the room that it takes. */
export function legend(
  series: readonly SeriesStyle[],
  left: number,
  top: number,
): { markup: string; width: number; bottom: number } {
  const named = series.flatMap((style, index) => (style.name ? [{ style, index, letters: [...style.name] }] : []));
  const shown = named.slice(0, MOST_ENTRIES);
  const names = shown.map(
    ({ letters }) => letters.slice(0, LONGEST_NAME).join("") + (letters.length > LONGEST_NAME ? "…" : ""),
  );
  if (named.length > shown.length) names.push(`and ${named.length - shown.length} more`);
  const heightOf = (row: number): number => top + (row + 0.5) * ENTRY_PITCH;
  const samples = shown.map(({ style, index }, row) => {
    const y = heightOf(row);
    const line =
      style.line === "none"
        ? ""
        : curve(
            [
              [left, y],
              [left + 26, y],
            ],
            { line: style.line },
            index,
          );
    return line + (style.markers || style.line === "none" ? curve([[left + 13, y]], { line: "none" }, index) : "");
  });
  return {
    markup: samples.join("") + names.map((name, row) => text(name, left + 33, heightOf(row), "start")).join(""),
    width: Math.max(0, ...names.map((name) => 45 + textWidth(name))),
    bottom: heightOf(names.length),
  };
}

/** A whole file, on white. */
export function page(width: number, height: number, title: string | undefined, parts: readonly string[]): string {
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    role: "img",
    fill: css(INK),
    "font-family": "Helvetica, Arial, 'Liberation Sans', sans-serif",
    "stroke-linejoin": "round",
  };
  const body = [
    title ? element("title", {}, escapeMarkup(title)) : "",
    element("rect", { ...size, fill: "#ffffff" }),
    ...parts,
  ];
  return `${element("svg", attributes, `\n${body.filter(Boolean).join("\n")}\n`)}\n`;
}
