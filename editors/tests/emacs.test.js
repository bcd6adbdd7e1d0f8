import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { EDITORS, PATIENCE_MS, Sandbox, SERVER } from "./support/common.js";
import { ADD } from "./support/programs.js";

// Batch mode has no command loop, so this runs the hook that eglot-ensure waits for, and asks for diagnostics.
const SESSION = `
(find-file "a.epcf")
(run-hooks 'post-command-hook)
(while (not (eglot-current-server)) (accept-process-output nil 0.1))
(while (not (flymake-diagnostics)) (accept-process-output nil 0.1) (flymake-start))
(princ (format "error on line %d\\n" (line-number-at-pos (flymake-diagnostic-beg (car (flymake-diagnostics))))))
(search-forward "add 5 1")
(let* ((range (list :start (eglot--pos-to-lsp-position (match-beginning 0)) :end (eglot--pos-to-lsp-position (point))))
       (server (eglot-current-server))
       (actions (jsonrpc-request server :textDocument/codeAction
                  (list :textDocument (eglot--TextDocumentIdentifier) :range range :context '(:diagnostics []))))
       (run (seq-find (lambda (action) (string-prefix-p "Run on EAM" (plist-get action :title))) actions))
       (command (plist-get run :command))
       (result (eglot-execute-command server (plist-get command :command) (plist-get command :arguments))))
  (princ (format "%s in %s steps\\n" (plist-get result :value) (plist-get result :steps)))
  (comment-line 1)
  (princ (buffer-string))
  (eglot-shutdown server nil 30))
`;

test("the manual's recipe gives diagnostics, code actions and comments in Emacs", (t) => {
  const sandbox = new Sandbox();
  t.after(() => sandbox.remove());
  sandbox.putOnPath("epcf", SERVER);
  sandbox.write("a.epcf", `${ADD}succ succ\n`);
  const [, recipe] = /```elisp\n([^]*?)```/.exec(readFileSync(path.join(EDITORS, "..", "docs", "editors.md"), "utf8"));
  const script = sandbox.write("init.el", `(package-initialize)\n${recipe}${SESSION}`);
  const options = { cwd: sandbox.work, env: sandbox.env, encoding: "utf8", stdio: "pipe", timeout: PATIENCE_MS };
  const output = execFileSync("emacs", ["--batch", "--load", script], options);
  assert.match(output, /^error on line 9\n6 in 124 steps\n/);
  assert.match(output, /^-- add 5 1$/m);
});
