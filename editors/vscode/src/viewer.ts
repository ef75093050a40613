// The panel beside a model: it fetches what the page asks for, and keeps it in step with the text.

import * as vscode from "vscode";
import { ErrorCodes, LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { overrideConcept } from "./concepts";
import { exportForPaper, saveBeside } from "./export";
import {
  bringIntoSight,
  createPanel,
  editorsOf,
  runningCommand,
  selectInModel,
  toEditorRange,
  TYPING_PAUSE_MS,
} from "./panel";
import type { Choice, FromViewer, Range, Status, ToViewer, View } from "./protocol";
import { messageOf, type Server } from "./server";
import { Simulator } from "./simulator";

/** Typing a comment's `--` breaks the model for one keystroke, which is not worth a notice. */
const GRACE_MS = 600;
/** With more players, outcomes are listed only on request. */
const FEW_PLAYERS = 8;
const OUTDATED = "Outdated: the model has changed since this was solved.";
const TOO_MANY_STATES = "The whole graph is too large to read. Project it onto a few variables.";

/** A choice that finds its property again after an edit, which may change the numbers. */
function anchored(choice: Choice, view: View): Choice {
  if (choice.property == null || view.fault) return choice;
  return { ...choice, property: view.question.property, among: view.properties };
}

export class Viewer {
  private static readonly open = new Map<vscode.TextDocument, Viewer>();

  private readonly highlight = runningCommand();
  private marked: Range[] = [];
  private view: View | undefined;
  /** Counts requests and edits, so that a late reply is dropped. */
  private epoch = 0;
  /** Why the question has changed. It stays until the user chooses something. */
  private remark: string | undefined;
  private isSolving = false;
  private isOutdated = false;
  private hasErrors = false;
  private timer: NodeJS.Timeout | undefined;
  private grace: NodeJS.Timeout | undefined;

  static active(): Viewer | undefined {
    return [...Viewer.open.values()].find((viewer) => viewer.panel.active);
  }

  static show(
    extension: vscode.Uri,
    server: Server,
    document: vscode.TextDocument,
    choice: Choice,
  ): void {
    const existing = Viewer.open.get(document);
    if (existing) {
      existing.panel.reveal();
      void existing.load(choice);
      return;
    }
    const panel = createPanel(extension, "run", document, vscode.ViewColumn.Beside);
    Viewer.open.set(document, new Viewer(extension, panel, server, document, choice));
  }

  private constructor(
    private readonly extension: vscode.Uri,
    private readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
    readonly document: vscode.TextDocument,
    private choice: Choice,
  ) {
    const subscriptions = vscode.Disposable.from(
      this.highlight,
      panel.webview.onDidReceiveMessage((message: FromViewer) =>
        this.receive(message).catch((error) => this.fail(error)),
      ),
      panel.onDidChangeViewState(() => this.mark(this.marked)),
      server.onStatus((status) => status.uri === document.uri.toString() && this.follow(status)),
      server.onOverride((uri) => uri === document.uri.toString() && this.followOverride()),
      server.onLoss(() => this.outdate("Outdated: the server has stopped.")),
      vscode.workspace.onDidChangeTextDocument((change) => {
        if (change.document !== document || change.contentChanges.length === 0) return;
        // Only the server knows whether the meaning has changed, and its status says so at once.
        this.forgetPositions();
        this.refreshAfter(TYPING_PAUSE_MS);
      }),
      vscode.workspace.onDidCloseTextDocument(
        (closed) => closed === document && void panel.dispose(),
      ),
    );
    panel.onDidDispose(() => {
      this.epoch++;
      clearTimeout(this.timer);
      this.endGrace();
      subscriptions.dispose();
      Viewer.open.delete(document);
    });
  }

  private async receive(message: FromViewer): Promise<void> {
    switch (message.type) {
      case "ready":
        return this.load(this.choice);
      case "solve":
        await this.server.command("srml.solve", this.document);
        return this.load(this.choice);
      case "choose":
        return this.load(message.choice);
      case "highlight":
        return this.mark(
          this.view?.documentVersion === this.document.version ? message.ranges : [],
        );
      case "revealFault":
        if (this.view?.fault) await selectInModel(this.document, this.view.fault);
        return;
      case "drawGraph":
        return this.drawGraph(message);
      case "showStrategies":
        return this.showStrategies();
      case "insertProfile":
        return this.insertProfile();
      case "simulate":
        return this.simulate(message.states);
      case "listOutcomes":
        return this.listOutcomes();
      case "pickConcept":
        return overrideConcept(this.server, this.document);
      case "tryConcept":
        await this.server.command("srml.setConcept", this.document, { concept: message.concept });
        await this.server.command("srml.solve", this.document);
        return this.load({ property: this.choice.property, among: this.choice.among });
      case "export":
        return this.exportForPaper();
      case "exportSvg":
        return saveBeside(this.document, ".svg", message.svg);
      case "exportJson": {
        const report = JSON.stringify(await this.report(), null, 2);
        return saveBeside(this.document, ".json", report + "\n");
      }
    }
  }

  /** A run can be current while its text is still being solved, since answers come one by one. */
  private follow(status: Status): void {
    this.hasErrors = status.hasErrors;
    if (status.state === "solved") {
      this.endGrace();
      // Tests run again after an edit that leaves the file's own answers as they are.
      if (this.isSolving || (this.isOutdated && this.choice.assertion != null))
        this.refreshAfter(0);
    } else if (status.state !== "solving" || status.version !== this.view?.documentVersion) {
      this.keepOnlyQuestion();
      if (this.view && status.state === "solving") this.outdate("Outdated: solving again…");
      else if (this.view) this.outdateAfterEdit();
    }
    this.isSolving = status.state !== "solved";
  }

  /** The game changes while the text does not, so the versions in a status cannot tell of it. */
  private followOverride(): void {
    this.keepOnlyQuestion();
    this.outdate("Outdated: a constant or the concept has changed.");
    this.refreshAfter(0);
  }

  /** A play, a set of winners or some payoffs may not exist in the new game. */
  private keepOnlyQuestion(): void {
    const { query, property, profile, assertion, among } = this.choice;
    this.choice = { query, property, profile, assertion, among };
  }

  /** The highlights, and those of any reply on its way, are for text that may have moved. */
  private forgetPositions(): void {
    this.epoch++;
    this.mark([]);
  }

  /** Only errors get a grace. Further typing does not extend it, and the solved model ends it. */
  private outdateAfterEdit(): void {
    if (!this.hasErrors) return this.outdate(OUTDATED);
    this.forgetPositions();
    this.grace ??= setTimeout(() => this.sayOutdated(OUTDATED), GRACE_MS);
  }

  private endGrace(): void {
    clearTimeout(this.grace);
    this.grace = undefined;
  }

  private outdate(text: string): void {
    this.forgetPositions();
    this.sayOutdated(text);
  }

  private sayOutdated(text: string): void {
    this.endGrace();
    this.isOutdated = true;
    this.post({ type: "notice", kind: "outdated", text });
  }

  /** Shows the answer if the server has a current one, as after an edit to a comment. */
  private refreshAfter(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.load(this.choice, true), delay);
  }

  /** A `remark` stands above the view once that has come. */
  private async load(choice: Choice, cached = false, remark?: string): Promise<void> {
    const epoch = ++this.epoch;
    if (!cached) this.post({ type: "notice", kind: "busy", text: "Solving…" });
    else if (!this.isOutdated) this.post({ type: "notice", kind: "busy", text: "Checking…" });
    let isShown = false;
    try {
      const view = await this.server.command("srml.view", this.document, {
        ...choice,
        cached,
      });
      if (epoch !== this.epoch) return;
      const isNew =
        cached ||
        JSON.stringify(view.question) !== JSON.stringify(this.view?.question) ||
        view.documentVersion !== this.view?.documentVersion;
      this.view = view;
      this.choice = anchored(choice, view);
      this.endGrace();
      this.isOutdated = false;
      isShown = true;
      this.post({ type: "view", view, choice: this.choice });
      if (remark || !cached) this.remark = remark;
      if (this.remark) this.post({ type: "notice", kind: "remark", text: this.remark });
      if (!isNew || view.fault || view.assertion !== null) return;
      const isEquilibrium = ["equilibrium", "play"].includes(view.runs[0]?.kind ?? "");
      if (isEquilibrium && view.modules.length <= FEW_PLAYERS) await this.listOutcomes();
    } catch (error) {
      if (epoch !== this.epoch) return;
      const code = error instanceof ResponseError ? error.code : undefined;
      if (code === LSPErrorCodes.ContentModified) return this.outdateAfterEdit();
      if (code === ErrorCodes.InvalidParams && !isShown) {
        // A value that was typed for a move is wrong, and the play so far stays on the page.
        if (choice.play && !cached)
          return this.post({ type: "notice", kind: "remark", text: messageOf(error) });
        // The property, profile or assertion that was shown has been deleted.
        if ((choice.property ?? choice.profile ?? choice.assertion) != null)
          return this.load({}, cached, `Another question is shown, since ${messageOf(error)}.`);
      }
      if (!cached) this.fail(error);
      // A run that the server has not confirmed must not pass for current.
      else if (!isShown && !this.isOutdated) this.outdateAfterEdit();
    }
  }

  /** The report of a solve has each question's own witness, which need not be the run that is shown. */
  private async report(): Promise<unknown> {
    const { winners, payoffs, play, assertion } = this.choice;
    if (assertion != null) return this.server.command("srml.test", this.document);
    if (!winners && !payoffs && !play)
      return this.server.command("srml.solve", this.document, { cached: true });
    const request = { ...this.choice, cached: true, report: true };
    const view = await this.server.command("srml.view", this.document, request);
    return view.report;
  }

  private exportForPaper(): Promise<void> {
    const question = this.view?.question;
    const choice = question?.profile
      ? { profile: question.profile }
      : { query: question?.query, property: question?.property };
    return exportForPaper(this.server, this.document, choice);
  }

  private async listOutcomes(): Promise<void> {
    const view = this.view;
    if (!view) return;
    const { query, property } = view.question;
    const outcomes = await this.server.command("srml.outcomes", this.document, {
      query,
      property,
      cached: true,
    });
    if (this.isStillShown(view)) this.post({ type: "outcomes", outcomes });
  }

  private async drawGraph(request: Extract<FromViewer, { type: "drawGraph" }>): Promise<void> {
    const { serial, variables, run } = request;
    const graph = await this.server
      .command("srml.stateGraph", this.document, { variables, run, tree: true })
      .catch((error) => `Not available: ${messageOf(error)}`);
    this.post({ type: "graph", serial, graph: graph ?? TOO_MANY_STATES });
  }

  private async showStrategies(): Promise<void> {
    const view = this.view;
    if (!view) return;
    const { query, property } = view.question;
    this.post({ type: "strategies", strategies: "Working them out…" });
    const strategies = await this.server
      .command("srml.strategies", this.document, { query, property, cached: true })
      .catch((error) => `Not available: ${messageOf(error)}`);
    if (this.isStillShown(view)) this.post({ type: "strategies", strategies });
  }

  private async insertProfile(): Promise<void> {
    if (!this.view) return;
    const { query, property } = this.view.question;
    const version = this.view.documentVersion;
    this.post({ type: "notice", kind: "busy", text: "Finding the strategies…" });
    await this.server.command("srml.insertProfile", this.document, { query, property, version });
  }

  private simulate(states: string[]): void {
    if (!this.view) return;
    const start = { states, version: this.view.documentVersion };
    const column = this.panel.viewColumn ?? vscode.ViewColumn.Beside;
    Simulator.show(this.extension, this.server, this.document, column, start);
  }

  /** Whether an earlier view is about the same game and question as the one on the page. */
  private isStillShown({ documentVersion, question, concept }: View): boolean {
    return (
      !this.isOutdated &&
      documentVersion === this.document.version &&
      concept === this.view?.concept &&
      question.query === this.view.question.query &&
      question.property === this.view.question.property
    );
  }

  /** A hidden viewer marks nothing, since the simulator may have taken its place. */
  private mark(ranges: Range[]): void {
    this.marked = ranges;
    const marked = this.panel.visible ? ranges.map(toEditorRange) : [];
    for (const editor of editorsOf(this.document)) {
      editor.setDecorations(this.highlight, marked);
      // The run is drawn again after each edit, which must not scroll away from the typing.
      if (this.panel.active) bringIntoSight(editor, marked);
    }
  }

  private fail(error: unknown): void {
    this.post({ type: "notice", kind: "error", text: `Not available: ${messageOf(error)}` });
  }

  private post(message: ToViewer): void {
    void this.panel.webview.postMessage(message);
  }
}
