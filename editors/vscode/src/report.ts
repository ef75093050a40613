/** What the extension reads of a report. `docs/report.schema.json` has all of it. */
export interface Report {
  diagnostics: { code: string }[];
  /** It is missing unless the report is of `srml.force`, on a model with no errors. */
  force?: { answer: "yes" | "no" | "unknown"; reason?: string };
}
