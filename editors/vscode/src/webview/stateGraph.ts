// The run within the game tree or the state graph, and the choice of variables to project that onto.

import type { FromViewer, Run, StateGraph, View } from "../protocol";
import { arrowHead, button, type Child, classes, html, svg } from "./dom";
import { Frame } from "./frame";
import { position } from "./steps";

const [LINE_HEIGHT, LABEL_LINE_HEIGHT] = [15, 12.5];

export class GraphFigure {
  readonly frame = new Frame();
  private variables: string[] = [];
  /** A text stands for a graph that has not come, or cannot be had. */
  private graph: StateGraph | string = "";
  /** What was last asked for. */
  private subject: string | undefined;
  /** Counts requests, so that a late reply is dropped. */
  private serial = 0;
  /** The name that the list shows, which outlasts redraws. */
  private candidate: string | undefined;

  constructor(
    private readonly post: (message: FromViewer) => void,
    private readonly redraw: () => void,
  ) {}

  /** The model may have changed. */
  forget(): void {
    this.subject = undefined;
    this.serial++;
  }

  receive(serial: number, graph: StateGraph | string): void {
    if (serial !== this.serial) return;
    this.graph = graph;
    this.redraw();
  }

  /** Asks for the graph if it has none for this run. `steppable` gives the picture its keys. */
  draw(
    view: View,
    run: Run,
    step: number,
    onSelect: (step: number) => void,
    steppable: (picture: SVGSVGElement) => SVGSVGElement,
  ): HTMLElement {
    const names = projectable(view);
    this.variables = this.variables.filter((it) => names.includes(it));
    const marked = { states: run.states, loopStart: run.loopStart };
    const subject = JSON.stringify([this.variables, marked]);
    if (subject !== this.subject) {
      [this.subject, this.graph] = [subject, "Drawing…"];
      this.post({
        type: "drawGraph",
        serial: ++this.serial,
        variables: this.variables,
        run: marked,
      });
    }
    const { graph } = this;
    const caption = typeof graph === "string" ? graph : graph.caption.join(" ");
    const isTree = typeof graph !== "string" && graph.isTree;
    return html(
      "figure",
      { class: "graph", "data-group": "graph" },
      html("h3", {}, isTree ? "The run in the game tree" : "The run among all states"),
      html(
        "div",
        { class: "choices" },
        ...this.chooser(names),
        html("span", { class: "spacer" }),
        typeof graph !== "string" && html("div", { class: "choices" }, ...this.frame.buttons()),
      ),
      typeof graph !== "string" &&
        this.frame.around(steppable(drawGraph(graph, position(run, step), onSelect))),
      caption && html("figcaption", { class: "hint graph-caption" }, caption),
    );
  }

  private chooser(names: string[]): Child[] {
    if (names.length < 2) return [];
    const choose = (variables: string[]): void => {
      this.variables = variables;
      this.redraw();
    };
    const list = html(
      "select",
      { "aria-label": "A variable to project onto" },
      ...names.map((it) => html("option", {}, it)),
    );
    list.selectedIndex = Math.max(0, names.indexOf(this.candidate ?? ""));
    list.addEventListener("change", () => (this.candidate = list.value));
    const chosen = this.variables.map((name) =>
      button(
        { class: "chip", "aria-label": `Remove ${name}` },
        () => choose(this.variables.filter((it) => it !== name)),
        `${name} ✕`,
      ),
    );
    const add = (): void => choose([...new Set([...this.variables, list.value])]);
    return [
      list,
      button({ title: "Add this variable to those that the graph shows" }, add, "Project"),
      ...chosen,
    ];
  }
}

/** Each variable, after the name that stands for all elements of its kind. */
function projectable(view: View): string[] {
  const variables = view.modules.flatMap((it) => it.variables);
  const family = (name: string): string => name.replace(/\[.*/, "");
  return [...new Set([...variables.map(family), ...variables])];
}

function drawGraph(
  graph: StateGraph,
  selected: number,
  onSelect: (step: number) => void,
): SVGSVGElement {
  const marker = (isOnRun: boolean): string => `url(#${isOnRun ? "run" : "plain"}-arrow)`;
  const edges = graph.edges.map(({ path, isMutual, isOnRun, isBackOnRun }) =>
    svg("path", {
      class: classes({ edge: true, "on-run": isOnRun || isBackOnRun }),
      d: path,
      "marker-end": graph.isTree ? undefined : marker(isOnRun),
      "marker-start": isMutual ? marker(isBackOnRun) : undefined,
    }),
  );
  const labels = graph.edges.map(({ label, isOnRun, isBackOnRun }) => {
    if (!label) return undefined;
    const { lines, x, y, width, height } = label;
    const top = y - height / 2;
    return svg(
      "g",
      { class: classes({ "edge-label": true, "on-run": isOnRun || isBackOnRun }) },
      svg("rect", { class: "paper", x: x - width / 2, y: top, width, height }),
      ...lines.map((it, row) => svg("text", { x, y: top - 1 + LABEL_LINE_HEIGHT * (row + 1) }, it)),
    );
  });
  const nodes = graph.nodes.map(({ state, lines, steps, x, y, width, height }) => {
    const [top, isSelected] = [y - height / 2, steps.includes(selected)];
    const element = svg(
      "g",
      { class: classes({ node: true, "on-run": steps.length > 0, selected: isSelected }) },
      state !== null && svg("rect", { x: x - width / 2, y: top, width, height, rx: 7 }),
      ...lines.map((it, row) => svg("text", { x, y: top + 3 + LINE_HEIGHT * (row + 1) }, it)),
    );
    const [first] = steps;
    if (first !== undefined) element.addEventListener("click", () => onSelect(first));
    return element;
  });
  const frame = {
    viewBox: `0 0 ${graph.width} ${graph.height}`,
    role: "img",
    "aria-label": `${graph.isTree ? "The game tree" : "The states"}, with the run in bold`,
  };
  return svg(
    "svg",
    { class: "picture states", ...frame },
    arrowHead("plain-arrow"),
    arrowHead("run-arrow", "on-run"),
    ...graph.informationSets.map((d) => svg("path", { class: "edge information-set", d })),
    ...edges,
    ...labels,
    ...nodes,
  );
}
