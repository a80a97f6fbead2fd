import { expect, it } from "vitest";
import { version } from "../../src/cli/installation.js";
import { adlc, enterProject, RISING } from "./session.js";

const COMMANDS = [
  "build",
  "check",
  "format",
  "lsp",
  "test",
  "solve",
  "explain",
  "graph",
  "verify",
  "pack",
];

it.each(COMMANDS)("has help with an example for %s", async (command) => {
  expect((await adlc("--help")).stdout).toContain(`\n  adlc ${command} `);
  const { status, stdout } = await adlc(command, "--help");
  expect(status).toBe(0);
  expect(stdout).toContain(`Example:\n  adlc ${command} `);
});

it("tells its version", async () => {
  expect(await adlc("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
});

it.each([
  [[], "Usage: adlc"],
  [["biuld"], "Did you mean build?"],
  [["build"], "missing required argument"],
  [["build", "a.adl", "--fast"], "unknown option '--fast'"],
  [["build", "a.adl", "--watch", "--check"], "cannot be used with"],
  [["solve", "X in 1..2", "--limit", "0"], "an integer above 0"],
  [["solve", "X in 1..2", "--strength", "hard"], "full, fast, exhaustive"],
  [["graph", "alldifferent([1])", "-o", "a.png"], "neither .svg nor .dot"],
  [["pack", "a.adl", "-o", "out"], "--name"],
  [["pack", "a.adl", "-o", "out", "--name", "../up"], "a name that npm takes"],
])("exits 2 for adlc %j", async (args, message) => {
  const { status, stdout, stderr } = await adlc(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
});

it.each([
  [["check", "absent.adl"], "absent.adl: no such file or folder"],
  [["check", "notes"], "notes holds no .adl or .pl file."],
  [
    ["check", "huge.adl"],
    "huge.adl has more than 1,000,000 characters, which is the limit on source size.",
  ],
  [["build", "empty.adl"], "the sources hold no definition."],
  [["build", "a.adl", "-o", "a.adl"], "a.adl: a part of the path is not a folder"],
  [["explain", "aldifferent"], "unknown constraint `aldifferent`. Did you mean `alldifferent`?"],
])("exits 1 with one line for adlc %j", async (args, message) => {
  enterProject({
    "a.adl": RISING,
    "empty.adl": "",
    "notes/a.txt": "",
    "huge.adl": " ".repeat(3_000_001),
  });
  expect(await adlc(...args)).toMatchObject({ status: 1, output: `adlc: ${message}\n` });
});
