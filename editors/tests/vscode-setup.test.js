// The .vsix without a server, in a workspace that is not trusted and that names a server of its own.
import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import * as path from "node:path";
import { eventually, SERVER } from "./support/common.js";
import { ILL_TYPED } from "./support/programs.js";
import { ERRORS, MESSAGES, STATUS, VsCode } from "./support/vscode.js";

const code = new VsCode({ bundled: false, trusted: false });
const mark = path.join(code.sandbox.root, "own-server-ran");
const ownServer = code.sandbox.write("own-server", `#!/bin/sh\ntouch "${mark}"\nexec "${SERVER}" "$@"\n`, 0o755);
code.sandbox.write(".vscode/settings.json", JSON.stringify({ "epcf.server.path": ownServer }));

code.test("a missing server: the message says how to get it, and Try Again finds it", async () => {
  await code.shows(STATUS, /Restricted Mode/);
  await code.open("A.EPCF", ILL_TYPED);
  await code.shows(MESSAGES, /not found.*cargo install --locked --path server/);
  await code.screenshot("vscode-missing-server");
  symlinkSync(SERVER, path.join(code.sandbox.folder("home/.cargo/bin"), "epcf"));
  await code.page.getByRole("button", { name: "Try Again" }).click();
  await code.counts(ERRORS, 1);
});

code.test("a wrong server.path starts no other binary, nor does a relative one reach into the workspace", async () => {
  await code.open("b.epcf", ILL_TYPED);
  await code.configure({ "epcf.server.path": "./own-server" });
  await code.shows(MESSAGES, /epcf\.server\.path is "\.\/own-server", which is not a program/);
  await code.counts(ERRORS, 0);
  code.sandbox.putOnPath("epcf-on-path", SERVER);
  await code.configure({ "epcf.server.path": "epcf-on-path" });
  await code.counts(ERRORS, 1);
});

code.test("the workspace chooses the server only once it is trusted", async () => {
  assert.ok(!existsSync(mark));
  await code.trust();
  await code.open("c.epcf", ILL_TYPED);
  await eventually(() => assert.ok(existsSync(mark)));
  await code.counts(ERRORS, 1);
});
