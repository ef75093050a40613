/** What the extension reads of a report. `docs/report.schema.json` has all of it. */
export interface Report {
  diagnostics: { code: string; severity: string; message: string }[];
  /** It is missing unless the report is of `srml.force`, on a model with no errors. */
  force?: { answer: "yes" | "no" | "unknown"; reason?: string; how?: string };
  /** It is missing unless the report is of `srml.test`, on a model with no errors. */
  tests?: AssertionResult[];
}

export interface AssertionResult {
  test: string;
  /** From 1. */
  line: number;
  bindings: Record<string, boolean | number | string>;
  text: string;
  answer: "yes" | "no" | "unknown" | "error";
  reason?: string;
  found?: string;
}
