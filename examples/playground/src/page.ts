import { stringify } from "yaml";

export function element<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export const input = (id: string): HTMLInputElement => element(id);

export function fillSelect(id: string, labels: readonly string[], chosen = labels[0]): HTMLSelectElement {
  const select = element<HTMLSelectElement>(id);
  select.replaceChildren(...labels.map((label) => new Option(label, label, false, label === chosen)));
  return select;
}

export function showSvg(id: string, svg: string): void {
  element<HTMLImageElement>(id).src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

export const yamlOf = (file: object): string => stringify(file, { aliasDuplicateObjects: false });

/** Saves a problem file, for `anechoic run`. */
export function download(file: object): void {
  const href = `data:application/yaml,${encodeURIComponent(yamlOf(file))}`;
  Object.assign(document.createElement("a"), { href, download: "problem.yaml" }).click();
}

/** Calls `draw` with the time in seconds at each frame in which a panel is on show. */
export function animate(panel: string, draw: (seconds: number) => void): void {
  requestAnimationFrame(function frame(now: number): void {
    if (!element(panel).hidden) draw(now / 1000);
    requestAnimationFrame(frame);
  });
}
