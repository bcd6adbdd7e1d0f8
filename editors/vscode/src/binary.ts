import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { workspace } from "vscode";

export type Lookup = { binary: string } | { problem: string };

const FILE_NAME = process.platform === "win32" ? "epcf.exe" : "epcf";
const HOW_TO_INSTALL = "To install it, run `cargo install --locked --path server` in a clone of the epcf repository.";

/** Finds the server. A wrong setting is a problem, never a reason to start some other binary. */
export function findBinary(extensionPath: string): Lookup {
  const setting = workspace.getConfiguration("epcf").get<unknown>("server.path");
  const configured = typeof setting === "string" ? setting.trim() : "";
  if (configured !== "") {
    const binary = candidatesFor(configured).find(isExecutable);
    return binary === undefined
      ? { problem: `The setting epcf.server.path is "${configured}", which is not a program. ${HOW_TO_INSTALL}` }
      : { binary };
  }
  const cargoHome = process.env.CARGO_HOME ?? path.join(homedir(), ".cargo");
  const binary = [path.join(extensionPath, "server"), ...searchPath(), path.join(cargoHome, "bin")]
    .map((folder) => path.join(folder, FILE_NAME))
    .find(isExecutable);
  return binary === undefined ? { problem: `The epcf server was not found. ${HOW_TO_INSTALL}` } : { binary };
}

function candidatesFor(configured: string): string[] {
  if (path.isAbsolute(configured)) {
    return [configured];
  }
  if (/^~[/\\]/.test(configured)) {
    return [path.join(homedir(), configured.slice(2))];
  }
  if (path.basename(configured) === configured) {
    return searchPath().map((folder) => path.join(folder, configured === "epcf" ? FILE_NAME : configured));
  }
  const folders = workspace.isTrusted ? (workspace.workspaceFolders ?? []) : [];
  return folders.filter(({ uri }) => uri.scheme === "file").map(({ uri }) => path.join(uri.fsPath, configured));
}

/** Relative entries are left out: they would let an opened folder supply the binary. */
function searchPath(): string[] {
  return (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
