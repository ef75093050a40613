// The rows of a timeline, given which goals are expanded and which modules and families are folded.

import type { Run, Truth, Scene } from "../protocol";
import {
  type Badge,
  familyBadge,
  goalBadge,
  measureBadge,
  playerBadge,
  truthBadge,
} from "./badges";
import { countSignal, numberSignal, type Signal, truthSignal, variableSignal } from "./signals";
import { typeText, type Variable, variablesByModule } from "./states";
import { holds } from "./steps";

export interface Row {
  /** Stays the same from one result to the next, so that what is expanded stays so. */
  key: string;
  kind: "module" | "variable" | "formula";
  label: string;
  depth: number;
  /** Undefined if there is nothing below it. */
  isOpen?: boolean;
  badge?: Badge;
  /** Said before the label, such as a goal's worth. */
  tag?: string;
  /** Said after the label, such as a variable's type. */
  note?: string;
  /** For a module's row. */
  module?: number;
  signal?: Signal;
}

/** A family with more members starts folded. */
const SMALL_FAMILY = 6;
/** A player with more goals starts with only those that hold. */
const FEW_GOALS = 6;

function groupBy<T>(items: T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return [...groups];
}

/**
 * `toggled` holds the keys of the rows that the user has opened or closed. All runs of a view get the
 * same rows, so that they can be compared.
 */
export function rowsOf(view: Scene, run: Run, toggled: Set<string>): Row[] {
  const variables = variablesByModule(view);

  const formulaRows = (
    truth: Truth,
    key: string,
    depth: number,
    marks: Partial<Pick<Row, "label" | "tag" | "badge">> = {},
  ): Row[] => {
    const isOpen = truth.operands.length > 0 ? toggled.has(key) : undefined;
    const parts = isOpen
      ? truth.operands.flatMap((it, index) => formulaRows(it, `${key}.${index}`, depth + 1))
      : [];
    const signal = truthSignal(truth);
    return [{ key, kind: "formula", label: truth.text, depth, isOpen, signal, ...marks }, ...parts];
  };

  const worthRows = (module: number, key: string, depth: number): Row[] => {
    const goals = run.payoffs[module]?.goals ?? [];
    const rows = (isListed: (index: number) => boolean, level: number): Row[] =>
      goals.flatMap((goal, index) => {
        const label = goal.label ?? goal.truth.text;
        const marks = { label, tag: `worth ${goal.worth}:`, badge: goalBadge(goal) };
        return isListed(index) ? formulaRows(goal.truth, `${key}/${index}`, level, marks) : [];
      });
    if (goals.length <= FEW_GOALS) return rows(() => true, depth);
    const isOpen = toggled.has(key);
    const count = goals.filter((it) => holds(it.truth)).length;
    const holding = view.runs.flatMap((it) => {
      const held = (it.payoffs[module]?.goals ?? []).flatMap((goal, index) =>
        holds(goal.truth) ? index : [],
      );
      return held.length <= FEW_GOALS ? held : [];
    });
    const badge: Badge = { tone: "mixed", text: `✓ ${count} ✗ ${goals.length - count}` };
    return [
      { key, kind: "formula", label: `${goals.length} goals`, depth, isOpen, badge },
      ...rows((index) => isOpen || holding.includes(index), depth + 1),
    ];
  };

  const measureRows = (module: number, key: string, depth: number): Row[] => {
    const measure = run.payoffs[module]?.measure;
    if (!measure) return [];
    const marks = { tag: measure.direction, badge: measureBadge(measure) };
    const signal = numberSignal(measure.values);
    return [
      { key: `${key}/measure`, kind: "formula", label: measure.name, depth, signal, ...marks },
    ];
  };

  const goalRows = (module: number, key: string, depth: number): Row[] => {
    const goal = run.goals[module];
    if (run.payoffs[module])
      return [...measureRows(module, key, depth), ...worthRows(module, key, depth)];
    return goal ? formulaRows(goal, key, depth, { tag: "goal" }) : [];
  };

  const moduleRows = (module: number, depth: number): Row[] => {
    const name = view.modules[module]?.name ?? "";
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
      ...goalRows(module, `${name}/goal`, depth + 1),
    ];
    const isOpen = parts.length > 0 ? !toggled.has(name) : undefined;
    const note = run.deviation?.modules.includes(module) ? "deviates" : undefined;
    const badge = playerBadge(run, module);
    return [
      { key: name, kind: "module", label: name, depth, isOpen, module, note, badge },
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
    const sides = view.runs.flatMap(({ goals }) => [
      members.filter((it) => holds(goals[it])),
      members.filter((it) => goals[it] && !holds(goals[it])),
    ]);
    const deviators = view.runs.at(-1)?.deviation?.modules.slice(0, SMALL_FAMILY) ?? [];
    const standsOut = (member: number): boolean =>
      deviators.includes(member) ||
      member === view.play?.module ||
      sides.some((side) => side.length === 1 && side[0] === member);
    const [note, outcome] = [`${members.length} members`, familyBadge(run, members)];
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
      badge: truthBadge(truth, "holds", "fails"),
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
