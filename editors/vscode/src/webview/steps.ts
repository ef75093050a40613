// Reading a run step by step.

import type { Module, Range, Run, Truth, Scene } from "../protocol";

/** The index of a step's state. The last step closes the loop, so it repeats an earlier state. */
export function position(run: Run, step: number): number {
  return step < run.states.length ? step : run.loopStart;
}

/** A simulation, a history and a run that leads to a fault have no loop. */
export function hasEnd(run: Run): boolean {
  return ["outOfRange", "simulation", "history"].includes(run.kind);
}

export function lastStep(run: Run): number {
  return run.states.length - Number(hasEnd(run));
}

/** Steps that have not been played yet, or that repeat the loop's start. */
export function isTentative(view: Scene, run: Run, step: number): boolean {
  return step === run.states.length || (view.play !== null && step >= view.play.nextStep);
}

export function commandRange(
  module: Module | undefined,
  step: number,
  command: number | null | undefined,
): Range | undefined {
  return command == null ? undefined : (step === 0 ? module?.init : module?.update)?.[command];
}

/** What a timeline calls a command: its label, or else perhaps its line. */
export function commandName(
  module: Module | undefined,
  step: number,
  command: number | null | undefined,
  showsLines: boolean,
): string {
  const range = commandRange(module, step, command);
  if (!range || command == null) return showsLines ? "idle" : "";
  const labels = step === 0 ? module?.initLabels : module?.updateLabels;
  return labels?.[command] ?? (showsLines ? `L${range.start.line + 1}` : "");
}

/** Each range comes once, though the members of a family share theirs. */
export function commandsAt(view: Scene, run: Run, step: number): Range[] {
  const ranges = view.modules.flatMap(
    (module, index) => commandRange(module, step, run.commands[step]?.[index]) ?? [],
  );
  return [...new Map(ranges.map((it) => [JSON.stringify(it), it])).values()];
}

/** Whether a formula is true of the whole run. */
export function holds(truth: Truth | null | undefined): boolean {
  return truth?.values.startsWith("1") ?? false;
}

/** The players who miss a goal of positive worth or incur a cost. Without payoffs, they lose. */
export function nonWinners(view: Scene, run: Run): Module[] {
  return view.modules.filter((_, index) => run.goals[index]?.values.startsWith("0"));
}

/** The states from step 0 up to and with this one. */
export function statesUpTo(run: Run, step: number): string[] {
  const closing = step === run.states.length ? run.states[run.loopStart] : undefined;
  return [...run.states.slice(0, step + 1), ...(closing === undefined ? [] : [closing])];
}

/** What the keys do that select a step, on a timeline or a picture. */
export function stepKeys(
  run: Run,
  selected: () => number,
  onSelect: (step: number) => void,
): Record<string, () => void> {
  const to = (step: number): void => onSelect(Math.max(0, Math.min(lastStep(run), step)));
  const by = (count: number) => (): void => to(selected() + count);
  return {
    ArrowLeft: by(-1),
    ArrowRight: by(1),
    PageUp: by(-20),
    PageDown: by(20),
    Home: () => to(0),
    End: () => to(lastStep(run)),
    l: () => to(run.loopStart),
  };
}
