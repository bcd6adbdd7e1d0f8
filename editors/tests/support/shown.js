// The files whose traces and derivations are tested as pages and as LaTeX.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { SERVER } from "./common.js";

export const ADD = {
  name: "add.epcf",
  text: `-- Addition, by recursion on y.
add = fix (λf x y.
  ifz(y, x, f (succ x) (pred y)))
add 5 1
`,
};

export const AWKWARD = {
  name: "awkward.epcf",
  text: `-- </script></template><b id="injected"> 50% of λ_ & \\end{document}
my_id' = λx_1 Ω₁'₂ é加. succ x_1
my_id' 1 2 3
`,
};

export const COURSE = { name: "printing.fd4", text: 'let result = print "</script> 100% $_#&{~^é加 " (1 + 1)\n' };

export const MACHINES = {
  name: "succ.eam",
  text: `Succ1 = ⟨(∅), Load 0; 0 ← Succ(0); Call 0, []⟩
Succ2 = ⟨(∅, ∅), Load(0, 1); 1 ← App(0, 1); 1 ← App(0, 1); Call 1, [Succ1]⟩
Succ2 @ [1]
`,
};

/** What `epcf COMMAND FILE` prints. A run without a value has a trace too, with the exit status 1. */
export function shown(sandbox, { name, text }, command) {
  const run = spawnSync(SERVER, [...command.split(" "), sandbox.write(name, text)], { encoding: "utf8", maxBuffer: 1 << 28 });
  assert.ok((run.status === 0 || run.status === 1) && run.stdout !== "", run.stderr);
  return run.stdout;
}
