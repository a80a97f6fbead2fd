// Runs the pages' console blocks and programs, and checks their definitions and links.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { packageRoot } from "../../src/cli/installation.js";
import { adlc, enterProject, read, runProgram, write } from "../cli/session.js";
import { checkText } from "../support/index.js";
import { codeBlocks, outputPattern, shellWords, transcript } from "./markdown.js";

const docs = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((path) =>
  path.endsWith(".md"),
);
const pages = ["README.md", "examples/README.md", ...docs.map((path) => join("docs", path))];

async function runCommand(command: string) {
  const [program, ...args] = shellWords(command.replace(/^npx /, ""));
  if (program === "adlc") return (await adlc(...args)).output;
  if (program === "tsx") return runProgram(args[0]);
  throw new Error(`A console block may run adlc and tsx, but not: ${command}`);
}

/** A program shows what it prints in its comments. */
function runSample(text: string) {
  write({ "sample.ts": text });
  for (const line of runProgram("sample.ts").split("\n")) expect(text).toContain(line.trim());
}

describe.each(pages)("%s", (path) => {
  const page = read(path);
  const blocks = codeBlocks(page);

  it("links to files that exist", () => {
    const links = page.replace(/```.*?```|`.*?`/gs, "").match(/(?<=\]\()[^):#]+(?=[)#])/g) ?? [];
    expect(links.filter((link) => !existsSync(join(dirname(path), link)))).toEqual([]);
  });

  if (blocks.length === 0) return;
  it("has samples that do what it says", async () => {
    enterProject();
    for (const { language, text, fileName } of blocks) {
      if (fileName) write({ [fileName]: text });
      else if (language === "prolog" && /^(graphfd:)?(global|constraint)\(/m.test(text))
        checkText(text);
      else if (language === "ts" && /^import .* from "adl-compiler/m.test(text)) runSample(text);
      for (const { command, output } of language === "console" ? transcript(text) : []) {
        expect((await runCommand(command)).trimEnd(), command).toMatch(outputPattern(output));
      }
    }
  });
});

it("the README shows the definition of `npm start`", () => {
  expect(read("README.md")).toContain(read("examples/amazons/amazons.adl"));
});

it("the README's picture is what its command draws", async () => {
  const [, command] = /`adlc (graph .*?)`/.exec(read("README.md"))!;
  enterProject();
  await adlc(...shellWords(command));
  expect(read("nvalue.svg")).toBe(read(join(packageRoot, "docs/nvalue.svg")));
});
