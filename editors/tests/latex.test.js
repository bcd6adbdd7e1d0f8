// The LaTeX of `epcf trace` and `epcf derive`, through pdflatex. The first pages go to editors/.screenshots.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import * as path from "node:path";
import { after, test } from "node:test";
import { Sandbox, screenshotPath } from "./support/common.js";
import { ADD, AWKWARD, COURSE, MACHINES, shown } from "./support/shown.js";

const sandbox = new Sandbox();
after(() => sandbox.remove());

const TRACES = ["eam", "cbn", "secd"].map((engine) => `trace --engine ${engine}`);
const DERIVATIONS = ["type", "machine-type", "epcf", "pcf"].map((judgement) => `derive --judgement ${judgement}`);
const SUBSTITUTION = { name: "closure.epcf", text: "let id = λx. x in id (λx. succ y ⟨y ← 0⟩)\n" };
const WRONG = { name: "wrong.epcf", text: "λf. f (succ (λx. x))\n" };
const ENDLESS = { name: "endless.epcf", text: "fix (λf x. f (x + x)) 1\n" };

for (const [file, commands, words] of [
  [ADD, [...TRACES, ...DERIVATIONS], /add/],
  [AWKWARD, [...TRACES, ...DERIVATIONS], /my.?id/],
  [COURSE, ["trace --engine cbv", "derive"], /100 ?%/],
  [MACHINES, ["trace", "derive"], /Succ1/],
  [SUBSTITUTION, ["derive"], /let/],
  [WRONG, ["derive"], /fails/],
  [ENDLESS, ["trace --engine cbn --max-steps 30", "derive --judgement epcf --max-steps 5000"], /stop/],
]) {
  for (const command of commands) {
    test(`${command} ${file.name} compiles and fits the page`, () => {
      sandbox.write("shown.tex", shown(sandbox, file, `${command} --format latex`));
      const options = { cwd: sandbox.work, encoding: "utf8", env: sandbox.env };
      const { status, stdout } = spawnSync("pdflatex", ["-no-shell-escape", "-halt-on-error", "-interaction=nonstopmode", "shown.tex"], options);
      const picture = screenshotPath(`latex-${file.name}-${command}`);
      assert.equal(status, 0, stdout.slice(-1500));
      mkdirSync(path.dirname(picture), { recursive: true });
      execFileSync("pdftoppm", ["-png", "-singlefile", "-r", "80", "shown.pdf", picture.replace(/\.png$/, "")], options);
      assert.deepEqual(stdout.match(/^(Overfull|Missing character).*/gm), null);
      assert.match(execFileSync("pdftotext", ["shown.pdf", "-"], options), words);
    });
  }
}
