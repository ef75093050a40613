// Timelines as one stand-alone SVG file, in the colours of the current theme.

import type { Scene } from "../protocol";
import { drawBody, drawHeader } from "./chart";
import { range, svg } from "./dom";
import { bottomOf, HEADER, type PlacedRow, placeRows, sheetFor } from "./layout";
import { type Row, rowsOf } from "./rows";
import { lastStep } from "./steps";

/** A character of a label is at most this wide. */
const LETTER = 7.5;
const MARGIN = 10;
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

function labelOf({ tag, label, note, badge }: Row): string {
  return [tag, label, note && `(${note})`, badge?.text].filter(Boolean).join(" ");
}

const indentOf = (row: Row): number => MARGIN + row.depth * 12;

/** A file has no tooltips, so no label and no value is cut. */
export function exportSvg(view: Scene, toggled: Set<string>): string {
  const timelines = view.runs.map((run) => ({
    sheet: sheetFor(view, run, Infinity),
    rows: placeRows(rowsOf(view, run, toggled)),
  }));
  const labelWidth = timelines
    .flatMap((it) => it.rows)
    .reduce(
      (most, row) => Math.max(most, indentOf(row) + labelOf(row).length * LETTER + MARGIN),
      0,
    );
  let [width, height] = [labelWidth, 0];
  const parts = timelines.map(({ sheet, rows }) => {
    const { run, column } = sheet;
    const steps = range(0, Math.min(lastStep(run) + 1, MOST_STEPS));
    const title =
      run.title + (steps.length <= lastStep(run) ? ` (the first ${MOST_STEPS} steps)` : "");
    const label = (row: PlacedRow): SVGElement =>
      svg(
        "text",
        {
          class: `start ${row.kind}-label`,
          x: indentOf(row),
          y: row.top + row.height / 2 + 4,
        },
        labelOf(row),
      );
    const at = (x: number, y: number, ...content: SVGElement[]): SVGElement =>
      svg("g", { transform: `translate(${x} ${y})` }, ...content);
    const part = at(
      0,
      height,
      svg("text", { class: "start module-label", x: MARGIN, y: 22 }, title),
      at(labelWidth, TITLE, drawHeader(sheet, steps)),
      at(labelWidth, TITLE + HEADER, drawBody(sheet, rows, steps)),
      at(0, TITLE + HEADER, ...rows.map(label)),
    );
    width = Math.max(width, labelWidth + steps.length * column + 20, title.length * LETTER + 20);
    height += TITLE + HEADER + bottomOf(rows) + 12;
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
