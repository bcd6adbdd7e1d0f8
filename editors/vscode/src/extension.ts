import { commands, type ExtensionContext, window, workspace } from "vscode";
import { registerActions } from "./actions";
import { NotationStatus } from "./notation";
import { Server } from "./server";

let active: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("EPCF", { log: true });
  const server = new Server(context.extensionPath, log);
  active = server;
  context.subscriptions.push(
    log,
    new NotationStatus(server, log),
    ...registerActions(server),
    commands.registerCommand("epcf.restartServer", async () => {
      await server.restart();
    }),
    commands.registerCommand("epcf.showLog", () => {
      log.show(true);
    }),
    // A relative path to the server leads nowhere until then.
    workspace.onDidGrantWorkspaceTrust(() => server.running()),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("epcf.server.path")) {
        await server.restart();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await active?.stop();
}
