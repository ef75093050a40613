// The Testing view: the tests of the workspace's models, and running them.

import * as vscode from "vscode";
import { isModel } from "./documents";
import { TYPING_PAUSE_MS } from "./panel";
import type { AssertionResult, Report } from "./protocol";
import { messageOf, type Server } from "./server";

const MODELS = "**/*.{srml,rml}";

export function showTests(server: Server): vscode.Disposable {
  const controller = vscode.tests.createTestController("srml", "SRML");
  const timers = new Map<string, NodeJS.Timeout>();
  const list = (uri: vscode.Uri): Promise<void> => listTests(controller, server, uri);
  const listSoon = (uri: vscode.Uri): void => {
    clearTimeout(timers.get(uri.toString()));
    timers.set(
      uri.toString(),
      setTimeout(() => void list(uri), TYPING_PAUSE_MS),
    );
  };
  const follow = (document: vscode.TextDocument): void => {
    if (isModel(document)) listSoon(document.uri);
  };
  const invalidate = (uri: string): void => {
    const file = controller.items.get(uri);
    if (file) controller.invalidateTestResults(file);
  };
  controller.resolveHandler = controller.refreshHandler = async () => {
    for (const uri of await vscode.workspace.findFiles(MODELS)) await list(uri);
  };
  controller.createRunProfile("Run", vscode.TestRunProfileKind.Run, (request, token) =>
    runTests(controller, server, request, token),
  );
  vscode.workspace.textDocuments.forEach(follow);
  const watcher = vscode.workspace.createFileSystemWatcher(MODELS);
  return vscode.Disposable.from(
    { dispose: () => timers.forEach(clearTimeout) },
    controller,
    watcher,
    watcher.onDidCreate(listSoon),
    watcher.onDidChange(listSoon),
    watcher.onDidDelete(listSoon),
    vscode.workspace.onDidOpenTextDocument(follow),
    vscode.workspace.onDidCloseTextDocument(follow),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length === 0) return;
      invalidate(document.uri.toString());
      follow(document);
    }),
    server.onOverride(invalidate),
  );
}

/** A file that has no tests, or cannot be read, leaves the view. */
async function listTests(
  controller: vscode.TestController,
  server: Server,
  uri: vscode.Uri,
): Promise<void> {
  const id = uri.toString();
  const read = async (): Promise<string> =>
    vscode.workspace.textDocuments.find((it) => it.uri.toString() === id)?.getText() ??
    new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
  const tests = await read()
    .then((text) =>
      text.includes("test") ? server.command("srml.listTests", { uri }, { text }) : [],
    )
    .catch(() => []);
  if (tests.length === 0) return controller.items.delete(id);
  const file =
    controller.items.get(id) ??
    controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri);
  controller.items.add(file);
  // A name that is given twice is an error in the model, and must not be one in the view.
  const lines = new Map(tests.map(({ name, line }) => [name, line]));
  file.children.replace(
    [...lines].map(([name, line]) => {
      const item = file.children.get(name) ?? controller.createTestItem(name, name, uri);
      item.range = new vscode.Range(line, 0, line, 0);
      return item;
    }),
  );
}

function childrenOf(items: vscode.TestItemCollection): vscode.TestItem[] {
  const children: vscode.TestItem[] = [];
  items.forEach((item) => children.push(item));
  return children;
}

async function runTests(
  controller: vscode.TestController,
  server: Server,
  request: vscode.TestRunRequest,
  token: vscode.CancellationToken,
): Promise<void> {
  const run = controller.createTestRun(request);
  const isIn = (items: readonly vscode.TestItem[], test: vscode.TestItem): boolean =>
    items.some((it) => it === test || it === test.parent);
  const isChosen = (test: vscode.TestItem): boolean =>
    (!request.include || isIn(request.include, test)) && !isIn(request.exclude ?? [], test);
  for (const { uri, children } of childrenOf(controller.items)) {
    const tests = childrenOf(children).filter(isChosen);
    if (!uri || tests.length === 0 || token.isCancellationRequested) continue;
    tests.forEach((test) => run.started(test));
    const cancelling = token.onCancellationRequested(
      () => void server.command("srml.cancel", { uri }).catch(() => undefined),
    );
    try {
      const document = await vscode.workspace.openTextDocument(uri);
      const report = await server.command("srml.test", document, {
        only: tests.map((it) => it.id),
      });
      tests.forEach((test) => record(run, test, uri, report, token.isCancellationRequested));
    } catch (error) {
      tests.forEach((test) => run.errored(test, new vscode.TestMessage(messageOf(error))));
    }
    cancelling.dispose();
  }
  run.end();
}

/** A test passes only if each of its assertions is known to hold. */
function record(
  run: vscode.TestRun,
  test: vscode.TestItem,
  uri: vscode.Uri,
  report: Report,
  isCancelled: boolean,
): void {
  const results = report.tests?.filter((it) => it.test === test.id);
  const others = results?.filter((it) => it.answer !== "yes") ?? [];
  const messages = others.map((result) => {
    const message = new vscode.TestMessage(describe(result));
    message.location = new vscode.Location(uri, new vscode.Position(result.line - 1, 0));
    return message;
  });
  if (others.some((it) => it.answer === "no")) return run.failed(test, messages);
  if (isCancelled) return run.skipped(test);
  if (others.length > 0) return run.errored(test, messages);
  if (results?.length) return run.passed(test);
  const error = report.diagnostics.find((it) => it.severity === "error");
  run.errored(test, new vscode.TestMessage(error?.message ?? "No assertion was decided."));
}

function describe({ text, bindings, answer, reason, found }: AssertionResult): string {
  const instance = Object.entries(bindings).map(([name, value]) => `${name} = ${value}`);
  const verdict = { yes: "holds", no: "fails", unknown: "is unknown", error: "has an error" }[
    answer
  ];
  const which = instance.length > 0 ? ` for ${instance.join(", ")}` : "";
  return `The assertion ${verdict}${which}. ${found ?? reason ?? ""}\n${text}`;
}
