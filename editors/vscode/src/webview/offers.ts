// What the simulator and a play share: the offer of a move, and the fields for its `any` values.

import type { Offer } from "../protocol";
import { button, html } from "./dom";

/** The text in each field, by the name of its variable. It is kept apart, so that it outlasts redraws. */
export type Typed = Map<string, string>;

/** It stays the same when the offer is picked, and when an edit moves its command. */
export function keyOf({ values, free }: Offer): string {
  return JSON.stringify([values, free.map((it) => it.name)]);
}

export function remark({ line, commandLabel }: Offer, more = ""): HTMLElement {
  return html("small", {}, `${commandLabel ?? (line === null ? "idle" : `line ${line}`)}${more}`);
}

/** The whole move, as `name=value`. The server judges what is typed. */
export function valuesOf({ values, free }: Offer, typed: Typed): string[] {
  const text = ({ name, value }: Offer["free"][number]): string => typed.get(name) ?? value ?? "";
  return [...values, ...free.map((it) => `${it.name}=${text(it).trim()}`)];
}

/** A field for each variable that a command gives `any` value, and a button that makes the move. */
export function valueForm(
  offer: Offer,
  typed: Typed,
  { label, key }: { label: string; key: string },
  onSubmit: (values: string[]) => void,
): HTMLElement {
  const submit = (): void => onSubmit(valuesOf(offer, typed));
  const field = ({ name, type, value }: Offer["free"][number]): HTMLElement => {
    const input = html("input", {
      "aria-label": `The value of ${name}`,
      placeholder: type,
      size: 12,
    });
    input.value = typed.get(name) ?? value ?? "";
    input.addEventListener("input", () => typed.set(name, input.value));
    input.addEventListener("keydown", (event) => event.key === "Enter" && submit());
    return html("label", {}, html("code", {}, `${name} = `), input);
  };
  return html(
    "div",
    { class: "choices" },
    ...offer.free.map(field),
    button({ "data-key": key }, submit, label),
  );
}
