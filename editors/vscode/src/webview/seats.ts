// The simulator's table of players: each one's moves, and how its goals stand.

import type { FromSimulator, Offer, Seat, Simulation, TypedPicks } from "../protocol";
import { abridged } from "./abridged";
import { button, type Child, html } from "./dom";
import { keyOf, remark, type Typed, valueForm, valuesOf } from "./offers";

/** With more players or more moves, each player gets a list, which is one stop for the Tab key. */
const [FEW_PLAYERS, FEW_MOVES] = [6, 6];
const TONES = { met: "good", lost: "bad", open: "undecided" };

/** A command with an `any` that is chosen for a player, and what is typed for it so far. */
interface Draft {
  key: string;
  typed: Typed;
}

export class SeatTable {
  private seats: Seat[] = [];
  private step = 0;
  /** By player. They are for the next step alone. */
  private readonly drafts = new Map<string, Draft>();

  constructor(private readonly post: (message: FromSimulator) => void) {}

  /** What stands in the fields is the player's move, with no need to confirm it. */
  typedPicks(): TypedPicks {
    const picks = this.seats.flatMap((seat) => {
      const [offer, draft] = [this.drafted(seat), this.drafts.get(seat.name)];
      return offer && draft ? [{ player: seat.name, values: valuesOf(offer, draft.typed) }] : [];
    });
    return { step: this.step, picks };
  }

  draw({ seats, steps }: Simulation): HTMLElement {
    if (steps.length !== this.step) this.drafts.clear();
    [this.seats, this.step] = [seats, steps.length];
    const row = (seat: Seat): HTMLElement =>
      html(
        "tr",
        { "data-group": seat.name },
        html("th", { scope: "row" }, seat.name),
        html("td", {}, this.moves(seat)),
        html("td", { class: `standing ${TONES[seat.status]}` }, seat.standing),
      );
    const headings = ["Player", "Next move", "Goals"].map((it) => html("th", { scope: "col" }, it));
    const head = html("thead", {}, html("tr", {}, ...headings));
    return html(
      "div",
      { class: "seats" },
      html("table", {}, head, html("tbody", {}, ...seats.map(row))),
    );
  }

  private drafted({ name, offers }: Seat): Offer | undefined {
    const key = this.drafts.get(name)?.key;
    return offers.find((it) => keyOf(it) === key);
  }

  private moves(seat: Seat): Child {
    const { name: player, offers } = seat;
    const [only] = offers;
    if (!only) return undefined;
    if (offers.length === 1 && only.free.length === 0)
      return html(
        "span",
        { class: "forced" },
        html("code", {}, only.label),
        remark(only, ", forced"),
      );
    const send = (values: string[] | undefined): void =>
      this.post({ type: "pick", player, values });
    const hasButtons = this.seats.length <= FEW_PLAYERS && offers.length <= FEW_MOVES;
    const chosen = (): Offer | undefined => this.drafted(seat) ?? offers.find((it) => it.isPicked);
    const form = html("div");
    const showChoice = (offer: Offer | undefined): void => {
      form.replaceChildren();
      if (hasButtons)
        controls.forEach((it, index) =>
          it.setAttribute("aria-pressed", String(offers[index] === offer)),
        );
      if (!offer?.free.length) return;
      const old = offer === this.drafted(seat) ? this.drafts.get(player) : undefined;
      const draft = old ?? { key: keyOf(offer), typed: new Map<string, string>() };
      // The server has the values of a pick, so they become a draft only if they are changed.
      form.oninput = () => this.drafts.set(player, draft);
      form.append(valueForm(offer, draft.typed, { label: "Pick", key: `${player}/typed` }, send));
    };
    const choose = (offer: Offer | undefined): void => {
      this.drafts.delete(player);
      // Any other choice shows once the server has taken it.
      if (!offer?.free.length) return (form.replaceChildren(), send(offer?.values));
      this.drafts.set(player, { key: keyOf(offer), typed: new Map() });
      showChoice(offer);
      if (hasButtons) form.querySelector("input")?.focus();
    };
    const controls = hasButtons
      ? moveButtons(seat, (offer) => choose(offer === chosen() ? undefined : offer))
      : [moveList(seat, chosen(), choose)];
    showChoice(chosen());
    return html("div", { class: "choices" }, ...controls, form);
  }
}

function moveButtons({ name, offers }: Seat, toggle: (offer: Offer) => void): HTMLElement[] {
  return offers.map((offer, index) =>
    button(
      { class: "chip move", "data-key": `${name}/move/${index}` },
      () => toggle(offer),
      html("code", {}, offer.label),
      remark(offer),
    ),
  );
}

function moveList(
  { name, offers }: Seat,
  chosen: Offer | undefined,
  choose: (offer: Offer | undefined) => void,
): HTMLElement {
  const labels = abridged(
    offers.map((it) => it.label),
    60,
  );
  const list = html(
    "select",
    { "aria-label": `The move of ${name}` },
    html("option", {}, `not picked (${offers.length} choices)`),
    ...offers.map((it, index) =>
      html("option", {}, `${labels[index]} · ${remark(it).textContent}`),
    ),
  );
  list.selectedIndex = chosen ? offers.indexOf(chosen) + 1 : 0;
  list.addEventListener("change", () => choose(offers[list.selectedIndex - 1]));
  return list;
}
