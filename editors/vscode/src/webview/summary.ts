// The parts of the page round the timelines: the question, the verdict, and the possible winners.

import type { Choice, Outcomes, Question, View } from "../protocol";
import { button, type Child, clip, html } from "./dom";
import { losers } from "./steps";

const SIGNS = { yes: "✓", no: "✗", unknown: "?" };

export function summary(view: View, choose: (choice: Choice) => void, actions: Child[]): Child[] {
  const { question, questions, reachableStates } = view;
  const describe = (it: Question): string =>
    `${it.name}${it.formula ? ` ${clip(it.formula, 40)}` : ""}: ${it.answer}`;
  const list = html(
    "select",
    { class: "questions", "aria-label": "Question" },
    ...questions.map((it) => html("option", {}, describe(it))),
  );
  list.selectedIndex = questions.findIndex(
    (it) => it.query === question.query && it.property === question.property,
  );
  list.addEventListener("change", () => {
    const picked = questions[list.selectedIndex];
    choose({ query: picked?.query, property: picked?.property });
  });
  const states =
    reachableStates &&
    `${reachableStates.length > 12 ? `about 10^${reachableStates.length - 1}` : reachableStates} reachable states`;
  return [
    html("div", { class: "choices" }, list, html("span", { class: "spacer" }), ...actions),
    html(
      "h1",
      {},
      html(
        "span",
        { class: `sign ${question.answer}`, "aria-hidden": true },
        SIGNS[question.answer],
      ),
      question.headline,
      states && html("small", {}, states),
    ),
    view.explanation && html("p", { class: "explanation" }, view.explanation),
  ];
}

export function possibleWinners(
  view: View,
  outcomes: Outcomes | undefined,
  choose: (choice: Choice) => void,
  list: () => void,
): Child[] {
  const run = view.runs[0];
  if (!run || view.conflict) return [];
  const heading = html("h3", {}, "Possible winners");
  if (!outcomes) return [heading, button({}, list, "List the sets of winners")];
  const players = view.modules
    .filter((module) => !module.isEnvironment)
    .map((module) => module.name);
  const losing = losers(view, run).map((module) => module.name);
  const shown = players.filter((name) => !losing.includes(name)).join();
  const chip = (winners: string[]): HTMLElement => {
    const rest = players.filter((name) => !winners.includes(name));
    const isMost = winners.length > 3 && rest.length < winners.length;
    const label =
      rest.length === 0
        ? "everyone"
        : isMost
          ? `all but ${rest.join(", ")}`
          : winners.join(", ") || "nobody";
    const { query, property } = view.question;
    return button(
      { class: "chip", title: label, "aria-pressed": !view.play && winners.join() === shown },
      () => choose({ query, property, winners }),
      clip(label, 60),
    );
  };
  const more = outcomes.truncated && html("span", { class: "hint" }, "and more");
  return [heading, html("div", { class: "choices outcomes" }, ...outcomes.winners.map(chip), more)];
}
