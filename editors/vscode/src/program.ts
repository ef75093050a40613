// Finding the `srml` program.

import { execFile } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as vscode from "vscode";
import { candidatesFor } from "./programPaths";

/** The setting, else the bundled program, else PATH. Throws a message for the user. */
export async function findProgram(extension: vscode.Uri): Promise<string> {
  const configured = configuredPath();
  if (configured) {
    const found = find(configured);
    if (found) return found;
    throw new Error(
      `The setting srml.server.path names "${configured}", which is not a program. Correct it, or clear it to use the bundled server.`,
    );
  }
  const bundled = find(vscode.Uri.joinPath(extension, "server", "srml").fsPath);
  const hasBundled = fs.existsSync(vscode.Uri.joinPath(extension, "server").fsPath);
  if (bundled && (await runs(bundled))) return bundled;
  const problem = hasBundled
    ? "The srml program in this extension cannot run on this machine"
    : "This build of the extension has no srml program of its own";
  const onPath = find("srml");
  if (!onPath) {
    throw new Error(
      `${problem}, and there is none on PATH. Install one, or name it in the setting srml.server.path.`,
    );
  }
  if (hasBundled) void vscode.window.showInformationMessage(`${problem}, so ${onPath} is used.`);
  return onPath;
}

/** A program for another processor or another C library is there, and fails only when it is started. */
function runs(program: string): Promise<boolean> {
  return new Promise((resolve) => {
    try {
      execFile(program, ["--version"], (error) => resolve(!error));
    } catch {
      resolve(false);
    }
  });
}

function configuredPath(): string | undefined {
  // VS Code withholds an untrusted workspace's value, since the manifest marks it as restricted.
  return vscode.workspace.getConfiguration("srml").get<string>("server.path")?.trim();
}

function find(name: string): string | undefined {
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return candidatesFor(name, {
    isWindows: process.platform === "win32",
    home: os.homedir(),
    searchPath: process.env.PATH ?? "",
    folders: folders.map((folder) => folder.uri.fsPath),
  }).find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
