// What stands at the end of a row's label: whether a formula holds, and what a player gets.

import type { Goal, Measure, Run, Truth } from "../protocol";
import { holds } from "./steps";

export interface Badge {
  tone: "good" | "bad" | "mixed";
  text: string;
}

export function truthBadge(truth: Truth, good: string, bad: string): Badge {
  return holds(truth) ? { tone: "good", text: `✓ ${good}` } : { tone: "bad", text: `✗ ${bad}` };
}

/** Only a goal that adds to the payoff or takes from it has a colour. */
export function goalBadge({ worth, truth }: Goal): Badge {
  if (!holds(truth)) return { tone: "mixed", text: "✗ false" };
  return { tone: worth > 0 ? "good" : worth < 0 ? "bad" : "mixed", text: "✓ holds" };
}

export function measureBadge({ adds }: Measure): Badge {
  return { tone: "mixed", text: `adds ${adds}` };
}

export function playerBadge(run: Run, module: number): Badge | undefined {
  const [payoff, goal] = [run.payoffs[module], run.goals[module]];
  if (!payoff) return goal ? truthBadge(goal, "wins", "loses") : undefined;
  return { tone: "mixed", text: `gets ${payoff.total}` };
}

export function familyBadge(run: Run, members: number[]): Badge | undefined {
  const totals = members.flatMap((it) => run.payoffs[it]?.total ?? []).sort((a, b) => a - b);
  const [least, most] = [totals[0], totals.at(-1)];
  if (least !== undefined)
    return {
      tone: "mixed",
      text: least === most ? `each gets ${least}` : `get ${least} to ${most}`,
    };
  const goals = members.flatMap((it) => run.goals[it] ?? []);
  const winners = goals.filter(holds).length;
  const losers = goals.length - winners;
  if (losers === 0) return winners > 0 ? { tone: "good", text: "✓ all win" } : undefined;
  if (winners === 0) return { tone: "bad", text: "✗ all lose" };
  return { tone: "mixed", text: `✓ ${winners} ✗ ${losers}` };
}
