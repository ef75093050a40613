// The rows of a timeline, given which goals are expanded and which modules are folded.

import type { Run, Truth, View } from "../protocol";

export interface Row {
  /** Stays the same from one result to the next, so that what is expanded stays so. */
  key: string;
  kind: "module" | "variable" | "formula";
  label: string;
  depth: number;
  /** Undefined if there is nothing below it. */
  isOpen?: boolean;
  badge?: { isGood: boolean; text: string };
  /** For a module's row. */
  module?: number;
  /** The value at a position of the run. */
  valueAt?: (position: number) => boolean;
}

/** `toggled` holds the keys of the rows that the user has opened or closed. */
export function rowsOf(view: View, run: Run, toggled: Set<string>): Row[] {
  const formula = (truth: Truth, key: string, depth: number): Row[] => {
    const isOpen = truth.operands.length > 0 ? toggled.has(key) : undefined;
    const valueAt = (position: number): boolean => truth.values[position] === "1";
    const parts = isOpen
      ? truth.operands.flatMap((it, index) => formula(it, `${key}.${index}`, depth + 1))
      : [];
    return [{ key, kind: "formula", label: truth.text, depth, isOpen, valueAt }, ...parts];
  };
  const badge = (truth: Truth, good: string, bad: string): Row["badge"] => {
    const isGood = truth.values.startsWith("1");
    return { isGood, text: isGood ? `✓ ${good}` : `✗ ${bad}` };
  };

  const rows: Row[] = [];
  if (run.property) {
    rows.push({
      key: "property",
      kind: "module",
      label: "property",
      depth: 0,
      badge: badge(run.property, "holds", "fails"),
    });
    rows.push(...formula(run.property, "property/formula", 1));
  }
  let first = 0;
  view.modules.forEach(({ name, variables }, module) => {
    const [goal, offset, isOpen] = [run.goals[module], first, !toggled.has(name)];
    first += variables.length;
    rows.push({
      key: name,
      kind: "module",
      label: name,
      depth: 0,
      isOpen,
      module,
      badge: goal ? badge(goal, "wins", "loses") : undefined,
    });
    if (!isOpen) return;
    variables.forEach((label, index) => {
      const valueAt = (position: number): boolean => run.states[position]?.[offset + index] === "1";
      rows.push({ key: `${name}/${label}`, kind: "variable", label, depth: 1, valueAt });
    });
    if (goal) rows.push(...formula(goal, `${name}/goal`, 1));
  });
  return rows;
}
