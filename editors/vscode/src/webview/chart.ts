// Drawing some columns of a timeline. The screen and the exported file share this.

import type { Run, View } from "../protocol";
import { classes, svg } from "./dom";
import type { Row } from "./rows";
import { commandRange, position } from "./steps";

export const COLUMN = 34;
export const ROW = 24;
export const HEADER = 42;

const centre = (step: number): number => (step + 0.5) * COLUMN;

/** Steps that have not been played yet, or that repeat the loop's start. */
function isTentative(view: View, run: Run, step: number): boolean {
  return step === run.states.length || (view.play !== null && step >= view.play.nextStep);
}

export function drawHeader(view: View, run: Run, steps: number[]): SVGElement {
  const [left, right] = [run.loopStart * COLUMN + 3, run.states.length * COLUMN - 3];
  const number = (step: number): SVGElement => {
    const isDeviation = step === run.deviation?.step;
    const attributes = {
      x: centre(step),
      y: HEADER - 8,
      class: classes({
        step: true,
        long: step >= 1000,
        faint: isTentative(view, run, step),
        deviant: isDeviation,
      }),
    };
    return svg(
      "text",
      attributes,
      `${isDeviation ? "▸" : ""}${step === run.states.length ? `=${run.loopStart}` : step}`,
    );
  };
  return svg(
    "g",
    {},
    svg("path", { class: "bracket", d: `M${left},21 v-5 H${right} v5` }),
    svg("text", { class: "loop-label", x: left, y: 12 }, "↻ loop"),
    ...steps.map(number),
  );
}

export function drawBody(view: View, run: Run, rows: Row[], steps: number[]): SVGElement {
  const [left, width, height] = [
    (steps[0] ?? 0) * COLUMN,
    steps.length * COLUMN,
    rows.length * ROW,
  ];
  const loop = {
    x: run.loopStart * COLUMN,
    width: (run.states.length - run.loopStart) * COLUMN,
    height,
  };
  const drawRow = (row: Row, index: number): SVGElement => {
    const content = row.valueAt
      ? drawValues(view, run, row.valueAt, steps)
      : [
          svg("rect", { class: "band", x: left, width, height: ROW }),
          ...drawCommands(view, run, row.module, steps),
        ];
    return svg("g", { class: row.kind, transform: `translate(0 ${index * ROW})` }, ...content);
  };
  const deviation = run.deviation && {
    x: run.deviation.step * COLUMN + 1,
    y: 1,
    width: COLUMN - 2,
    height: height - 2,
    rx: 4,
  };
  return svg(
    "g",
    {},
    svg("rect", { class: "loop", ...loop }),
    ...rows.map(drawRow),
    svg("path", { class: "loop-edge", d: `M${loop.x},0 v${height} m${loop.width},0 V0` }),
    deviation && svg("rect", { class: "deviation", ...deviation }),
  );
}

/** A bar for each stretch of true values; a digit is bold where the value has just changed. */
function drawValues(
  view: View,
  run: Run,
  valueAt: (position: number) => boolean,
  steps: number[],
): SVGElement[] {
  const value = (step: number): boolean => valueAt(position(run, step));
  const bars: SVGElement[] = [];
  const digits = new Map<string, number[]>();
  let start: number | undefined;
  for (const [index, step] of steps.entries()) {
    const isFaint = isTentative(view, run, step);
    const style = classes({
      digit: true,
      changed: step > 0 && value(step) !== value(step - 1),
      faint: isFaint,
    });
    digits.set(style, [...(digits.get(style) ?? []), step]);
    if (!value(step)) continue;
    start ??= step;
    if (index + 1 < steps.length && value(step + 1) && isTentative(view, run, step + 1) === isFaint)
      continue;
    const shape = {
      x: start * COLUMN + 2,
      y: 3,
      width: (step + 1 - start) * COLUMN - 4,
      height: ROW - 6,
      rx: 4,
    };
    bars.push(svg("rect", { class: classes({ bar: true, faint: isFaint }), ...shape }));
    start = undefined;
  }
  // One element for many digits keeps a large timeline light.
  const text = ([style, at]: [string, number[]]): SVGElement =>
    svg(
      "text",
      { class: style, x: at.map(centre).join(" "), y: ROW - 8 },
      at.map((step) => Number(value(step))).join(""),
    );
  return [...bars, ...[...digits].map(text)];
}

/** The line of the command that the module runs, where that differs from the step before. */
function drawCommands(
  view: View,
  run: Run,
  module: number | undefined,
  steps: number[],
): SVGElement[] {
  if (module === undefined) return [];
  const label = (step: number): string => {
    const range = commandRange(view.modules[module], step, run.commands[step]?.[module]);
    return range ? `L${range.start.line + 1}` : "idle";
  };
  const news = steps.filter((step) => step === 0 || label(step) !== label(step - 1));
  return news.map((step) =>
    svg("text", { class: "command", x: centre(step), y: ROW - 8 }, label(step)),
  );
}
