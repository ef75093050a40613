// What a row of the timeline shows over time, apart from how it is drawn.

import type { Run, Truth } from "../protocol";
import { ordinalAt, valueText, type Variable } from "./states";

export interface Signal {
  shape: "bits" | "plot" | "bands";
  ordinalAt: (position: number) => number;
  text: (ordinal: number) => string;
  /** The ordinals at the bottom and the top of a plot. */
  extent: () => [least: number, most: number];
}

/** A plot spans its whole type up to this size. Past it, small changes would not show. */
const SMALL_RANGE = 16;
const SHAPES = { bool: "bits", range: "plot", symbols: "bands" } as const;

export function truthSignal(truth: Truth): Signal {
  return {
    shape: "bits",
    ordinalAt: (position) => Number(truth.values[position] === "1"),
    text: String,
    extent: () => [0, 1],
  };
}

export function variableSignal(run: Run, variable: Variable): Signal {
  const { type } = variable;
  const measure = (): [number, number] => {
    const span = type.kind === "range" ? Number(BigInt(type.high) - BigInt(type.low)) : 1;
    if (span <= SMALL_RANGE) return [0, span];
    const ordinals = run.states.map((_, position) => ordinalAt(run, position, variable));
    return [ordinals.reduce((a, b) => Math.min(a, b)), ordinals.reduce((a, b) => Math.max(a, b))];
  };
  let extent: [number, number] | undefined;
  return {
    shape: SHAPES[type.kind],
    ordinalAt: (position) => ordinalAt(run, position, variable),
    text: (ordinal) => valueText(type, ordinal),
    extent: () => (extent ??= measure()),
  };
}

/** How many of some Boolean variables are true. */
export function countSignal(run: Run, variables: Variable[]): Signal {
  return {
    shape: "plot",
    ordinalAt: (position) => variables.reduce((sum, it) => sum + ordinalAt(run, position, it), 0),
    text: String,
    extent: () => [0, variables.length],
  };
}

/** A number for each position of a run, such as the values of a measure. */
export function numberSignal(values: number[]): Signal {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  return {
    shape: "plot",
    ordinalAt: (position) => (values[position] ?? least) - least,
    text: (ordinal) => String(least + ordinal),
    extent: () => [0, Math.max(1, most - least)],
  };
}
