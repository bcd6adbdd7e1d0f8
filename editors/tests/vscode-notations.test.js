import { ADD, AMBIGUOUS, IMT, MACHINE, ROSARIO } from "./support/programs.js";
import { LINES, MESSAGES, STATUS, VsCode } from "./support/vscode.js";

const code = new VsCode();

code.test("an .eam file, with its extension in capitals", async () => {
  await code.open("MACHINE.EAM", MACHINE, /Succ1 @ \[41\] *= 42/);
  await code.select(2, 1, 12);
  await code.command("EPCF: Run on EAM");
  await code.shows(MESSAGES, /runs to 42 in 3 steps/);
  await code.press("Control+/");
  await code.shows(LINES, /^-- Succ1 @/m);
});

code.test("a string that looks like a link stays text in a message", async () => {
  await code.open("link.fd4", 'let r : Nat = 1 + (print "[a](command:b)" 1)\n', /= 2/);
  await code.select(1, 20, 24);
  await code.command("EPCF: Run on EAM");
  await code.shows(MESSAGES, /"\[a\]\u200b\(command:b\)"/);
  await code.counts(`${MESSAGES} a`, 0);
});

code.test("the status bar and the comment sign follow the notation", async () => {
  for (const [name, text, value, notation, sign] of [
    ["half.pcf", IMT, /= 4/, "imt", "//"],
    ["DOUBLE.FD4", ROSARIO, /= 42/, "rosario", "#"],
    ["ADD.PCF", ADD, /= 6/, "epcf", "--"],
  ]) {
    const file = await code.open(name, text, value);
    await code.shows(STATUS, new RegExp(`Notation: ${notation}`));
    await code.screenshot(`vscode-${notation}`);
    await code.select(2, 1);
    await code.press("Control+/");
    await code.saved(file, text.replace("\n", `\n${sign} `));
  }
});

code.test("a chosen notation outlasts a restart, until it is undone", async () => {
  await code.open("minus.pcf", AMBIGUOUS, /1 - 2 *= 0/);
  await code.page.locator(STATUS).getByText("Notation: epcf").click();
  await code.pick("imt");
  await code.shows(STATUS, /Notation: imt/);
  await code.shows(LINES, /1 - 2 *= -1/);
  await code.command("EPCF: Restart Server");
  await code.command("View: Focus Active Editor Group");
  await code.select(1, 5, 1);
  await code.type("3");
  await code.shows(LINES, /1 - 3 *= -2/);
  await code.command("EPCF: Choose Notation…");
  await code.pick("auto");
  await code.shows(LINES, /1 - 3 *= 0/);
});
