// The user's own settings name a server inside the workspace, which is not trusted at first.
import { SERVER } from "./support/common.js";
import { ILL_TYPED } from "./support/programs.js";
import { ERRORS, MESSAGES, VsCode } from "./support/vscode.js";

const code = new VsCode({ bundled: false, trusted: false });
code.sandbox.write("own-server", `#!/bin/sh\nexec "${SERVER}" "$@"\n`, 0o755);

code.test("a relative server.path starts to work when the workspace is trusted", async () => {
  await code.open("a.epcf", ILL_TYPED);
  await code.configure({ "epcf.server.path": "./own-server" });
  await code.shows(MESSAGES, /which is not a program/);
  await code.trust();
  await code.open("b.epcf", ILL_TYPED);
  await code.counts(ERRORS, 1);
});
