// Generated from srml-ide. `UPDATE_EXPECT=1 cargo test` rewrites this file.

export type Choice = { query?: string | null, property?: PropertyChoice | null, 
/**
 * The name of a profile.
 */
profile?: string | null, 
/**
 * The number of an assertion after unfolding, from 0. Its evidence is shown, and all other fields are ignored.
 */
assertion?: number | null, 
/**
 * An equilibrium with exactly these winners.
 */
winners?: Array<string> | null, 
/**
 * An equilibrium with exactly these payoffs.
 */
payoffs?: { [key in string]: number } | null, play?: PlayChoice | null, 
/**
 * The `properties` of the view in which `property` was counted. Edits may have moved it since.
 */
among?: Array<string> | null, 
/**
 * Whether the view is to come with a `report` that has its run.
 */
report?: boolean | null, };

export type PropertyChoice = number | string;

export type PlayChoice = { player: string, step: number, moves: (string | string[])[], };

export type RunChoice = { states: string[], loopStart: number, };

export type View = { documentVersion: number, question: QuestionView, 
/**
 * If the view is the evidence for an assertion: its number. The runs are then not those of the document's own game.
 */
assertion: number | null, 
/**
 * All that have an answer so far.
 */
questions: Array<QuestionView>, 
/**
 * Likewise for the model's profiles.
 */
profiles: Array<QuestionView>, 
/**
 * The formulas of all of the model's properties.
 */
properties: Array<string>, 
/**
 * The concept in force, as a model spells it.
 */
concept: string, isConceptOverridden: boolean, hasPayoffs: boolean, 
/**
 * Whether the run is that of an equilibrium whose strategies answer a deviation.
 */
canDeviate: boolean, 
/**
 * The players who can then be played: those who do not win that equilibrium, or under `spe`, all.
 */
deviators: Array<string>, 
/**
 * If the equilibrium rests on a punishment: the concept that asks whether that threat is credible.
 */
credibleConcept: string | null, 
/**
 * Whether the run is the question's own witness, whose strategies `srml.strategies` gives.
 */
hasStrategies: boolean, reachableStates: string | null, conflict: Array<string> | null, explanation: string | null, 
/**
 * Why the players who do not win the equilibrium put up with it, beyond what `explanation` says.
 */
reasons: Array<string>, 
/**
 * The query, for the same property, whose view has an example for `explanation`.
 */
exampleQuery: string | null, modules: Array<ModuleView>, runs: Array<RunView>, play: PlayView | null, 
/**
 * The expression that goes out of range, or the strategy's command that is an illegal move.
 */
fault: Range | null, };

export type VerdictView = "yes" | "no" | "unknown";

export type QuestionView = { 
/**
 * It is `profile` for the question whether a profile is an equilibrium.
 */
query: string, property: number | null, profile: string | null, name: string, formula: string | null, 
/**
 * That of the property, if it has one.
 */
label: string | null, 
/**
 * That of the property, from 1.
 */
line: number | null, answer: VerdictView, headline: string, };

export type ModuleView = { name: string, isEnvironment: boolean, 
/**
 * The name of its family, if it is a member of one.
 */
family: string | null, variables: Array<string>, 
/**
 * One for each variable.
 */
types: Array<VariableType>, 
/**
 * Where each command stands in the text.
 */
init: Array<Range>, update: Array<Range>, 
/**
 * The label of each command. A list is empty if none of its commands has one.
 */
initLabels: Array<string | null>, updateLabels: Array<string | null>, };

export type VariableType = { "kind": "bool" } | { "kind": "range", low: string, high: string, } | { "kind": "symbols", symbols: Array<string>, };

export type ConstantView = { name: string, value: string, 
/**
 * What the text has after `=`.
 */
written: string, isOverridden: boolean, };

export type ConceptsView = { inForce: string, 
/**
 * The one that the text names, or else the default.
 */
written: string, isOverridden: boolean, choices: Array<ConceptView>, };

export type ConceptView = { name: string, 
/**
 * When a profile counts as an equilibrium.
 */
meaning: string, };

export type Range = { start: Position, end: Position, };

export type Position = { line: number, character: number, };

export type RunKind = "equilibrium" | "play" | "example" | "deviation" | "profile" | "outOfRange" | "simulation" | "history";

export type RunView = { kind: RunKind, title: string, 
/**
 * Each variable's place in its type: a digit each, or if any is above 1, each followed by a comma.
 */
states: string[], loopStart: number, 
/**
 * By step and module. There is one more step than states: it closes the loop.
 */
commands: (number | null)[][], 
/**
 * By module, whether it wins. Without payoffs, that is its goal. With a measure, it never does.
 */
goals: Array<Truth | null>, 
/**
 * By module. It is empty unless the model has payoffs.
 */
payoffs: Array<PayoffView | null>, property: Truth | null, deviation: Departure | null, 
/**
 * The lines that `srml solve` prints: one of headings, then one for each step.
 */
table: Array<string>, 
/**
 * The line above those headings, which names the module that each column belongs to.
 */
tableModules: string, };

export type PayoffView = { total: number, 
/**
 * The payoff with which the player wins. A player with a measure has none.
 */
best: number | null, 
/**
 * On a run that leaves another: the payoff on that other.
 */
before: number | null, goals: Array<GoalView>, measure: MeasureView | null, };

export type MeasureView = { 
/**
 * It is `maximize` or `minimize`.
 */
direction: string, 
/**
 * The measure's label, or else its expression.
 */
name: string, 
/**
 * The expression's value at each position of the run.
 */
values: Array<number>, 
/**
 * What the measure adds to the payoff.
 */
adds: number, };

export type GoalView = { worth: number, label: string | null, truth: Truth, };

export type Departure = { 
/**
 * The first of `modules`.
 */
module: number, modules: number[], step: number, };

export type Truth = { text: string, 
/**
 * The formula's value at each position of the run, as `0` or `1`.
 */
values: string, operands: Array<Truth>, };

export type PlayView = { module: number, nextStep: number, options: Array<MoveView>, 
/**
 * There are too many moves to list them all in `options`.
 */
hasMoreOptions: boolean, 
/**
 * Unlike `options`, these cover all moves.
 */
offers: Array<OfferView>, 
/**
 * The player would have got more if the others had ignored its deviation.
 */
isPunished: boolean, 
/**
 * After its last move the player goes on with its own strategy, and does not repeat that move.
 */
resumesStrategy: boolean, };

export type MoveView = { 
/**
 * What to add to `play.moves` to make this move.
 */
values: string, label: string, command: number | null, isPrescribed: boolean, };

export type OfferView = { label: string, 
/**
 * A pick has these, and `name=value` for each free variable.
 */
values: Array<string>, free: Array<FreeView>, 
/**
 * That of the command, from 1. A player with no enabled command is idle, and has none.
 */
line: number | null, 
/**
 * The label of the command, if it has one.
 */
commandLabel: string | null, 
/**
 * In a play, it is the move on the equilibrium's run, which the player has not yet left.
 */
isPicked: boolean, };

export type FreeView = { name: string, type: string, 
/**
 * The one that is picked.
 */
value: string | null, };

export type OutcomesView = { winners: Array<Array<string>>, 
/**
 * The greatest total comes first. It is empty unless the model has payoffs.
 */
payoffs: Array<{ [key in string]: number }>, truncated: boolean, };

export type StrategiesView = { lines: Array<string>, 
/**
 * A sentence on what the lines do not show.
 */
leftOut: string | null, };

export type TestView = { name: string, 
/**
 * From 0.
 */
line: number, };

export type Status = { uri: string, version: number, state: SolveState, 
/**
 * That of non-emptiness.
 */
answer: VerdictView | null, 
/**
 * Why a solve that has ended left some question or profile unknown.
 */
reason: string | null, 
/**
 * That of the top lens.
 */
title: string, 
/**
 * Whether the text has errors, so that it cannot be solved.
 */
hasErrors: boolean, };

export type SolveState = "unsolved" | "solving" | "solved" | "outdated";
