// "What if I deviate here?": the controls for playing as a deviator.

import type { Choice, Offer, Play, View } from "../protocol";
import { button, type Child, html } from "./dom";
import { keyOf, remark, type Typed, valueForm } from "./offers";

/** With more players, they are offered in a list. */
const MOST_BUTTONS = 6;

/** What is typed for the next move of a play, which `turn` identifies. */
let drafts = { turn: "", byOffer: new Map<string, Typed>() };

export function whatIf(
  view: View,
  step: number,
  choice: Choice,
  choose: (choice: Choice) => void,
): Child[] {
  if (view.play && choice.play)
    return playing(view, view.play, choice.play, (play) => choose({ ...choice, play }));
  const names = view.deviators;
  const heading = html("h3", {}, `What if I deviate at step ${step}?`);
  if (names.length === 0) {
    const why = view.hasPayoffs ? "No run gives anyone more than" : "Everyone wins";
    return [
      heading,
      html("p", { class: "hint" }, `${why} this run, so nobody has a reason to leave it.`),
    ];
  }
  const start = (player: string): void => choose({ ...choice, play: { player, step, moves: [] } });
  const list = html(
    "select",
    { "aria-label": "The player who deviates" },
    ...names.map((name) => html("option", {}, name)),
  );
  const offers =
    names.length <= MOST_BUTTONS
      ? names.map((name) => button({ class: "primary" }, () => start(name), `Play as ${name}`))
      : [list, button({ class: "primary" }, () => start(list.value), "Play as this player")];
  return [heading, html("div", { class: "choices" }, ...offers)];
}

function playing(
  view: View,
  play: Play,
  script: NonNullable<Choice["play"]>,
  setPlay: (play: Choice["play"]) => void,
): Child[] {
  const turn = JSON.stringify(script);
  if (drafts.turn !== turn) drafts = { turn, byOffer: new Map() };
  const make = (values: string[]): void => setPlay({ ...script, moves: [...script.moves, values] });
  const control = (offer: Offer, index: number): HTMLElement => {
    const label = [
      html("code", {}, offer.label),
      remark(offer, offer.isPicked ? ", as agreed" : ""),
    ];
    if (offer.free.length === 0)
      return button(
        { class: offer.isPicked ? "move" : "move primary" },
        () => make(offer.values),
        ...label,
      );
    const typed = drafts.byOffer.get(keyOf(offer)) ?? new Map<string, string>();
    drafts.byOffer.set(keyOf(offer), typed);
    const form = valueForm(offer, typed, { label: "Play", key: `play/${index}` }, make);
    return html("div", { class: "choices open-move" }, html("span", {}, ...label), form);
  };
  const undo = (): void =>
    setPlay(script.moves.length > 0 ? { ...script, moves: script.moves.slice(0, -1) } : undefined);
  const answer = play.isPunished
    ? `The others now punish ${script.player}.`
    : `${script.player} would do no better on this course if the others ignored its deviation.`;
  const later = play.resumesStrategy ? "goes on with its strategy" : "repeats its last command";
  const rest = view.runs[0]?.deviation
    ? `${answer} The faint steps show what follows if it ${later}.`
    : "The others follow their strategies. Pick a move other than the agreed one to see their answer.";
  return [
    html("h3", {}, `You are ${script.player}. Your move at step ${play.nextStep}:`),
    html(
      "div",
      { class: "choices" },
      html("div", { class: "choices moves" }, ...play.offers.map(control)),
      html("span", { class: "spacer" }),
      html(
        "div",
        { class: "choices" },
        button({}, undo, "Undo"),
        button({}, () => setPlay(undefined), "Reset"),
      ),
    ),
    html("p", { class: "hint" }, rest),
  ];
}
