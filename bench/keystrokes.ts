/** Types into the largest catalog file, and times the language server's diagnostics. */
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMessageConnection, type PublishDiagnosticsParams } from "vscode-languageserver/node";
import { inProject } from "./measure.js";

const LIMIT_MS = 100;
const TYPED = `
constraint(typed(N, Xs), [
    arguments([ N-dvar, Xs-collection(var-dvar) ]),
    restrictions([ required(Xs.var), alldifferent(Xs) ]),
    graph([Xs], path, {A;B} => A.var #< B.var, narc = N)
]).
`;

const [{ name, text }] = readdirSync(inProject("catalog"))
  .filter((file) => file.endsWith(".adl"))
  .map((file) => `catalog/${file}`)
  .map((path) => ({ name: path, text: readFileSync(inProject(path), "utf8") }))
  .sort((a, b) => b.text.length - a.text.length);
const uri = pathToFileURL(inProject(name)).href;

const server = spawn(process.execPath, [inProject("dist/src/cli/main.js"), "lsp", "--stdio"]);
const connection = createMessageConnection(server.stdout, server.stdin);
connection.listen();

/** The milliseconds from a notification to the diagnostics of its version, and their number. */
async function time(method: string, version: number, params: object): Promise<[number, number]> {
  const start = performance.now();
  return new Promise((resolve) => {
    connection.onNotification("textDocument/publishDiagnostics", (it: PublishDiagnosticsParams) => {
      if (it.version === version) resolve([performance.now() - start, it.diagnostics.length]);
    });
    void connection.sendNotification(`textDocument/${method}`, params);
  });
}

const rootUri = pathToFileURL(inProject(".")).href;
await connection.sendRequest("initialize", { processId: process.pid, rootUri, capabilities: {} });
const [opening] = await time("didOpen", 0, {
  textDocument: { uri, languageId: "adl", version: 0, text },
});

const times: number[] = [];
const position = { line: text.split("\n").length - 1, character: 0 };
let left = 0;
for (const key of TYPED) {
  const version = times.length + 1;
  const contentChanges = [{ range: { start: position, end: position }, text: key }];
  [times[version - 1], left] = await time("didChange", version, {
    textDocument: { uri, version },
    contentChanges,
  });
  if (key === "\n") [position.line, position.character] = [position.line + 1, 0];
  else position.character++;
}
await connection.sendRequest("shutdown");
await connection.sendNotification("exit");

times.sort((a, b) => a - b);
const percentile = (share: number): number => times[Math.ceil(share * times.length) - 1];
const show = (ms: number): string => `${ms.toFixed(1)} ms`;
console.log(`${name}, ${text.length} characters: opened in ${show(opening)}.`);
console.log(
  `${times.length} keystrokes: median ${show(percentile(0.5))}, ` +
    `95th percentile ${show(percentile(0.95))}, slowest ${show(percentile(1))}.`,
);
if (left > 0) console.error(`The finished text has ${left} diagnostics, and should have none.`);
if (left > 0 || percentile(0.95) > LIMIT_MS) process.exitCode = 1;
