// Tables of payoffs, with a column for each player.

import type { Run, View } from "../protocol";
import { type Child, html } from "./dom";

export interface PayoffRow {
  label: Child;
  /** The environment has none. */
  byModule: (number | undefined)[];
  /** The modules that deviate, and so have their change shown. */
  deviators?: { modules: number[]; before: (number | undefined)[] };
}

export function payoffTable(view: View, rows: PayoffRow[]): HTMLElement {
  const players = [...view.modules.entries()].filter(([, it]) => !it.isEnvironment);
  const cell = ({ byModule, deviators }: PayoffRow, module: number): HTMLElement => {
    const payoff = byModule[module] ?? 0;
    if (!deviators?.modules.includes(module)) return html("td", {}, String(payoff));
    const before = deviators.before[module] ?? 0;
    const tone = payoff > before ? "good" : "bad";
    return html("td", { class: `deviator ${tone}` }, `${before} → ${payoff}`);
  };
  const line = (row: PayoffRow): HTMLElement =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, row.label),
      ...players.map(([module]) => cell(row, module)),
      html(
        "td",
        { class: "total" },
        String(row.byModule.reduce((sum: number, it) => sum + (it ?? 0), 0)),
      ),
    );
  const headings = [...players.map(([, it]) => it.name), "total"];
  return html(
    "table",
    { class: "payoffs" },
    html(
      "thead",
      {},
      html("tr", {}, html("td"), ...headings.map((it) => html("th", { scope: "col" }, it))),
    ),
    html("tbody", {}, ...rows.map(line)),
  );
}

/** The payoffs on the run that a view shows, and after each deviation. */
export function shownPayoffs(view: View): Child {
  const [first] = view.runs;
  if (!first || first.payoffs.length === 0) return undefined;
  const start = first.deviation ? earlier(first) : totals(first);
  const rows = view.runs.flatMap((run) => rowOfDeviation(view, run));
  const table = payoffTable(view, [{ label: "Payoff", byModule: start }, ...rows]);
  return html("div", { class: "shown-payoffs" }, table);
}

const totals = (run: Run): (number | undefined)[] => run.payoffs.map((it) => it?.total);
const earlier = (run: Run): (number | undefined)[] =>
  run.payoffs.map((it) => it?.before ?? undefined);

/** Of several deviations, each is named by its player. */
function rowOfDeviation(view: View, run: Run): PayoffRow[] {
  if (!run.deviation) return [];
  const { module, modules } = run.deviation;
  const name = view.runs.length > 2 ? view.modules[module]?.name : undefined;
  const label = name ? `After ${name} deviates` : "After the deviation";
  return [{ label, byModule: totals(run), deviators: { modules, before: earlier(run) } }];
}
