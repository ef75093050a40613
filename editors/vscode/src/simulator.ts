// The simulator's panel. The server keeps nothing, so the moves so far are kept here.

import * as vscode from "vscode";
import { createPanel, selectInModel, TYPING_PAUSE_MS } from "./panel";
import type { FromSimulator, Script, Simulation, ToSimulator } from "./protocol";
import { messageOf, type Server } from "./server";
import { SimulationMarks } from "./simulationMarks";

/** The first steps of a run that the viewer shows, and the version of the text that it is about. */
export interface Start {
  states: string[];
  version: number;
}

type Request = Script & { profile?: string; version?: number };

export class Simulator {
  private static readonly open = new Map<vscode.TextDocument, Simulator>();

  private readonly marks: SimulationMarks;
  /** It is undefined from an edit until the moves have been replayed. */
  private shown: Simulation | undefined;
  /** After an edit this keeps the steps that are no longer legal too, so that an undo brings them back. */
  private script: Required<Pick<Script, "steps" | "picks">> = { steps: [], picks: [] };
  /** Counts edits, so that a late reply is dropped. */
  private epoch = 0;
  /** Each action starts from the result of the one before, however fast the keys are pressed. */
  private queue: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  static active(): Simulator | undefined {
    return [...Simulator.open.values()].find((it) => it.panel.active);
  }

  static show(
    extension: vscode.Uri,
    server: Server,
    document: vscode.TextDocument,
    column: vscode.ViewColumn,
    start?: Start,
  ): void {
    const existing = Simulator.open.get(document);
    existing?.panel.reveal();
    const simulator =
      existing ??
      new Simulator(createPanel(extension, "simulator", document, column), server, document);
    Simulator.open.set(document, simulator);
    if (start) simulator.enqueue(() => simulator.act(start));
  }

  private constructor(
    private readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
    readonly document: vscode.TextDocument,
  ) {
    this.marks = new SimulationMarks(document);
    const uri = document.uri.toString();
    const subscriptions = vscode.Disposable.from(
      this.marks,
      panel.webview.onDidReceiveMessage((message: FromSimulator) =>
        this.enqueue(() => this.receive(message)),
      ),
      panel.onDidChangeViewState(() => this.mark()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.mark()),
      server.onOverride((changed) => changed === uri && this.replayAfter(0)),
      server.onLoss(() => this.replayAfter(TYPING_PAUSE_MS)),
      vscode.workspace.onDidChangeTextDocument((change) => {
        if (change.document === document && change.contentChanges.length > 0)
          this.replayAfter(TYPING_PAUSE_MS);
      }),
      vscode.workspace.onDidCloseTextDocument((it) => it === document && void panel.dispose()),
    );
    panel.onDidDispose(() => {
      this.isClosed = true;
      this.epoch++;
      clearTimeout(this.timer);
      subscriptions.dispose();
      server.hideHints(document, false);
      Simulator.open.delete(document);
    });
  }

  private enqueue(action: () => Promise<void>): void {
    this.queue = this.queue
      .then(() => (this.isClosed ? undefined : action()))
      .catch((error) => this.post({ type: "refused", text: messageOf(error) }));
  }

  private async receive(message: FromSimulator): Promise<void> {
    if (message.type === "ready") return this.replay();
    if (!this.shown) return;
    const { steps, fault } = this.shown;
    const { picks } = this.script;
    switch (message.type) {
      case "pick": {
        const { player, values } = message;
        const others = picks.filter((it) => it.player !== player);
        return this.act({ steps, picks: values ? [...others, { player, values }] : others });
      }
      case "advance": {
        const { count: advance, profile, typed } = message;
        const newer = typed.step === steps.length ? typed.picks : [];
        const others = picks.filter(({ player }) => newer.every((it) => it.player !== player));
        return this.act({ steps, picks: [...others, ...newer], advance, profile });
      }
      case "back":
        return this.act({ steps: steps.slice(0, -1) });
      case "keep":
        return this.act({ steps: steps.slice(0, message.count) });
      case "revealFault":
        if (fault) await selectInModel(this.document, fault);
    }
  }

  private async act(request: Request): Promise<void> {
    const simulation = await this.ask(request);
    if (!simulation) return;
    this.script = { steps: simulation.steps, picks: request.advance ? [] : (request.picks ?? []) };
    this.draw(simulation);
  }

  private replayAfter(delay: number): void {
    this.epoch++;
    this.shown = undefined;
    this.script.picks = [];
    this.mark();
    this.post({ type: "waiting" });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.enqueue(() => this.replay()), delay);
  }

  private async replay(): Promise<void> {
    try {
      const simulation = await this.ask(this.script);
      if (simulation) this.draw(simulation);
    } catch (error) {
      this.post({ type: "waiting", text: `Paused, with your moves kept: ${messageOf(error)}` });
    }
  }

  /** Undefined if the model has changed meanwhile, in which case a replay follows. */
  private async ask(request: Request): Promise<Simulation | undefined> {
    const epoch = this.epoch;
    try {
      const reply = await this.server.command("srml.simulate", this.document, request);
      return epoch === this.epoch ? reply : undefined;
    } catch (error) {
      if (epoch === this.epoch) throw error;
      return undefined;
    }
  }

  private draw(simulation: Simulation): void {
    this.shown = simulation;
    this.post({ type: "simulation", simulation });
    // A replay after an edit must not scroll away from the typing.
    this.mark(this.panel.active);
  }

  /** The inlay hints tell of another run, and would stand in the same places. */
  private mark(mayScroll = false): void {
    this.server.hideHints(this.document, this.panel.visible);
    this.marks.show(this.panel.visible ? this.shown : undefined, mayScroll);
  }

  private post(message: ToSimulator): void {
    if (!this.isClosed) void this.panel.webview.postMessage(message);
  }
}
