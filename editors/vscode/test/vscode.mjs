// Real VS Code, as code-server in Chromium, with the built .vsix installed.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as net from "node:net";
import * as os from "node:os";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);
/** None of these changes what a key does in the editor, so the tests type as a new user does. */
const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "git.blame.statusBarItem.enabled": false,
  "git.openRepositoryInParentFolders": "never",
  "editor.minimap.enabled": false,
  "workbench.editor.useModal": "off",
};
const BROWSER_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];
const PICKER = ".quick-input-list";
const EXPLORER = ".explorer-folders-view";
/** A tab loses its dot when a save begins, but the Explorer's badge stays until the file is written. */
const UNSAVED = '.activitybar [aria-label*="unsaved"]';

export async function succeedsWithin(milliseconds, attempt) {
  for (const deadline = Date.now() + milliseconds; Date.now() < deadline; await sleep(100)) {
    if (await attempt()) return true;
  }
  return false;
}

export async function eventually(what, attempt) {
  assert.ok(await succeedsWithin(PATIENCE_MS, attempt), `gave up waiting for ${what}`);
}

async function freePort() {
  const probe = net.createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  probe.close();
  return port;
}

export class VsCode {
  /** `files` maps names in the workspace to their content. */
  static async start(files, options = {}) {
    const editor = new VsCode();
    editor.files = files;
    editor.home = fs.mkdtempSync(path.join(os.tmpdir(), "srml-vscode-"));
    try {
      await editor.launch(options);
    } catch (error) {
      await editor.stop();
      throw error;
    }
    return editor;
  }

  async launch({ trustsEverything = true, vsix = process.env.VSIX, folderOnPath }) {
    this.writeFiles();
    this.commitFiles();
    fs.mkdirSync(`${this.home}/data/User`, { recursive: true });
    fs.writeFileSync(`${this.home}/data/User/settings.json`, JSON.stringify(SETTINGS));
    const PATH = [folderOnPath, process.env.PATH].filter(Boolean).join(path.delimiter);
    // Extensions get the PATH of a login shell.
    fs.writeFileSync(`${this.home}/.profile`, `export PATH='${PATH}'\n`);
    const env = { PATH, HOME: this.home, SHELL: "/bin/sh", EXTENSIONS_GALLERY: "{}" };
    const command = [
      process.env.CODE_SERVER,
      "--user-data-dir",
      `${this.home}/data`,
      "--extensions-dir",
      `${this.home}/extensions`,
    ];
    execFileSync(process.execPath, [...command, "--install-extension", vsix], { env });

    const address = `127.0.0.1:${await freePort()}`;
    const off = [
      "telemetry",
      "update-check",
      "getting-started-override",
      "proxy",
      ...(trustsEverything ? ["workspace-trust"] : []),
    ];
    const flags = ["--bind-addr", address, "--auth", "none", ...off.map((it) => `--disable-${it}`)];
    this.process = spawn(process.execPath, [...command, ...flags], {
      env,
      stdio: "ignore",
      detached: true,
    });
    await eventually("code-server", () => fetch(`http://${address}/healthz`).catch(() => false));

    const executablePath = execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
    this.browser = await chromium.launch({ executablePath, args: BROWSER_FLAGS });
    this.page = await this.browser.newPage({ viewport: { width: 1500, height: 940 } });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`http://${address}/?folder=${this.file("")}`);
    this.viewer = this.page
      .frameLocator("iframe.webview.ready:visible")
      .frameLocator("#active-frame");
  }

  async stop() {
    try {
      await this.browser?.close();
    } finally {
      if (this.process) process.kill(-this.process.pid, "SIGKILL");
      fs.rmSync(this.home, { recursive: true, maxRetries: 5 });
    }
  }

  writeFiles() {
    for (const [name, content] of Object.entries(this.files)) {
      fs.mkdirSync(path.dirname(this.file(name)), { recursive: true });
      fs.writeFileSync(this.file(name), content);
    }
  }

  /** The workspace is a repository, so that a file has an earlier version to compare with. */
  commitFiles() {
    const options = { cwd: this.file(""), env: { PATH: process.env.PATH, HOME: this.home } };
    const author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
    for (const command of ["init --quiet", "add .", "commit --quiet --message Models"])
      execFileSync("git", [...author, ...command.split(" ")], options);
  }

  /** Closes every editor and restores the files. It declines if closing would open a dialog. */
  async tidy() {
    if (await this.page.locator(".tab.dirty, .monaco-dialog-box").count()) return false;
    await this.palette("View: Close All Editor Groups");
    // An edit that comes after a save, such as a late indentation, opens that dialog all the same.
    const hasNoTabs = async () => !(await this.page.locator(".tabs-container .tab").count());
    if (!(await succeedsWithin(10_000, hasNoTabs))) return false;
    this.writeFiles();
    return true;
  }

  /** What the extension has written to its channel of the Output panel. */
  log() {
    const folder = `${this.home}/data/logs`;
    return fs
      .readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith("SRML.log"))
      .map((name) => fs.readFileSync(path.join(folder, name), "utf8"))
      .join("");
  }

  file(name) {
    return path.join(this.home, "models", name);
  }

  /** Sets the workspace's settings through the editor, which does not watch files here. */
  async configure(settings) {
    const { keyboard } = this.page;
    await this.palette("Preferences: Open Workspace Settings (JSON)");
    await this.see(".editor-group-container.active .view-line", "{");
    await keyboard.press("Control+a");
    await keyboard.insertText(JSON.stringify(settings));
    await this.save();
    await this.see(".tab.active:not(.dirty)", "settings.json");
    await this.palette("View: Close Editor");
  }

  /** Saves the active file, which must have been edited, and waits until the file is written. */
  async save() {
    await this.see(UNSAVED);
    assert.ok(await this.saves(PATIENCE_MS), "gave up waiting for the save");
  }

  /** Presses the key that saves, and says whether all is written in time. */
  async saves(milliseconds = 5000) {
    await this.page.keyboard.press("Control+s");
    return succeedsWithin(milliseconds, async () => !(await this.page.locator(UNSAVED).count()));
  }

  /** Presses one of the viewer's buttons for exporting, and gives the text of the file. */
  async export(format, label = `Export ${format.toUpperCase()}`) {
    await this.viewer.getByText(label).click();
    return this.saveExport(format);
  }

  /** Accepts the name that the dialog suggests, and gives the text of the file. */
  async saveExport(format) {
    const field = this.page.locator(".quick-input-box input");
    // A closed dialog keeps its last value, and a new one shows the folder before the file's name.
    await field.waitFor();
    let file;
    await eventually("the dialog", async () => (file = await field.inputValue()).endsWith(format));
    await this.page.locator(".quick-input-widget").getByText("OK").click();
    const read = () => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "");
    await eventually("the file", () => /^(}|.*<\/svg>|\\end\{tabular\})\n$/m.test(read()));
    await field.waitFor({ state: "hidden" });
    const text = read();
    // A second export would ask whether to overwrite it.
    fs.rmSync(file);
    if (process.env.SCREENSHOTS)
      fs.writeFileSync(path.join(process.env.SCREENSHOTS, path.basename(file)), text);
    return text;
  }

  async theme(name, marker) {
    await this.palette("Preferences: Color Theme");
    await this.page.getByPlaceholder("Select Color Theme").waitFor();
    await this.page.locator(".quick-input-box input").fill(name);
    await this.pick(name);
    await this.see(`.monaco-workbench.${marker}`);
  }

  /** The ids of the language servers that this instance has started. */
  servers() {
    const isOurs = (id) => {
      try {
        const [program, command] = fs.readFileSync(`/proc/${id}/cmdline`, "utf8").split("\0");
        return program.startsWith(this.home) && command === "lsp";
      } catch {
        return false;
      }
    };
    return fs.readdirSync("/proc").filter(isOurs).map(Number);
  }

  see(selector, hasText) {
    return this.page.locator(selector, { hasText }).first().waitFor();
  }

  seeInViewer(selector, hasText) {
    return this.viewer.locator(selector, { hasText }).first().waitFor();
  }

  /**
   * Sends a mouse event to a row of a list, and says whether the row was there. A string is the
   * row's whole label, and a pattern is sought in all its text. A redraw gives a row's element to
   * another item, so a click that came later than the search could land on the wrong one.
   */
  sendToRow(list, wanted, type) {
    const send = (body, [list, wanted, type]) => {
      const isWanted = (row) =>
        typeof wanted === "string"
          ? row.querySelector(".label-name")?.textContent === wanted
          : wanted.test(row.textContent);
      const rows = [...body.querySelectorAll(`${list} .monaco-list-row`)];
      const row = rows.find((it) => it.checkVisibility() && isWanted(it));
      if (!row) return false;
      const { MouseEvent } = body.ownerDocument.defaultView;
      const detail = type === "dblclick" ? 2 : 1;
      row
        .querySelector(".label-name")
        .dispatchEvent(new MouseEvent(type, { bubbles: true, detail }));
      return true;
    };
    return this.page.locator("body").evaluate(send, [list, wanted, type]);
  }

  /** Picks from the list that is open at the top of the window. */
  pick(wanted) {
    return eventually(`the row ${wanted}`, () => this.sendToRow(PICKER, wanted, "click"));
  }

  palette(command) {
    // An open palette never gains a command that becomes available later, so it is opened again.
    return eventually(`the command ${command}`, () => this.runIfOffered(command));
  }

  /** Opens the palette once, and says whether it had the command. */
  async runIfOffered(command) {
    await this.page.locator(".part.statusbar").click({ position: { x: 900, y: 8 } });
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${command}`);
    return succeedsWithin(5000, () => this.sendToRow(PICKER, command, "click"));
  }

  async open(name) {
    await eventually(`the file ${name}`, () => this.sendToRow(EXPLORER, name, "dblclick"));
    await this.see(".tab.active", name);
    await this.see(".view-line", this.files[name] ? "module" : undefined);
  }

  /** Scrolling may have left a line half under the editor's edge, where it takes no click. */
  async clickInModel() {
    const lines = this.page.locator(".view-line");
    await lines.first().waitFor();
    // The lines are found and measured in one go, since a redraw replaces them.
    const index = await this.page.locator("body").evaluate((body) => {
      const all = [...body.querySelectorAll(".view-line")];
      if (all.length === 0) return 0;
      const edge = all[0].closest(".monaco-editor").getBoundingClientRect();
      const isClear = ({ top, bottom }) => top > edge.top + 6 && bottom < edge.bottom;
      const isAtTop = all[0].offsetTop === 0 && all[0].getBoundingClientRect().top >= edge.top;
      return isAtTop ? 0 : all.findIndex((it) => isClear(it.getBoundingClientRect()));
    });
    await lines.nth(Math.max(0, index)).click({ position: { x: 2, y: 5 } });
  }

  async lens(title, index = 0) {
    await this.clickInModel();
    await this.page.locator(".codelens-decoration a", { hasText: title }).nth(index).click();
  }

  /** Applies the first action at the cursor. VS Code drops the request if its own search starts anew. */
  async codeAction(title) {
    const { keyboard } = this.page;
    const action = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await eventually("the menu of actions", async () => {
      await keyboard.press("Control+.");
      return succeedsWithin(3000, () => action.isVisible());
    });
    await keyboard.press("Enter");
  }

  /** Selects the first occurrence of some text in the model. */
  async select(text) {
    const { keyboard } = this.page;
    await this.clickInModel();
    await keyboard.press("Control+f");
    const field = this.page.locator(".find-widget.visible .find-part textarea");
    // The same search as last time would not move the selection.
    await field.fill("");
    await field.fill(text);
    await this.see(".find-widget .matchesCount", /^1 of/);
    // A notification takes the first Escape, and typing would then go into the search.
    await eventually("the search to close", async () => {
      await keyboard.press("Escape");
      return !(await field.count());
    });
  }

  async replace(old, typed) {
    await this.select(old);
    await this.page.keyboard.insertText(typed);
    await this.page.keyboard.press("Escape");
  }

  async screenshotInEveryTheme(name) {
    if (!process.env.SCREENSHOTS) return;
    await this.palette("View: Toggle Primary Side Bar Visibility");
    for (const [id, marker] of [
      ["Dark Modern", "vs-dark"],
      ["Dark High Contrast", "hc-black"],
      ["Light Modern", "vs"],
    ]) {
      await this.theme(id, marker);
      await this.screenshot(`${name}-${marker}`);
    }
    await this.palette("View: Toggle Primary Side Bar Visibility");
  }

  /** What is on the screen, in words, since a log is often all that is left of a failure. */
  async describe() {
    const parts = {
      tabs: ".tabs-container .tab",
      lenses: ".codelens-decoration",
      "status bar": ".statusbar-item",
      notifications: ".notification-list-item",
      dialogs: ".monaco-dialog-box, .quick-input-widget, .action-widget",
    };
    const lines = Object.entries(parts).map(async ([name, selector]) => {
      const texts = await this.page.locator(selector).filter({ visible: true }).allInnerTexts();
      return `${name}: ${texts.join(" | ").replace(/\s+/g, " ")}`;
    });
    return (await Promise.all(lines)).join("\n");
  }

  /** Only when SCREENSHOTS names a folder. */
  async screenshot(name) {
    if (!process.env.SCREENSHOTS) return;
    await this.page.mouse.move(900, 930);
    await sleep(800);
    await this.page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
  }
}

/**
 * Lends VS Code to one test after another. Starting it is slow, so an instance is used again, but
 * only after a test that passed and left it tidy. Any other may have left a dialog or a setting.
 */
export class Lender {
  constructor(files) {
    this.files = files;
  }

  async lend(use) {
    this.editor ??= await VsCode.start(this.files);
    let isReusable = false;
    try {
      await use(this.editor);
      isReusable = await this.editor.tidy();
    } finally {
      if (!isReusable) await this.stop();
    }
  }

  async stop() {
    const editor = this.editor;
    this.editor = undefined;
    await editor?.stop();
  }
}
