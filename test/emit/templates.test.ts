import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";
import { parseExpr, parseStmts, parseType } from "../../src/tree/parse.js";
import { templateText } from "../../src/tree/quote.js";

const root = fileURLToPath(new URL("../../src/", import.meta.url));
const PARSERS = { expr: parseExpr, stmts: parseStmts, tsType: parseType };

it("parses every template of the compiler, also those that no test reaches", () => {
  const faults = [];
  let count = 0;
  for (const path of readdirSync(root, { recursive: true }).filter((it) => it.endsWith(".ts"))) {
    const visit = (node) => {
      ts.forEachChild(node, visit);
      if (!ts.isTaggedTemplateExpression(node) || !Object.hasOwn(PARSERS, node.tag.text)) return;
      const { head = node.template, templateSpans = [] } = node.template;
      const parts = [head, ...templateSpans.map((span) => span.literal)].map(({ text }) => text);
      count++;
      try {
        PARSERS[node.tag.text](templateText(parts));
      } catch (error) {
        faults.push(`${path}: ${error.message}, in: ${parts.join("${…}")}`);
      }
    };
    visit(ts.createSourceFile(path, readFileSync(root + path, "utf8"), ts.ScriptTarget.Latest));
  }
  expect(faults).toEqual([]);
  expect(count).toBeGreaterThan(100);
});
