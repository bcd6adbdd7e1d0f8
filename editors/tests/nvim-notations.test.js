import { test } from "node:test";
import { openNeovim } from "./support/nvim.js";
import { ADD, AMBIGUOUS, IMT, MACHINE, ROSARIO } from "./support/programs.js";

test("an .eam file, with its extension in capitals", async (t) => {
  const nvim = await openNeovim(t, "A.EAM", MACHINE, { value: /Succ1 @ \[41\] += 42/ });
  nvim.type("G:.Epcf run\n");
  await nvim.shows(/runs to 42 in 3 steps/);
  nvim.type("gcc");
  await nvim.shows(/^-- Succ1 @/m);
});

test("the comment sign is the notation's", async (t) => {
  for (const [name, text, value, notation, sign] of [
    ["a.pcf", IMT, /= 4/, "imt", "//"],
    ["A.FD4", ROSARIO, /= 42/, "rosario", "#"],
    ["A.PCF", ADD, /= 6/, "epcf", "--"],
  ]) {
    const nvim = await openNeovim(t, name, text, { value });
    nvim.type(`:let &statusline = "notation=%{v:lua.require'epcf'.notation() ?? ''}"\n`);
    await nvim.shows(new RegExp(`notation=${notation}`));
    nvim.type("2Ggcc");
    await nvim.shows(new RegExp(`^\\W*${sign} ${text.split("\n")[1].slice(0, 5)}`, "m"));
  }
});

test("a chosen notation outlasts a restart, until it is undone", async (t) => {
  const nvim = await openNeovim(t, "a.pcf", AMBIGUOUS, { value: /1 - 2 += 0/ });
  nvim.type(":Epcf notation imt\n");
  await nvim.shows(/the notation is imt/);
  await nvim.shows(/1 - 2 += -1/);
  nvim.type(":Epcf restart\n$r3");
  await nvim.shows(/1 - 3 += -2/);
  nvim.type(":write | edit\n$r4");
  await nvim.shows(/1 - 4 += -3/);
  nvim.type(":Epcf notation auto\n");
  await nvim.shows(/the notation is epcf/);
  await nvim.shows(/1 - 4 += 0/);
});
