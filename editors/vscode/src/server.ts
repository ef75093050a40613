// The language client: starting it, and telling the user when the server is gone.

import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  ExecuteCommandRequest,
  InlayHintRequest,
  LanguageClient,
  type LanguageClientOptions,
  type StaticFeature,
} from "vscode-languageclient/node";
import { modelSelector } from "./documents";
import { findProgram } from "./program";
import type { Commands, LensData, Report, Status } from "./protocol";
import { traceChannel } from "./trace";

/** The codes of the diagnostics that come with a run. */
const FAULTS = ["out-of-range", "illegal-move"];

/** What the extension reads of a command's argument. */
export interface Argument {
  uri?: string;
  property?: number;
  profile?: string;
  assertion?: number;
  cached?: boolean;
  /** That of an example. */
  name?: string;
  /** Whether the example opens beside the active editor. */
  beside?: boolean;
}

export class Server {
  private client: LanguageClient | undefined;
  private restarting: Promise<void> = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("SRML", { log: true });
  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly losses = new vscode.EventEmitter<void>();
  private readonly runsToShow = new vscode.EventEmitter<Argument>();
  private readonly overrides = new vscode.EventEmitter<string>();
  private readonly simulations = new vscode.EventEmitter<Argument>();
  private readonly withoutHints = new WeakSet<vscode.TextDocument>();
  readonly onStatus = this.statuses.event;
  /** The server has ended, and what it said no longer holds. */
  readonly onLoss = this.losses.event;
  /** The user asked about a profile or an assertion, or asked to solve a model that has a fault. */
  readonly onRunToShow = this.runsToShow.event;
  /** The user ran the lens that starts the simulator. */
  readonly onSimulate = this.simulations.event;
  /** A constant or the concept of the model with this URI was overridden or reset. */
  readonly onOverride = this.overrides.event;

  constructor(private readonly extension: vscode.Uri) {}

  /** One at a time, since two clients would register the same commands. */
  restart(): Promise<void> {
    return (this.restarting = this.restarting.then(() => this.stop()).then(() => this.start()));
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A client whose server has died refuses to stop, and has nothing left to stop.
    await client?.dispose().catch(() => undefined);
    this.losses.fire();
  }

  async command<Name extends keyof Commands>(
    command: Name,
    document: { uri: vscode.Uri },
    options?: Commands[Name]["argument"],
    token?: vscode.CancellationToken,
  ): Promise<Commands[Name]["result"]> {
    await this.restarting;
    if (!this.client?.isRunning()) {
      throw new Error('The SRML server is not running. Run "SRML: Restart the Server".');
    }
    const argument = { uri: document.uri.toString(), ...options };
    const result: unknown = await this.client.sendRequest(
      ExecuteCommandRequest.type,
      {
        command,
        arguments: [argument],
      },
      token,
    );
    this.announce(command, argument, result);
    return result as Commands[Name]["result"];
  }

  hideHints(document: vscode.TextDocument, isHidden: boolean): void {
    if (this.withoutHints.has(document) === isHidden) return;
    if (isHidden) this.withoutHints.add(document);
    else this.withoutHints.delete(document);
    const hints = this.client?.getFeature(InlayHintRequest.method).getProvider(document);
    hints?.onDidChangeInlayHints.fire();
  }

  /** Lenses and code actions send commands too, so what follows from one is decided in one place. */
  private announce(command: string, argument: Argument | undefined, result: unknown): void {
    if (!argument?.uri || argument.cached) return;
    const { uri, profile } = argument;
    if (command === "srml.setConstant" || command === "srml.setConcept") this.overrides.fire(uri);
    if (command !== "srml.solve") return;
    const hasFault = (result as Report | null)?.diagnostics.some((it) => FAULTS.includes(it.code));
    if (hasFault || profile) this.runsToShow.fire({ uri, profile });
  }

  private async start(): Promise<void> {
    try {
      const program = { command: await findProgram(this.extension), args: ["lsp"] };
      const client = (this.client = new LanguageClient("srml", "SRML", program, this.options()));
      client.registerFeature(wantsStatus);
      client.onNotification("srml/status", (status: Status) => this.statuses.fire(status));
      await client.start();
    } catch (error) {
      void this.offerHelp(messageOf(error));
    }
  }

  private options(): LanguageClientOptions {
    return {
      documentSelector: modelSelector(),
      outputChannel: this.log,
      traceOutputChannel: traceChannel(this.log),
      middleware: {
        provideCodeLenses: async (document, token, next) =>
          withViewerLenses(await next(document, token)),
        provideInlayHints: (document, range, token, next) =>
          this.withoutHints.has(document) ? [] : next(document, range, token),
        executeCommand: async (command, args, next) => {
          if (command === "srml.simulate") return this.simulations.fire(args[0] as Argument);
          if (command === "srml.view") return this.runsToShow.fire(args[0] as Argument);
          const result: unknown = await next(command, args);
          this.announce(command, args[0] as Argument | undefined, result);
          return result;
        },
      },
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          this.losses.fire();
          void this.offerHelp("The SRML server stopped unexpectedly. Your files are not affected.");
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
    };
  }

  private async offerHelp(message: string): Promise<void> {
    const actions: Record<string, () => unknown> = {
      Restart: () => this.restart(),
      "Open Settings": () =>
        vscode.commands.executeCommand("workbench.action.openSettings", "srml.server.path"),
      "Show Log": () => this.log.show(),
    };
    const picked = await vscode.window.showErrorMessage(message, ...Object.keys(actions));
    if (picked) await actions[picked]?.();
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const wantsStatus: StaticFeature = {
  fillClientCapabilities: (capabilities) => (capabilities.experimental = { srmlStatus: true }),
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

function withViewerLenses(lenses: vscode.CodeLens[] | null | undefined): vscode.CodeLens[] {
  return (lenses ?? []).flatMap((lens) => {
    const beside = (title: string, command: string): vscode.CodeLens =>
      new vscode.CodeLens(lens.range, { title, command, arguments: lens.command?.arguments });
    const run = beside("Show the run", "srml.showRun");
    switch ((lens as vscode.CodeLens & { data?: LensData }).data?.kind) {
      case "model":
        return [lens, run, beside("Try another concept", "srml.overrideConcept")];
      case "property":
        return [lens, run];
      case "start":
      case "test":
        return [lens];
      // These open a viewer themselves.
      case "assertion":
      case "fault":
      case "profile":
      case "simulator":
      case undefined:
        return [lens];
    }
  });
}
