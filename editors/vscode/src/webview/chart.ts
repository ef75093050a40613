// Drawing some rows and columns of a timeline. The screen and the exported file share this.

import { classes, svg } from "./dom";
import { bottomOf, centre, HEADER, leastHeight, type PlacedRow, ROW, type Sheet } from "./layout";
import { commandName, hasEnd, isTentative, lastStep } from "./steps";
import { drawSignal } from "./traces";

/** The width of one character of a command's name, which is set smaller than a value. */
const COMMAND_CHARACTER = 5.6;

export function drawHeader(sheet: Sheet, steps: number[]): SVGElement {
  const { view, run, column } = sheet;
  const number = (step: number): SVGElement => {
    const isDeviation = step === run.deviation?.step;
    const attributes = {
      x: centre(sheet, step),
      y: HEADER - 8,
      class: classes({
        step: true,
        long: step >= 1000,
        faint: isTentative(view, run, step),
        deviant: step === alarmingStep(sheet),
      }),
    };
    return svg(
      "text",
      attributes,
      `${isDeviation ? "▸" : ""}${step === run.states.length ? `=${run.loopStart}` : step}`,
    );
  };
  const [left, right] = [run.loopStart * column + 3, run.states.length * column - 3];
  const marks = hasEnd(run)
    ? [
        run.kind === "outOfRange" &&
          svg("text", { class: "deviant", x: centre(sheet, lastStep(run)), y: 16 }, "✗"),
      ]
    : [
        svg("path", { class: "bracket", d: `M${left},21 v-5 H${right} v5` }),
        svg("text", { class: "loop-label", x: left, y: 12 }, "↻ loop"),
      ];
  return svg("g", {}, ...marks, ...steps.map(number));
}

export function drawBody(sheet: Sheet, rows: PlacedRow[], steps: number[]): SVGElement {
  const { run, column } = sheet;
  const [left, width, height] = [(steps[0] ?? 0) * column, steps.length * column, bottomOf(rows)];
  const loop = !hasEnd(run) && {
    x: run.loopStart * column,
    width: (run.states.length - run.loopStart) * column,
    height,
  };
  const drawRow = (row: PlacedRow): SVGElement => {
    const inset = (row.height - leastHeight(row)) / 2;
    const content = row.signal
      ? drawSignal(sheet, row.signal, steps)
      : [
          svg("rect", { class: "band", x: left, y: -inset, width, height: row.height }),
          ...drawCommands(sheet, row.module, steps),
        ];
    return svg("g", { class: row.kind, transform: `translate(0 ${row.top + inset})` }, ...content);
  };
  const alarm = alarmingStep(sheet);
  const frame = alarm !== undefined && {
    x: alarm * column + 1,
    y: 1,
    width: column - 2,
    height: height - 2,
    rx: 4,
  };
  return svg(
    "g",
    {},
    loop && svg("rect", { class: "loop", ...loop }),
    ...rows.map(drawRow),
    loop && svg("path", { class: "loop-edge", d: `M${loop.x},0 v${height} m${loop.width},0 V0` }),
    frame && svg("rect", { class: "deviation", ...frame }),
  );
}

/** The step of a deviation, or the one at which an expression goes out of range. */
function alarmingStep({ run }: Sheet): number | undefined {
  return run.kind === "outOfRange" ? lastStep(run) : run.deviation?.step;
}

/** The label or line of the command that the module runs, where that differs from the step before. */
function drawCommands(sheet: Sheet, module: number | undefined, steps: number[]): SVGElement[] {
  if (module === undefined) return [];
  const { view, run } = sheet;
  const label = (step: number): string =>
    commandName(view.modules[module], step, run.commands[step]?.[module], sheet.showsLines);
  const news = steps.filter((step) => step === steps[0] || label(step) !== label(step - 1));
  const room = Math.floor(sheet.column / COMMAND_CHARACTER);
  return news.map((step) => {
    const [text, place] = [label(step), { x: centre(sheet, step), y: ROW - 8 }];
    const content =
      text.length > room ? [`${text.slice(0, room - 1)}…`, svg("title", {}, text)] : [text];
    return svg("text", { class: "command", ...place }, ...content);
  });
}
