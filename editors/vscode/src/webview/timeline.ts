// The scrolling timeline. Only the columns near the visible ones are drawn.

import type { Run, View } from "../protocol";
import { COLUMN, drawBody, drawHeader, HEADER, ROW } from "./chart";
import { button, html, range, replaceChildren, svg } from "./dom";
import { type Row, rowsOf } from "./rows";

/** Columns are drawn in blocks of this many. */
const BLOCK = 32;

export class Timeline {
  readonly element: HTMLElement;
  rows: Row[] = [];
  private readonly labels = html("div", { class: "labels" });
  private readonly header = svg("svg", { class: "header", height: HEADER, "aria-hidden": true });
  private readonly body = svg("svg", { class: "body", "aria-hidden": true });
  private readonly cursors = [HEADER, "100%"].map((height) =>
    svg("rect", { class: "cursor", width: COLUMN, height, visibility: "hidden" }),
  );
  private drawnFrom = -1;
  private step = 0;

  constructor(
    private readonly view: View,
    private readonly run: Run,
    private readonly toggled: Set<string>,
    onSelect: (step: number) => void,
  ) {
    const label = "Timeline. The arrow keys, Home and End select a step.";
    const corner = html(
      "div",
      { class: "corner" },
      html("small", {}, `loop from step ${run.loopStart}`),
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
    const last = run.states.length;
    this.element.style.setProperty("--chart-width", `${(last + 1) * COLUMN}px`);
    const select = (step: number): void => onSelect(Math.max(0, Math.min(last, step)));
    for (const part of [this.header, this.body]) {
      part.setAttribute("width", String((last + 1) * COLUMN));
      part.addEventListener("click", (event) =>
        select(Math.floor((event.clientX - part.getBoundingClientRect().left) / COLUMN)),
      );
    }
    this.element.addEventListener("scroll", () => this.drawColumns());
    this.element.addEventListener("keydown", (event) => {
      const targets = {
        ArrowLeft: this.step - 1,
        ArrowRight: this.step + 1,
        PageUp: this.step - 20,
        PageDown: this.step + 20,
        Home: 0,
        End: last,
        l: run.loopStart,
      };
      if (!(event.key in targets) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      select(targets[event.key as keyof typeof targets]);
    });
    this.drawRows();
  }

  /** Undefined if the selected step is in another run. */
  select(step: number | undefined): void {
    this.cursors.forEach((cursor) =>
      cursor.setAttribute("visibility", step === undefined ? "hidden" : "visible"),
    );
    if (step === undefined) return;
    this.step = step;
    this.cursors.forEach((cursor) => cursor.setAttribute("x", String(step * COLUMN)));
    const room = this.element.clientWidth - this.labels.offsetWidth;
    const [least, most] = [(step + 2) * COLUMN - room, (step - 1) * COLUMN];
    this.element.scrollLeft = Math.min(most, Math.max(least, this.element.scrollLeft));
    this.drawColumns();
  }

  private drawRows(): void {
    this.rows = rowsOf(this.view, this.run, this.toggled);
    replaceChildren(
      this.labels,
      this.rows.map((row) => this.label(row)),
    );
    this.body.setAttribute("height", String(this.rows.length * ROW));
    this.drawnFrom = -1;
    this.drawColumns();
  }

  private drawColumns(): void {
    const from = Math.floor(this.element.scrollLeft / COLUMN / BLOCK) * BLOCK;
    if (from === this.drawnFrom) return;
    this.drawnFrom = from;
    const steps = range(
      from,
      Math.min(this.run.states.length + 1, from + BLOCK + Math.ceil(screen.width / COLUMN)),
    );
    replaceChildren(this.header, [this.cursors[0], drawHeader(this.view, this.run, steps)]);
    replaceChildren(this.body, [drawBody(this.view, this.run, this.rows, steps), this.cursors[1]]);
  }

  private label(row: Row): HTMLElement {
    const toggle = (): void => {
      if (!this.toggled.delete(row.key)) this.toggled.add(row.key);
      this.drawRows();
      this.labels.querySelector<HTMLElement>(`[data-key="${CSS.escape(row.key)}"]`)?.focus();
    };
    const attributes = { class: `label ${row.kind}`, title: row.label, "data-key": row.key };
    const content = [
      html(
        "span",
        { class: "twisty", "aria-hidden": true },
        row.isOpen === undefined ? "" : row.isOpen ? "▾" : "▸",
      ),
      row.key.endsWith("/goal") && html("span", { class: "tag" }, "goal"),
      html("span", { class: "name" }, row.label),
      row.badge &&
        html("span", { class: `badge ${row.badge.isGood ? "good" : "bad"}` }, row.badge.text),
    ];
    const element =
      row.isOpen === undefined
        ? html("div", attributes, ...content)
        : button({ ...attributes, "aria-expanded": row.isOpen }, toggle, ...content);
    element.style.paddingLeft = `${4 + row.depth * 10}px`;
    return element;
  }
}
