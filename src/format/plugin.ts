/** `adl-compiler/prettier`: the formatter as a plugin for prettier. */
import type { Parser, Plugin, Printer, SupportLanguage } from "prettier";
import { positionOf } from "../syntax/render.js";
import { documentOf, STYLE, syntaxErrors } from "./index.js";

/** The layout places comments itself, so prettier is shown a file as one node. */
interface File {
  readonly type: "file";
  readonly text: string;
}

function parse(text: string): File {
  const [error] = syntaxErrors({ name: "source.adl", text });
  if (!error) return { type: "file", text };
  const start = positionOf(error.span);
  const message = `${error.message} (${start.line}:${start.column})`;
  throw Object.assign(new SyntaxError(message), { loc: { start } });
}

export const languages: SupportLanguage[] = [
  { name: "ADL", parsers: ["adl"], extensions: [".adl"], vscodeLanguageIds: ["adl"] },
];

export const parsers: Record<string, Parser<File>> = {
  adl: { parse, astFormat: "adl", locStart: () => 0, locEnd: ({ text }) => text.length },
};

export const printers: Record<string, Printer<File>> = {
  adl: { print: ({ node }) => documentOf(node.text) },
};

export const defaultOptions: Plugin["defaultOptions"] = { ...STYLE, endOfLine: "auto" };
