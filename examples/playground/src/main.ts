import { element } from "./page.ts";
import { ScatteringPanel } from "./scattering-panel.ts";

const TABS = ["scattering", "guide"];

const scattering = new ScatteringPanel();

function showTab(chosen: string): void {
  for (const tab of TABS) {
    element(tab).hidden = tab !== chosen;
    element(`show-${tab}`).ariaPressed = String(tab === chosen);
  }
}

for (const tab of TABS) element(`show-${tab}`).onclick = (): void => showTab(tab);
element("show-guide").addEventListener("click", async () => new (await import("./guide-panel.ts")).GuidePanel(), {
  once: true,
});

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  showTab("scattering");
  scattering.open([...(event.dataTransfer?.files ?? [])]);
});
