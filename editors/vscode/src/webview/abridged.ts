// Shortening the labels of a list, so that those which differ still look different.

import { clip } from "./dom";

/** A label that differs from its neighbours only late keeps this much of its start. */
const HEAD = 12;

function sharedLength(one: string, other = ""): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

export function abridged(labels: string[], width: number): string[] {
  // In this order, each label stands beside the one with which it has the longest start in common.
  const sorted = [...new Set(labels)].sort();
  const shorten = (label: string, index: number): string => {
    const shared = Math.max(...[-1, 1].map((side) => sharedLength(label, sorted[index + side])));
    if (label.length <= width || shared < width - HEAD) return clip(label, width);
    const room = width - HEAD - 1;
    const from = Math.min(shared - Math.floor(room / 2), label.length - room);
    return `${label.slice(0, HEAD)}…${clip(label.slice(from), room)}`;
  };
  const short = new Map(sorted.map((label, index) => [label, shorten(label, index)]));
  const uses = new Map<string, number>();
  for (const it of short.values()) uses.set(it, (uses.get(it) ?? 0) + 1);
  return labels.map((label) => {
    const own = short.get(label) ?? label;
    return uses.get(own) === 1 ? own : label;
  });
}
