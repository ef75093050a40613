// Which program the extension runs, and with which budgets.

import * as fs from "node:fs";
import { test } from "node:test";
import { example } from "./scenarios.mjs";
import { VsCode } from "./vscode.mjs";

const folderOnPath = process.env.SRML_FOLDER;

test("an untrusted workspace sets neither the program nor the budgets", async (context) => {
  // If these counted, the server would be missing or the answer unknown.
  const settings = { "srml.server.path": "/no/such/srml", "srml.solve.timeoutSeconds": 1e-9 };
  const files = {
    "toggle.srml": example("toggle"),
    ".vscode/settings.json": JSON.stringify(settings),
  };
  const editor = await VsCode.start(files, { trustsEverything: false, folderOnPath });
  context.after(async () => (await editor.screenshot("untrusted"), editor.stop()));
  await editor.see(".statusbar-item", "Restricted Mode");
  await editor.open("toggle.srml");
  await editor.see(".statusbar-item", "Equilibrium exists");

  const [bundled] = fs.globSync(`${editor.home}/extensions/*/server/srml`);
  fs.rmSync(bundled);
  fs.writeFileSync(bundled, "#!/no/such/loader\n", { mode: 0o755 });
  await editor.palette("SRML: Restart the Server");
  await editor.see(".notification-list-item", /cannot run on this machine, so .*srml is used/);
  await editor.see(".statusbar-item", "Equilibrium exists");
});

test("the package with no program uses the one on PATH", async (context) => {
  const options = { vsix: process.env.VSIX_WITHOUT_PROGRAM, folderOnPath };
  const editor = await VsCode.start({ "toggle.srml": example("toggle") }, options);
  context.after(() => editor.stop());
  await editor.open("toggle.srml");
  await editor.see(".statusbar-item", "Equilibrium exists");
});
