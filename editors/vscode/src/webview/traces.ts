// Drawing one signal: Booleans as bars, numbers as a step plot, and symbols as labelled bands.

import { classes, clip, svg } from "./dom";
import { centre, CHARACTER, PLOT_ROW, ROW, type Sheet } from "./layout";
import type { Signal } from "./signals";
import { isTentative, position } from "./steps";

/** Neighbouring steps that look alike. */
interface Stretch {
  steps: number[];
  left: number;
  width: number;
  ordinal: number;
  /** The value at the step before, or its own at step 0. */
  previous: number;
  isFaint: boolean;
}

/** The style sheet has this many colours for symbols. */
const HUES = 3;
/** A long band repeats its label, so that one is in sight wherever the timeline is scrolled to. */
const LABEL_EVERY = 5;
/** The line of a plot stays between these, which leaves room for a label above it. */
const [PLOT_TOP, PLOT_BOTTOM] = [17, PLOT_ROW - 5];

export function drawSignal(sheet: Sheet, signal: Signal, steps: number[]): SVGElement[] {
  const draw = { bits: drawBits, plot: drawPlot, bands: drawBands }[signal.shape];
  return draw(sheet, stretchesOf(sheet, signal, steps), signal);
}

function stretchesOf({ view, run, column }: Sheet, signal: Signal, steps: number[]): Stretch[] {
  const valueAt = (step: number): number => signal.ordinalAt(position(run, step));
  const stretches: Stretch[] = [];
  for (const step of steps) {
    const [last, ordinal, isFaint] = [
      stretches.at(-1),
      valueAt(step),
      isTentative(view, run, step),
    ];
    if (last?.ordinal === ordinal && last.isFaint === isFaint) {
      last.steps.push(step);
      last.width += column;
    } else {
      const previous = last?.ordinal ?? valueAt(Math.max(0, step - 1));
      stretches.push({
        steps: [step],
        left: step * column,
        width: column,
        ordinal,
        previous,
        isFaint,
      });
    }
  }
  return stretches;
}

function bar({ left, width, isFaint }: Stretch, style: string, ...children: Node[]): SVGElement {
  const shape = { x: left + 2, y: 3, width: width - 4, height: ROW - 6, rx: 4 };
  return svg("rect", { class: classes({ [style]: true, faint: isFaint }), ...shape }, ...children);
}

/** A value is bold where it has just changed. */
function valueStyle(style: string, stretch: Stretch, step: number): string {
  const isNew = step === stretch.steps[0] && stretch.ordinal !== stretch.previous;
  return classes({ [style]: true, changed: isNew, faint: stretch.isFaint });
}

function drawBits(sheet: Sheet, stretches: Stretch[]): SVGElement[] {
  // One element for many digits keeps a large timeline light.
  const texts = new Map<string, { x: number[]; digits: string }>();
  for (const stretch of stretches) {
    for (const step of stretch.steps) {
      const style = valueStyle("digit", stretch, step);
      const { x, digits } = texts.get(style) ?? { x: [], digits: "" };
      texts.set(style, { x: [...x, centre(sheet, step)], digits: `${digits}${stretch.ordinal}` });
    }
  }
  return [
    ...stretches.filter((it) => it.ordinal === 1).map((it) => bar(it, "bar")),
    ...[...texts].map(([style, { x, digits }]) =>
      svg("text", { class: style, x: x.join(" "), y: ROW - 8 }, digits),
    ),
  ];
}

/** A value that is too long for its column is cut, and whole in its tooltip. */
function valueLabel(
  sheet: Sheet,
  style: string,
  step: number,
  y: number,
  text: string,
): SVGElement {
  const room = Math.floor((sheet.column - 6) / CHARACTER);
  // Long numbers differ in their last digits.
  const isLongNumber = text.length > room && /^-?\d/.test(text);
  const shown = isLongNumber ? `…${text.slice(1 - room)}` : clip(text, room);
  const tooltip = shown !== text && svg("title", {}, text);
  return svg("text", { class: style, x: centre(sheet, step), y }, shown, tooltip);
}

function drawPlot(sheet: Sheet, stretches: Stretch[], signal: Signal): SVGElement[] {
  const [least, most] = signal.extent();
  const level = (ordinal: number): number =>
    PLOT_BOTTOM - ((ordinal - least) / Math.max(1, most - least)) * (PLOT_BOTTOM - PLOT_TOP);
  const shapes = [false, true].flatMap((faint) => {
    const own = stretches.filter((it) => it.isFaint === faint);
    const area = own.map(
      (it) => `M${it.left},${PLOT_ROW - 2} V${level(it.ordinal)} h${it.width} V${PLOT_ROW - 2} z`,
    );
    const line = own.map(
      (it) => `M${it.left},${level(it.previous)} V${level(it.ordinal)} h${it.width}`,
    );
    return [
      svg("path", { class: classes({ area: true, faint }), d: area.join(" ") }),
      svg("path", { class: classes({ plot: true, faint }), d: line.join(" ") }),
    ];
  });
  const labels = stretches.flatMap((it) =>
    it.steps.map((step) =>
      valueLabel(
        sheet,
        valueStyle("number", it, step),
        step,
        level(it.ordinal) - 4,
        signal.text(it.ordinal),
      ),
    ),
  );
  return [...shapes, ...labels];
}

function drawBands(sheet: Sheet, stretches: Stretch[], signal: Signal): SVGElement[] {
  return stretches.flatMap((it) => {
    const text = signal.text(it.ordinal);
    return [
      bar(it, `bar hue-${it.ordinal % HUES}`, svg("title", {}, text)),
      ...it.steps
        .filter((_, index) => index % LABEL_EVERY === 0)
        .map((step) => valueLabel(sheet, valueStyle("symbol", it, step), step, ROW - 8, text)),
    ];
  });
}
