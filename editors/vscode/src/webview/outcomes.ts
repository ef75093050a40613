// The other equilibria that can be shown: by their winners, or by their payoffs.

import type { Choice, Outcomes, Run, View } from "../protocol";
import { abridged } from "./abridged";
import { button, type Child, html } from "./dom";
import { payoffTable } from "./payoffs";
import { nonWinners } from "./steps";

export function possibleOutcomes(
  view: View,
  outcomes: Outcomes | undefined,
  choose: (choice: Choice) => void,
  list: () => void,
): Child[] {
  const run = view.runs[0];
  if (run?.kind !== "equilibrium" && run?.kind !== "play") return [];
  const [title, offer, draw] = view.hasPayoffs
    ? ["Possible payoffs", "List the payoffs", payoffRows]
    : ["Possible winners", "List the sets of winners", winnerChips];
  const heading = html("h3", {}, title);
  if (!outcomes) return [heading, button({}, list, offer)];
  const { query, property } = view.question;
  return [
    heading,
    draw(view, run, outcomes, (choice) => choose({ query, property, ...choice })),
    outcomes.truncated && html("p", { class: "hint" }, "There are more than these."),
  ];
}

function payoffRows(
  view: View,
  run: Run,
  outcomes: Outcomes,
  choose: (choice: Choice) => void,
): HTMLElement {
  const rows = outcomes.payoffs.map((payoffs) => {
    const byModule = view.modules.map(({ name, isEnvironment }) =>
      isEnvironment ? undefined : payoffs[name],
    );
    const isShown = !view.play && byModule.every((it, index) => it === run.payoffs[index]?.total);
    const pick = button(
      { class: "chip", "aria-pressed": isShown, "data-key": `payoffs ${byModule.join()}` },
      () => choose({ payoffs }),
      isShown ? "Shown" : "Show",
    );
    return { label: pick, byModule };
  });
  return html("div", { class: "outcomes" }, payoffTable(view, rows));
}

function winnerChips(
  view: View,
  run: Run,
  outcomes: Outcomes,
  choose: (choice: Choice) => void,
): HTMLElement {
  const players = view.modules
    .filter((module) => !module.isEnvironment)
    .map((module) => module.name);
  const losing = nonWinners(view, run).map((module) => module.name);
  const shown = players.filter((name) => !losing.includes(name)).join();
  const describe = (winners: string[]): string => {
    const rest = players.filter((name) => !winners.includes(name));
    if (rest.length === 0) return "everyone";
    const isMost = winners.length > 3 && rest.length < winners.length;
    return isMost ? `all but ${rest.join(", ")}` : winners.join(", ") || "nobody";
  };
  const labels = outcomes.winners.map(describe);
  const short = abridged(labels, 60);
  const chip = (winners: string[], index: number): HTMLElement =>
    button(
      {
        class: "chip",
        title: labels[index],
        "aria-pressed": !view.play && winners.join() === shown,
      },
      () => choose({ winners }),
      short[index],
    );
  return html("div", { class: "choices outcomes" }, ...outcomes.winners.map(chip));
}
