// Reading a run step by step.

import type { Module, Range, Run, View } from "../protocol";

/** The index of a step's state. The last step closes the loop, so it repeats an earlier state. */
export function position(run: Run, step: number): number {
  return step < run.states.length ? step : run.loopStart;
}

export function trueVariables(view: View, run: Run, step: number): string[] {
  const state = run.states[position(run, step)] ?? "";
  return view.modules
    .flatMap((module) => module.variables)
    .filter((_, index) => state[index] === "1");
}

export function commandRange(
  module: Module | undefined,
  step: number,
  command: number | null | undefined,
): Range | undefined {
  return command == null ? undefined : (step === 0 ? module?.init : module?.update)?.[command];
}

export function commandsAt(view: View, run: Run, step: number): Range[] {
  return view.modules.flatMap(
    (module, index) => commandRange(module, step, run.commands[step]?.[index]) ?? [],
  );
}

export function losers(view: View, run: Run): Module[] {
  return view.modules.filter((_, index) => run.goals[index]?.values.startsWith("0"));
}
