// The scrolling timeline. Only the rows and columns near the visible ones are drawn.

import type { Run, Scene } from "../protocol";
import { drawBody, drawHeader } from "./chart";
import { button, html, range, replaceChildren, svg } from "./dom";
import { onKeys } from "./focus";
import {
  bottomOf,
  chartWidth,
  HEADER,
  type PlacedRow,
  placeRows,
  type Sheet,
  sheetFor,
} from "./layout";
import { rowsOf } from "./rows";
import { hasEnd, lastStep, stepKeys } from "./steps";

/** Columns are drawn in blocks of this many. */
const BLOCK = 32;
/** Rows are drawn in strips of this height. */
const STRIP = 400;

/** Which rows the user has opened or closed. The timelines of a page share it, and so fold together. */
export class Folds {
  readonly toggled = new Set<string>();
  private timelines: Timeline[] = [];

  /** Those of another scene have left the page. */
  add(timeline: Timeline): void {
    const { view } = timeline.sheet;
    this.timelines = [...this.timelines.filter((it) => it.sheet.view === view), timeline];
  }

  toggle(key: string): void {
    if (!this.toggled.delete(key)) this.toggled.add(key);
    this.timelines.forEach((it) => it.drawRows());
  }
}

export class Timeline {
  readonly element: HTMLElement;
  readonly sheet: Sheet;
  private rows: PlacedRow[] = [];
  private readonly labels = html("div", { class: "labels" });
  private readonly header = svg("svg", { class: "header", height: HEADER, "aria-hidden": true });
  private readonly body = svg("svg", { class: "body", "aria-hidden": true });
  private readonly cursors = [HEADER, "100%"].map((height) =>
    svg("rect", { class: "cursor", height, visibility: "hidden" }),
  );
  private drawnCorner: string | undefined;
  private step = 0;

  constructor(
    view: Scene,
    run: Run,
    private readonly folds: Folds,
    onSelect: (step: number) => void,
  ) {
    const { column } = (this.sheet = sheetFor(view, run));
    this.cursors.forEach((cursor) => cursor.setAttribute("width", String(column)));
    const label = "Timeline. The arrow keys, Home and End select a step.";
    const corner = html(
      "div",
      { class: "corner" },
      !hasEnd(run) && html("small", {}, `loop from step ${run.loopStart}`),
      html("div", {}, "step"),
    );
    this.element = html(
      "div",
      { class: "timeline", tabindex: 0, role: "group", "aria-label": label },
      corner,
      this.header,
      this.labels,
      this.body,
    );
    const last = lastStep(run);
    this.element.style.setProperty("--chart-width", `${chartWidth(this.sheet)}px`);
    const select = (step: number): void => onSelect(Math.max(0, Math.min(last, step)));
    for (const part of [this.header, this.body]) {
      part.setAttribute("width", String(chartWidth(this.sheet)));
      part.addEventListener("click", (event) =>
        select(Math.floor((event.clientX - part.getBoundingClientRect().left) / column)),
      );
    }
    this.element.addEventListener("scroll", () => this.drawVisible());
    onKeys(
      this.element,
      stepKeys(run, () => this.step, onSelect),
    );
    folds.add(this);
    this.drawRows();
    new ResizeObserver(() => this.fitRows()).observe(this.labels);
  }

  /** Undefined if the selected step is in another run. */
  select(step: number | undefined): void {
    this.cursors.forEach((cursor) =>
      cursor.setAttribute("visibility", step === undefined ? "hidden" : "visible"),
    );
    if (step === undefined) return;
    this.step = step;
    const { column } = this.sheet;
    this.cursors.forEach((cursor) => cursor.setAttribute("x", String(step * column)));
    const room = this.element.clientWidth - this.labels.offsetWidth;
    const [least, most] = [(step + 2) * column - room, (step - 1) * column];
    this.element.scrollLeft = Math.min(most, Math.max(least, this.element.scrollLeft));
    this.drawVisible();
  }

  drawRows(): void {
    this.rows = placeRows(rowsOf(this.sheet.view, this.sheet.run, this.folds.toggled));
    replaceChildren(
      this.labels,
      this.rows.map((row) => this.label(row)),
    );
    this.fitRows();
  }

  /** A label that is too long for one line takes more, and its row grows with it. */
  private fitRows(): void {
    const heights = [...this.labels.children].map((it) => it.getBoundingClientRect().height);
    this.rows = placeRows(this.rows, heights);
    this.body.setAttribute("height", String(bottomOf(this.rows)));
    this.drawnCorner = undefined;
    this.drawVisible();
  }

  private drawVisible(): void {
    const { run, column } = this.sheet;
    const from = Math.floor(this.element.scrollLeft / column / BLOCK) * BLOCK;
    const top = Math.floor(this.element.scrollTop / STRIP) * STRIP;
    if (this.drawnCorner === `${from} ${top}`) return;
    this.drawnCorner = `${from} ${top}`;
    const steps = range(
      from,
      Math.min(lastStep(run) + 1, from + BLOCK + Math.ceil(screen.width / column)),
    );
    const rows = this.rows.filter(
      (row) => row.top + row.height > top && row.top < top + STRIP + screen.height,
    );
    replaceChildren(this.header, [this.cursors[0], drawHeader(this.sheet, steps)]);
    replaceChildren(this.body, [drawBody(this.sheet, rows, steps), this.cursors[1]]);
  }

  private label(row: PlacedRow): HTMLElement {
    const toggle = (): void => {
      this.folds.toggle(row.key);
      this.labels.querySelector<HTMLElement>(`[data-key="${CSS.escape(row.key)}"]`)?.focus();
    };
    const attributes = { class: `label ${row.kind}`, title: row.label, "data-key": row.key };
    const content = [
      html(
        "span",
        { class: "twisty", "aria-hidden": true },
        row.isOpen === undefined ? "" : row.isOpen ? "▾" : "▸",
      ),
      html(
        "span",
        { class: "words" },
        row.tag && html("span", { class: "tag" }, row.tag),
        html("span", { class: "name" }, row.label),
        row.note && html("span", { class: "note" }, row.note),
        row.badge && html("span", { class: `badge ${row.badge.tone}` }, row.badge.text),
      ),
    ];
    const element =
      row.isOpen === undefined
        ? html("div", attributes, ...content)
        : button({ ...attributes, "aria-expanded": row.isOpen }, toggle, ...content);
    element.style.paddingLeft = `${4 + row.depth * 10}px`;
    element.style.minHeight = `${row.height}px`;
    return element;
  }
}
