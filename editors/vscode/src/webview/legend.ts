// The legend of an exported figure. It explains only the marks that the figure has.

import type { Scene } from "../protocol";
import { svg } from "./dom";
import type { Row } from "./rows";
import { hasEnd } from "./steps";

export interface LegendEntry {
  /** It is at most 30 wide and 20 high. */
  sample: SVGElement;
  text: string;
}

export function legendOf(view: Scene, rows: Row[]): LegendEntry[] {
  const box = (style: string): SVGElement =>
    svg("rect", { class: style, x: 1, y: 2, width: 28, height: 16, rx: 4 });
  const hasBits = (kind: Row["kind"]): boolean =>
    rows.some((it) => it.kind === kind && it.signal?.shape === "bits");
  const bracket = svg("path", { class: "bracket", d: "M1,8 v-5 H29 v5" });
  const entries: [isUsed: boolean, sample: SVGElement, text: string][] = [
    [hasBits("variable"), box("bar"), "The variable is true."],
    [
      hasBits("formula"),
      svg("g", { class: "formula" }, box("bar")),
      "The formula holds from this step.",
    ],
    [
      view.runs.some((it) => it.states.length > 1),
      svg("text", { class: "digit changed", x: 15, y: 15 }, "1"),
      "A bold value has just changed.",
    ],
    [
      view.runs.some((it) => !hasEnd(it)),
      svg("g", {}, box("loop"), bracket),
      "These steps repeat for ever. The last column is the first of them again.",
    ],
    [view.runs.some((it) => it.deviation), box("deviation"), "The deviation starts here."],
  ];
  return entries.filter(([isUsed]) => isUsed).map(([, sample, text]) => ({ sample, text }));
}
