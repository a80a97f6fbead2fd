// The server over its protocol. .ci/neovim.sh drives it from a real editor.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished, vi } from "vitest";
import { createMessageConnection, type Diagnostic } from "vscode-languageserver/node";
import { DIFFERENT, enterProject, install, MAIN, RISING, write } from "../cli/session.js";

const uriOf = (path: string) => pathToFileURL(path).href;

async function connect() {
  const server = spawn(process.execPath, [MAIN, "lsp", "--stdio"]);
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(server.stdout, server.stdin);
  const published = new Map<string, Diagnostic[]>();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
    published.set(uri, diagnostics);
  });
  connection.listen();
  await connection.sendRequest("initialize", {
    rootUri: uriOf("."),
    capabilities: { textDocument: { hover: { contentFormat: ["markdown"] } } },
  });
  const tell = (method: string, textDocument: object, more = {}) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument, ...more });
  return {
    server,
    connection,
    tell,
    open: (uri: string, text: string) =>
      tell("didOpen", { uri, languageId: "adl", version: 1, text }),
    ask: (method: string, uri: string, line: number, character: number) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri },
        position: { line, character },
      }),
    shows: (uri: string, diagnostics: object[]) =>
      vi.waitFor(() => expect(published.get(uri)).toMatchObject(diagnostics), { timeout: 30_000 }),
  };
}

it("follows calls into neighbours, packs and the workspace, as they change", async () => {
  const caller = [
    "constraint(all(Xs), [arguments([Xs-collection(x-dvar)]), restrictions([required(Xs.x),",
    "rising(Xs),",
    "different(Xs),",
    "/*😀*/far(Xs)])]).",
  ].join("\r\n");
  enterProject({
    "src/b é.adl": RISING,
    "pack/package.json": '{ "adlc": { "sources": ["p.adl"] } }',
    "pack/p.adl": DIFFERENT.replace("No two", "[No](x) <b>two"),
    "template/package.json": "{",
  });
  install("pack", "pack");
  const { server, connection, tell, open, ask, shows } = await connect();
  const [a, b] = [uriOf("src/a.adl"), uriOf("src/b é.adl")];
  await open(a, caller);
  await shows(a, [{ range: { start: { line: 3, character: 6 }, end: { line: 3, character: 9 } } }]);

  write({ "template/far.adl": RISING.replace("rising", "far") });
  await tell("didSave", { uri: a });
  await shows(a, []);
  expect(await ask("definition", a, 1, 0)).toMatchObject({
    uri: b,
    range: { start: { line: 1, character: 7 } },
  });
  expect(await ask("definition", a, 2, 0)).toMatchObject({ uri: uriOf("node_modules/pack/p.adl") });
  expect(await ask("hover", a, 2, 0)).toMatchObject({
    contents: { value: expect.stringContaining(String.raw`\[No\](x) \<b\>two`) },
  });

  await open(b, RISING.replace("rising", "renamed"));
  await shows(a, [{ message: expect.stringContaining("Unknown constraint `rising`") }]);
  await tell("didClose", { uri: b });
  await shows(a, []);
  expect(await ask("hover", b, 1, 8)).toBeNull();

  await open("untitled:1", "global(");
  await shows("untitled:1", [{ severity: 1 }]);
  expect(await ask("formatting", "untitled:1", 0, 0)).toEqual([]);
  await tell("didClose", { uri: "untitled:1" });
  await shows("untitled:1", []);

  await connection.sendRequest("shutdown");
  void connection.sendNotification("exit");
  expect((await once(server, "exit"))[0]).toBe(0);
});
