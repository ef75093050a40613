// The server's commands and notifications (docs/protocol.md), and the messages to and from the viewer.

export type Verdict = "yes" | "no" | "unknown";

export interface Status {
  uri: string;
  version: number;
  state: "unsolved" | "solving" | "solved" | "outdated";
  answer: Verdict | null;
  title: string;
}

export interface Range {
  start: { line: number; character: number };
  end: { line: number; character: number };
}

/** Which run to show. */
export interface Choice {
  query?: string;
  property?: number | null;
  winners?: string[];
  play?: { player: string; step: number; moves: string[] };
}

export interface Question {
  query: string;
  property: number | null;
  name: string;
  formula: string | null;
  answer: Verdict;
  headline: string;
}

export interface Module {
  name: string;
  isEnvironment: boolean;
  variables: string[];
  init: Range[];
  update: Range[];
}

/** A formula's value at each position of a run, as digits. */
export interface Truth {
  text: string;
  values: string;
  operands: Truth[];
}

export interface Run {
  kind: "equilibrium" | "play" | "example" | "deviation";
  title: string;
  /** One digit for each variable. */
  states: string[];
  loopStart: number;
  /** By step and module. There is one more step than states: it closes the loop. */
  commands: (number | null)[][];
  goals: (Truth | null)[];
  property: Truth | null;
  deviation: { module: number; step: number } | null;
}

export interface Play {
  module: number;
  nextStep: number;
  options: { values: string; label: string; command: number | null; isPrescribed: boolean }[];
}

export interface View {
  documentVersion: number;
  question: Question;
  questions: Question[];
  reachableStates: string | null;
  conflict: string[] | null;
  explanation: string | null;
  modules: Module[];
  runs: Run[];
  play: Play | null;
}

export interface Outcomes {
  winners: string[][];
  truncated: boolean;
}

export interface StateGraph {
  width: number;
  height: number;
  nodes: {
    state: string | null;
    lines: string[];
    x: number;
    y: number;
    width: number;
    height: number;
  }[];
  edges: { from: number; to: number; path: string; isMutual: boolean }[];
}

export type ToViewer =
  | { type: "view"; view: View; choice: Choice }
  | { type: "outcomes"; outcomes: Outcomes }
  | { type: "graph"; graph: StateGraph | null }
  | { type: "notice"; kind: "busy" | "outdated" | "error"; text: string };

export type FromViewer =
  | { type: "ready" }
  | { type: "choose"; choice: Choice }
  | { type: "highlight"; ranges: Range[] }
  | { type: "listOutcomes" }
  | { type: "solve" }
  | { type: "exportJson" }
  | { type: "exportSvg"; svg: string };
