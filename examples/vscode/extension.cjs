// Starts the language server of the adl-compiler that the workspace has installed.
const { dirname, join } = require("node:path");
const { window, workspace } = require("vscode");
const { LanguageClient, TransportKind } = require("vscode-languageclient/node");

let client;

function findCommand() {
  const paths = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  try {
    const manifest = require.resolve("adl-compiler/package.json", { paths });
    return join(dirname(manifest), require(manifest).bin.adlc);
  } catch {
    return undefined;
  }
}

exports.activate = async () => {
  const command = findCommand();
  if (!command) {
    window.showWarningMessage("For diagnostics, install adl-compiler in this folder and reload.");
    return;
  }
  const server = { module: command, args: ["lsp"], transport: TransportKind.stdio };
  client = new LanguageClient("adlc", server, { documentSelector: [{ language: "adl" }] });
  await client.start();
};

exports.deactivate = () => client?.stop();
