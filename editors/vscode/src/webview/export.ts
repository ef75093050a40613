// Timelines as a figure for a paper: one stand-alone SVG file, whose colours do not follow the theme.

import type { Run, Scene } from "../protocol";
import { drawBody, drawHeader } from "./chart";
import { html, range, svg } from "./dom";
import { bottomOf, HEADER, type PlacedRow, placeRows, type Sheet, sheetFor } from "./layout";
import { legendOf } from "./legend";
import { type Row, rowsOf } from "./rows";
import { holds, lastStep } from "./steps";

export type Palette = "light" | "dark";

/** A character of a label is at most this wide. */
const LETTER = 7.5;
const LINE = 16;
const MARGIN = 12;
/** A longer run goes on in further rows below. */
const WIDEST = 900;
const FEWEST_STEPS = 4;
const LABEL_LETTERS = 44;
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

/** The parts of a figure, one below the other. */
class Stack {
  readonly parts: SVGElement[] = [];
  width = 0;
  height = MARGIN;

  add(width: number, height: number, ...content: SVGElement[]): void {
    this.parts.push(svg("g", { transform: `translate(0 ${this.height})` }, ...content));
    this.width = Math.max(this.width, Math.ceil(width) + MARGIN);
    this.height += height;
  }

  addText(text: string, style: string): void {
    for (const line of wrapped(text, Math.floor((WIDEST - 2 * MARGIN) / LETTER))) {
      const element = svg("text", { class: `start ${style}`, x: MARGIN, y: LINE - 3 }, line);
      this.add(MARGIN + line.length * LETTER, LINE + 2, element);
    }
  }
}

/** Lines of at most `most` characters, unless one word is longer. */
function wrapped(text: string, most: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length >= most) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}

function labelLines({ tag, label, note, badge }: Row): string[] {
  const words = [tag, label, note && `(${note})`, badge?.text];
  return wrapped(words.filter(Boolean).join(" "), LABEL_LETTERS);
}

const indentOf = (row: Row): number => MARGIN + row.depth * 12;

function drawLabel(row: PlacedRow): SVGElement[] {
  const lines = labelLines(row);
  const top = row.top + (row.height - lines.length * LINE) / 2 - 4;
  const place = (index: number) => ({ x: indentOf(row), y: top + (index + 1) * LINE });
  return lines.map((line, index) =>
    svg("text", { class: `start ${row.kind}-label`, ...place(index) }, line),
  );
}

/** Each player's payoff, or in a game without payoffs, who wins. A finite run has neither. */
function outcomeOf(view: Scene, run: Run): string | undefined {
  const payoffs = view.modules.flatMap(({ name }, index) => {
    const payoff = run.payoffs[index];
    return payoff ? `${name} gets ${payoff.total}` : [];
  });
  if (payoffs.length > 0) return `Payoffs: ${payoffs.join(", ")}.`;
  if (run.goals.every((it) => !it)) return undefined;
  const winners = view.modules.filter((_, index) => holds(run.goals[index]));
  return `Winners: ${winners.map((it) => it.name).join(", ") || "nobody"}.`;
}

function addTimeline(stack: Stack, sheet: Sheet, rows: PlacedRow[], labelWidth: number): void {
  const { view, run, column } = sheet;
  const count = Math.min(lastStep(run) + 1, MOST_STEPS);
  const remark = count <= lastStep(run) ? ` (the first ${MOST_STEPS} steps)` : "";
  stack.addText(run.title + remark, "module-label");
  const outcome = outcomeOf(view, run);
  if (outcome) stack.addText(outcome, "outcome");
  const most = Math.max(FEWEST_STEPS, Math.floor((WIDEST - labelWidth - MARGIN) / column));
  const perRow = Math.ceil(count / Math.ceil(count / most));
  for (let first = 0; first < count; first += perRow) {
    const steps = range(first, Math.min(count, first + perRow));
    const [width, height] = [steps.length * column + 1, HEADER + bottomOf(rows)];
    const below = (...content: SVGElement[]): SVGElement =>
      svg("g", { transform: `translate(0 ${HEADER})` }, ...content);
    // An inner `svg` cuts off the parts of the loop's marks that belong to other rows.
    const frame = {
      x: labelWidth,
      width,
      height,
      viewBox: `${first * column} 0 ${width} ${height}`,
    };
    stack.add(
      labelWidth + width,
      height + 8,
      svg("svg", frame, drawHeader(sheet, steps), below(drawBody(sheet, rows, steps))),
      svg("text", { class: "end", x: labelWidth - 8, y: HEADER - 8 }, "step"),
      below(...rows.flatMap(drawLabel)),
    );
  }
  stack.height += MARGIN;
}

/** A file has no tooltips, so no label and no value is cut. */
export function exportSvg(view: Scene, toggled: Set<string>, palette: Palette): string {
  const timelines = view.runs.map((run) => {
    const rows = rowsOf(view, run, toggled);
    const heights = rows.map((it) => labelLines(it).length * LINE + 8);
    const sheet = { ...sheetFor(view, run, Infinity), showsLines: false };
    return { sheet, rows: placeRows(rows, heights) };
  });
  const allRows = timelines.flatMap((it) => it.rows);
  const labelWidth = allRows
    .flatMap((row) => labelLines(row).map((it) => indentOf(row) + it.length * LETTER + MARGIN))
    .reduce((most, it) => Math.max(most, Math.ceil(it)), 0);
  const stack = new Stack();
  timelines.forEach(({ sheet, rows }) => addTimeline(stack, sheet, rows, labelWidth));
  for (const { sample, text } of legendOf(view, allRows)) {
    const words = svg("text", { class: "start caption", x: MARGIN + 40, y: 14 }, text);
    const placed = svg("g", { class: "legend", transform: `translate(${MARGIN} 0)` }, sample);
    stack.add(MARGIN + 40 + text.length * LETTER, 22, placed, words);
  }
  const [width, height] = [stack.width, stack.height + MARGIN];
  const paper = svg("rect", { class: "paper", width, height });
  const frame = { width, height, viewBox: `0 0 ${width} ${height}` };
  return standAlone(svg("svg", frame, paper, ...stack.parts), palette);
}

function standAlone(picture: SVGSVGElement, palette: Palette): string {
  // librsvg reads only the first of several positions, so each character gets an element of its own.
  for (const text of picture.querySelectorAll('text[x*=" "]')) {
    const single = (x: string, index: number): SVGElement => {
      const [style, y] = [text.getAttribute("class") ?? "", text.getAttribute("y") ?? 0];
      return svg("text", { class: style, x, y }, text.textContent[index]);
    };
    text.replaceWith(...(text.getAttribute("x") ?? "").split(" ").map(single));
  }
  // The file has no style sheet, so each element takes its styles along.
  const holder = html("div", { class: `figure ${palette}` }, picture);
  document.body.append(holder);
  const elements = [...picture.querySelectorAll("rect, path, text")];
  const styles = elements.map((element) => {
    const computed = getComputedStyle(element);
    const names = STYLES.filter((it) => element.tagName === "text" || !/^(font|text)/.test(it));
    return names.map((name) => [name, computed.getPropertyValue(name)] as const);
  });
  holder.remove();
  elements.forEach((element, index) =>
    styles[index]?.forEach(([name, value]) => element.setAttribute(name, value)),
  );
  return new XMLSerializer().serializeToString(picture) + "\n";
}
