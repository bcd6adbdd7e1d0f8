// Drives a real Neovim in a terminal: keys go in through tmux, and tests read the screen.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import * as path from "node:path";
import { BUDGET, EDITORS, eventually, launchChromium, required, Sandbox, screenshotPath, SERVER } from "./common.js";

const COLUMNS = 140;
const ROWS = 36;

export class Terminal {
  constructor(sandbox, command) {
    this.sandbox = sandbox;
    this.tmux("new-session", "-d", "-x", `${COLUMNS}`, "-y", `${ROWS}`, "-c", sandbox.work, "env", "COLORTERM=truecolor", ...command);
  }

  #arguments(words) {
    return ["-u", "-f", "/dev/null", "-S", path.join(this.sandbox.root, "tmux"), ...words];
  }

  tmux(...words) {
    return execFileSync("tmux", this.#arguments(words), { env: this.sandbox.env, encoding: "utf8", stdio: "pipe" });
  }

  get running() {
    return spawnSync("tmux", this.#arguments(["has-session"])).status === 0;
  }

  /** Types text. A line break is the Enter key. */
  type(text) {
    this.tmux("send-keys", "-l", "--", text.replaceAll("\n", "\r"));
  }

  /** Presses keys, by tmux's names. */
  press(...keys) {
    this.tmux("send-keys", ...keys);
  }

  screen() {
    return this.tmux("capture-pane", "-p");
  }

  shows(pattern, wanted = true) {
    return eventually(() => {
      const screen = this.screen();
      assert.ok(pattern.test(screen) === wanted, `${wanted ? "No" : "Still"} ${pattern} on the screen:\n${screen.replace(/^~\n/gm, "")}`);
    });
  }

  lacks(pattern) {
    return this.shows(pattern, false);
  }

  /** Replays the screen, colours and all, in a terminal emulator that Chromium can photograph. */
  async screenshot(name) {
    const text = this.tmux("capture-pane", "-p", "-e", "-N").replace(/\n$/, "");
    const resolve = createRequire(import.meta.url).resolve;
    const browser = await launchChromium();
    try {
      const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
      await page.addStyleTag({ path: resolve("@xterm/xterm/css/xterm.css") });
      await page.addScriptTag({ path: resolve("@xterm/xterm") });
      await page.evaluate(
        async ([text, cols, rows]) => {
          const terminal = new window.Terminal({ cols, rows, convertEol: true, fontFamily: "DejaVu Sans Mono", fontSize: 14 });
          terminal.open(document.body);
          await new Promise((done) => terminal.write(`\x1b[?25l${text}`, done));
          await new Promise(requestAnimationFrame);
        },
        [text, COLUMNS, ROWS],
      );
      await page.locator(".xterm-screen").screenshot({ path: screenshotPath(name) });
    } finally {
      await browser.close();
    }
  }

  async close() {
    if (this.running) {
      this.press("C-\\", "C-n");
      this.type(":qa!\n");
      try {
        await eventually(() => assert.ok(!this.running, "Neovim did not quit"));
      } finally {
        spawnSync("tmux", this.#arguments(["kill-server"]));
      }
    }
  }
}

/**
 * Opens a file in a Neovim that has the plugin installed as a package, as the manual says, and nothing else.
 * `init` is the user's init.lua. With `server: false` there is no epcf on the PATH.
 * `value` is an inlay hint to wait for, which shows that the server has read the file.
 */
export async function openNeovim(test, name, text, { server = true, init, value = /^~$/m } = {}) {
  const sandbox = new Sandbox();
  if (server) {
    sandbox.putOnPath("epcf", SERVER);
  }
  symlinkSync(path.join(EDITORS, "nvim"), path.join(sandbox.folder("home/.local/share/nvim/site/pack/epcf/start"), "epcf"));
  const patient = `require('epcf').setup({ budget = vim.json.decode('${JSON.stringify(BUDGET)}') })`;
  sandbox.write("../home/.config/nvim/init.lua", `vim.o.termguicolors = true\nvim.o.winborder = 'rounded'\n${init ?? patient}\n`);
  const file = sandbox.write(name, text);
  const nvim = new Terminal(sandbox, [required("EPCF_TEST_NVIM"), name]);
  test.after(async () => {
    await nvim.close();
    sandbox.remove();
  });
  await nvim.shows(value);
  return Object.assign(nvim, { file });
}
