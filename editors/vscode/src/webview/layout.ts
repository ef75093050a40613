// Where the rows and columns of a timeline lie.

import type { Run, Scene } from "../protocol";
import type { Row } from "./rows";
import { lastStep } from "./steps";

export const ROW = 24;
export const PLOT_ROW = 44;
export const HEADER = 42;
/** The width of one character of a value. */
export const CHARACTER = 6.7;
const [NARROWEST, WIDEST] = [34, 80];

export interface Sheet {
  view: Scene;
  run: Run;
  /** The width of one step. */
  column: number;
  /** Whether a command without a label is named by its line. */
  showsLines: boolean;
}

export type PlacedRow = Row & { top: number; height: number };

/** Columns are as wide as the longest value or label of a command needs, within limits. */
export function sheetFor(view: Scene, run: Run, widest = WIDEST): Sheet {
  const longest = view.modules
    .flatMap((module) => module.types)
    .flatMap((it) =>
      it.kind === "range" ? [it.low, it.high] : it.kind === "symbols" ? it.symbols : [],
    )
    .concat(
      view.modules.flatMap((it) => [...it.initLabels, ...it.updateLabels].map((it) => it ?? "")),
    )
    .reduce((most, text) => Math.max(most, text.length), 0);
  const column = Math.min(widest, Math.max(NARROWEST, Math.ceil(longest * CHARACTER) + 12));
  return { view, run, column, showsLines: true };
}

export function chartWidth({ run, column }: Sheet): number {
  return (lastStep(run) + 1) * column;
}

export function centre({ column }: Sheet, step: number): number {
  return (step + 0.5) * column;
}

/** What is drawn in a row needs this much, though its label may need more. */
export function leastHeight(row: Row): number {
  return row.signal?.shape === "plot" ? PLOT_ROW : ROW;
}

export function placeRows(rows: Row[], labelHeights: number[] = []): PlacedRow[] {
  let bottom = 0;
  return rows.map((row, index) => {
    const height = Math.max(leastHeight(row), labelHeights[index] ?? 0);
    bottom += height;
    return { ...row, top: bottom - height, height };
  });
}

export function bottomOf(rows: PlacedRow[]): number {
  const last = rows.at(-1);
  return last ? last.top + last.height : 0;
}
