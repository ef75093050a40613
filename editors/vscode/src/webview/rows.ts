// The rows of a timeline, given which goals are expanded and which modules and families are folded.

import type { Run, Truth, View } from "../protocol";
import { countSignal, type Signal, truthSignal, variableSignal } from "./signals";
import { typeText, type Variable, variablesByModule } from "./states";

export interface Row {
  /** Stays the same from one result to the next, so that what is expanded stays so. */
  key: string;
  kind: "module" | "variable" | "formula";
  label: string;
  depth: number;
  /** Undefined if there is nothing below it. */
  isOpen?: boolean;
  badge?: { tone: "good" | "bad" | "mixed"; text: string };
  /** Said after the label, such as a variable's type. */
  note?: string;
  /** For a module's row. */
  module?: number;
  signal?: Signal;
}

/** A family with more members starts folded. */
const SMALL_FAMILY = 6;

const holds = (truth: Truth | null | undefined): boolean => truth?.values.startsWith("1") ?? false;

function badge(truth: Truth, good: string, bad: string): Row["badge"] {
  return holds(truth) ? { tone: "good", text: `✓ ${good}` } : { tone: "bad", text: `✗ ${bad}` };
}

function familyBadge(winners: number, losers: number): Row["badge"] {
  if (losers === 0) return winners > 0 ? { tone: "good", text: "✓ all win" } : undefined;
  if (winners === 0) return { tone: "bad", text: "✗ all lose" };
  return { tone: "mixed", text: `✓ ${winners} ✗ ${losers}` };
}

function groupBy<T>(items: T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return [...groups];
}

/** `toggled` holds the keys of the rows that the user has opened or closed. */
export function rowsOf(view: View, run: Run, toggled: Set<string>): Row[] {
  const variables = variablesByModule(view);

  const formulaRows = (truth: Truth, key: string, depth: number): Row[] => {
    const isOpen = truth.operands.length > 0 ? toggled.has(key) : undefined;
    const parts = isOpen
      ? truth.operands.flatMap((it, index) => formulaRows(it, `${key}.${index}`, depth + 1))
      : [];
    const signal = truthSignal(truth);
    return [{ key, kind: "formula", label: truth.text, depth, isOpen, signal }, ...parts];
  };

  const moduleRows = (module: number, depth: number): Row[] => {
    const [name, goal] = [view.modules[module]?.name ?? "", run.goals[module]];
    const variableRow = (variable: Variable): Row => ({
      key: `${name}/${variable.name}`,
      kind: "variable",
      label: variable.name,
      depth: depth + 1,
      note: variable.type.kind === "range" ? typeText(variable.type) : undefined,
      signal: variableSignal(run, variable),
    });
    const parts = [
      ...(variables[module] ?? []).map(variableRow),
      ...(goal ? formulaRows(goal, `${name}/goal`, depth + 1) : []),
    ];
    const isOpen = parts.length > 0 ? !toggled.has(name) : undefined;
    const outcome = goal ? badge(goal, "wins", "loses") : undefined;
    return [
      { key: name, kind: "module", label: name, depth, isOpen, module, badge: outcome },
      ...(isOpen ? parts : []),
    ];
  };

  const countRows = (key: string, members: number[]): Row[] => {
    const flags = members
      .flatMap((it) => variables[it] ?? [])
      .filter((it) => it.type.kind === "bool");
    return groupBy(flags, (it) => it.name.replace(/\[.*/, "")).map(([label, elements]) => ({
      key: `${key}/${label}`,
      kind: "variable",
      label,
      depth: 1,
      note: "how many are true",
      signal: countSignal(run, elements),
    }));
  };

  const familyRows = (name: string, members: number[]): Row[] => {
    const key = `${name}[]`;
    const isOpen = toggled.has(key);
    const winners = members.filter((it) => holds(run.goals[it]));
    const losers = members.filter((it) => run.goals[it] && !holds(run.goals[it]));
    const standsOut = (member: number): boolean =>
      member === run.deviation?.module ||
      member === view.play?.module ||
      [winners, losers].some((side) => side.length === 1 && side[0] === member);
    const [note, outcome] = [
      `${members.length} members`,
      familyBadge(winners.length, losers.length),
    ];
    return [
      { key, kind: "module", label: name, depth: 0, isOpen, note, badge: outcome },
      ...(isOpen ? [] : countRows(key, members)),
      ...members.filter((it) => isOpen || standsOut(it)).flatMap((it) => moduleRows(it, 1)),
    ];
  };

  const propertyRows = (truth: Truth): Row[] => [
    {
      key: "property",
      kind: "module",
      label: "property",
      depth: 0,
      badge: badge(truth, "holds", "fails"),
    },
    ...formulaRows(truth, "property/formula", 1),
  ];

  const familyOf = (module: number): string => view.modules[module]?.family ?? String(module);
  return [
    ...(run.property ? propertyRows(run.property) : []),
    ...groupBy([...view.modules.keys()], familyOf).flatMap(([name, members]) =>
      members.length > SMALL_FAMILY
        ? familyRows(name, members)
        : members.flatMap((it) => moduleRows(it, 0)),
    ),
  ];
}
