// The run as a lasso.

import type { Run, View } from "../protocol";
import { arrowHead, classes, clip, range, svg } from "./dom";
import { summariseState } from "./states";
import { position } from "./steps";

const RADIUS = 15;
/** Between the steps of a prefix. Captions with values need the wider one. */
const [NARROW_GAP, WIDE_GAP] = [84, 128];
const LABEL_ROOM = 128;

interface Point {
  x: number;
  y: number;
}

/** At most `most` of some steps: the ends and the selected one, with null for what is left out. */
function elide(steps: number[], most: number, selected: number): (number | null)[] {
  if (steps.length <= most) return steps;
  const isKept = (step: number, index: number): boolean =>
    index < most - 4 || index === steps.length - 1 || step === selected;
  return steps
    .map((step, index) => (isKept(step, index) ? step : null))
    .filter((step, index, all) => step !== null || all[index - 1] !== null);
}

/** As many whole facts as fit, since half of `level=12` would mislead. */
function caption(facts: string, width: number): string {
  const end = facts.lastIndexOf(" ", width - 1);
  return facts.length <= width || end < 0 ? clip(facts, width) : `${facts.slice(0, end)} …`;
}

export function drawLasso(
  view: View,
  run: Run,
  selectedStep: number,
  onSelect: (step: number) => void,
): SVGSVGElement {
  const selected = position(run, selectedStep);
  const prefix = elide(range(0, run.loopStart), 5, selected);
  const cycle = elide(range(run.loopStart, run.states.length), 9, selected);
  const hasValues = view.modules.some(({ types }) => types.some((it) => it.kind !== "bool"));
  const gap = hasValues ? WIDE_GAP : NARROW_GAP;
  const ring = cycle.length === 1 ? 26 : Math.max(44, cycle.length * 11);
  const middle = { x: 60 + prefix.length * gap + ring, y: ring + 42 };
  const onRing = (angle: number): Point => ({
    x: middle.x - ring * Math.cos(angle),
    y: middle.y - ring * Math.sin(angle),
  });
  const [turn, clearance] = [(2 * Math.PI) / cycle.length, 2 * Math.asin((RADIUS + 2) / ring / 2)];

  const node = (step: number | null, at: Point, labelAt: Point, anchor: string): SVGElement => {
    if (step === null) return svg("text", { class: "gap", x: at.x, y: at.y + 4 }, "⋯");
    const { values, trueNames } = summariseState(view, run, step);
    const names = [...values.map((it) => it.join("=")), ...trueNames].join(" ") || "all false";
    const element = svg(
      "g",
      {
        class: classes({
          node: true,
          "on-run": step >= run.loopStart,
          selected: step === selected,
        }),
      },
      svg("title", {}, `Step ${step}: ${clip(names, 400)}`),
      svg("circle", { cx: at.x, cy: at.y, r: RADIUS }),
      svg("text", { x: at.x, y: at.y + 4 }, String(step)),
      svg(
        "text",
        { class: `caption ${anchor}`, x: labelAt.x, y: labelAt.y },
        caption(names, anchor === "middle" && !hasValues ? 12 : 17),
      ),
    );
    element.addEventListener("click", () => onSelect(step));
    return element;
  };
  const edge = (d: string): SVGElement =>
    svg("path", { class: "edge on-run", d, "marker-end": "url(#lasso-arrow)" });
  const inLine = (index: number): number => 60 + index * gap;
  const straight = range(0, prefix.length + 1).map((index) =>
    edge(
      `M${Math.max(14, inLine(index - 1) + RADIUS + 2)},${middle.y} H${inLine(index) - RADIUS - 2}`,
    ),
  );
  const arcs = cycle.map((_, index) => {
    const [from, to] = [onRing(index * turn + clearance), onRing((index + 1) * turn - clearance)];
    return edge(
      `M${from.x},${from.y} A${ring},${ring} 0 ${Number(cycle.length === 1)} 1 ${to.x},${to.y}`,
    );
  });
  const ringNode = (step: number | null, index: number): SVGElement => {
    const at = onRing(index * turn);
    const [dx, dy] = [(at.x - middle.x) / ring, (at.y - middle.y) / ring];
    // The entry has an edge on its left, so its caption goes above that edge.
    if (index === 0)
      return node(step, at, { x: at.x - (prefix.length > 0 ? 6 : -4), y: at.y - 22 }, "end");
    return node(
      step,
      at,
      { x: at.x + dx * 22, y: at.y + dy * 26 + 4 },
      dx > 0.3 ? "start" : dx < -0.3 ? "end" : "middle",
    );
  };
  const left = Math.min(0, middle.x - ring - LABEL_ROOM);
  const [width, height] = [middle.x + ring + LABEL_ROOM + 20 - left, 2 * middle.y];
  return svg(
    "svg",
    {
      class: "picture lasso",
      viewBox: `${left} 0 ${width} ${height}`,
      role: "img",
      "aria-label": `A prefix of ${run.loopStart} steps, then a loop of ${run.states.length - run.loopStart}`,
    },
    arrowHead("lasso-arrow", "on-run"),
    ...straight,
    ...arcs,
    ...prefix.map((step, index) =>
      node(
        step,
        { x: inLine(index), y: middle.y },
        { x: inLine(index), y: middle.y + 32 },
        "middle",
      ),
    ),
    ...cycle.map(ringNode),
  );
}
