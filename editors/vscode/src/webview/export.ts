// Timelines as one stand-alone SVG file, in the colours of the current theme.

import type { Run, View } from "../protocol";
import { COLUMN, drawBody, drawHeader, HEADER, ROW } from "./chart";
import { clip, range, svg } from "./dom";
import type { Row } from "./rows";

const LABELS = 300;
const TITLE = 32;
const MOST_STEPS = 2000;
const STYLES = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "opacity",
  "font-family",
  "font-size",
  "font-weight",
  "text-anchor",
];

export function exportSvg(view: View, timelines: { run: Run; rows: Row[] }[]): string {
  let [width, height] = [LABELS, 0];
  const parts = timelines.map(({ run, rows }) => {
    const steps = range(0, Math.min(run.states.length + 1, MOST_STEPS));
    const title =
      run.title + (steps.length <= run.states.length ? ` (the first ${MOST_STEPS} steps)` : "");
    const label = (row: Row, index: number): SVGElement =>
      svg(
        "text",
        { class: `start ${row.kind}-label`, x: 10 + row.depth * 12, y: (index + 1) * ROW - 8 },
        clip(row.label, 28) + (row.badge ? ` ${row.badge.text}` : ""),
      );
    const at = (x: number, y: number, ...content: SVGElement[]): SVGElement =>
      svg("g", { transform: `translate(${x} ${y})` }, ...content);
    const part = at(
      0,
      height,
      svg("text", { class: "start module-label", x: 10, y: 22 }, title),
      at(LABELS, TITLE, drawHeader(view, run, steps)),
      at(LABELS, TITLE + HEADER, drawBody(view, run, rows, steps)),
      at(0, TITLE + HEADER, ...rows.map(label)),
    );
    width = Math.max(width, LABELS + steps.length * COLUMN + 20, title.length * 7.5 + 20);
    height += TITLE + HEADER + rows.length * ROW + 12;
    return part;
  });
  const picture = svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}` },
    svg("rect", { class: "paper", width, height }),
    ...parts,
  );

  // The file has no style sheet, so each element takes its styles along.
  document.body.append(picture);
  const elements = [...picture.querySelectorAll("rect, path, text")];
  const styles = elements.map((element) =>
    STYLES.map((name) => [name, getComputedStyle(element).getPropertyValue(name)] as const),
  );
  picture.remove();
  elements.forEach((element, index) =>
    styles[index]?.forEach(([name, value]) => element.setAttribute(name, value)),
  );
  return new XMLSerializer().serializeToString(picture) + "\n";
}
