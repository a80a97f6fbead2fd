/** Lays ADL out. Only the space between tokens changes. */
import type { Doc } from "prettier";
import { builders, printer } from "prettier/doc";
import { parseClauses } from "../../grammar/clauses.js";
import type { Extent } from "../../grammar/term.js";
import { extentOf, tokenize } from "../../grammar/tokens.js";
import { CLAUSE_HEADS } from "../syntax/adl-reader.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { isCatalog, readSource, sizeError } from "../syntax/read.js";
import type { Source } from "../syntax/source.js";
import { nest } from "./brackets.js";
import { Comments, verbatim } from "./comments.js";
import { Layout } from "./layout.js";

const { hardline } = builders;

export const STYLE = { printWidth: 100, tabWidth: 4, useTabs: false };

export interface Formatting {
  /** The source's own text if it has a syntax error, or is a file of catalog facts. */
  readonly text: string;
  readonly diagnostics: Diagnostic[];
}

export function syntaxErrors(source: Source): Diagnostic[] {
  return readSource(source).diagnostics.filter(({ severity }) => severity === "error");
}

/** The document of a text that has no syntax error. */
export function documentOf(text: string): Doc {
  const { tokens, comments } = tokenize(text, { start: 0, end: text.length });
  const gaps = new Comments(text, tokens, comments);
  const layout = new Layout(gaps);
  const pieces: Doc[] = [];
  let end: number | undefined;
  let [nextToken, nextComment] = [0, 0];

  function addCommentsBefore(offset: number): void {
    for (; comments[nextComment]?.startOffset < offset; nextComment++) {
      const comment = extentOf(comments[nextComment]);
      pieces.push(gaps.print(comment, end));
      end = comment.end;
    }
  }

  function add(piece: Doc, extent: Extent): void {
    addCommentsBefore(extent.start);
    while (comments[nextComment]?.startOffset < extent.end) nextComment++;
    pieces.push(end === undefined ? "" : (gaps.between(end, extent.start) ?? hardline), piece);
    end = extent.end;
  }

  function tokensBefore(offset: number): typeof tokens {
    const first = nextToken;
    while (tokens[nextToken]?.startOffset < offset) nextToken++;
    return tokens.slice(first, nextToken);
  }

  /** Tokens outside the clauses are directives, in a Prolog that we do not read. */
  function addDirectivesBefore(offset: number): void {
    const own = tokensBefore(offset).map(extentOf);
    if (own.length === 0) return;
    const extent = { start: own[0].start, end: own[own.length - 1].end };
    add(verbatim(text.slice(extent.start, extent.end)), extent);
  }

  for (const clause of parseClauses(text, CLAUSE_HEADS)) {
    addDirectivesBefore(clause.start);
    const own = tokensBefore(clause.end);
    add(layout.clause(nest(own.slice(0, -1)), own[own.length - 1]), clause);
  }
  addDirectivesBefore(text.length);
  addCommentsBefore(text.length);
  return end === undefined ? "" : [pieces, hardline];
}

function spellingOf(text: string): string {
  const { tokens, comments } = tokenize(text, { start: 0, end: text.length });
  return [...tokens, ...comments].map(({ image }) => image.replace(/\s+/g, " ").trim()).join("\n");
}

/** Keeps the source's byte-order mark, and ends each line as its first line ends. */
export function formatSource(source: Source): Formatting {
  const refuse = (diagnostics: Diagnostic[]): Formatting => ({ text: source.text, diagnostics });
  if (isCatalog(source)) return refuse([]);
  const errors = syntaxErrors(source);
  if (errors.length > 0) return refuse(errors);

  const mark = source.text.startsWith("\ufeff") ? "\ufeff" : "";
  const lineEnd = /\r\n|\r|\n/.exec(source.text)?.[0] ?? "\n";
  const { formatted } = printer.printDocToString(documentOf(source.text), STYLE);
  const text = mark + formatted.replaceAll("\n", lineEnd);
  const tooLarge = sizeError({ ...source, text });
  if (!tooLarge && spellingOf(text) === spellingOf(source.text)) return { text, diagnostics: [] };
  const message = tooLarge
    ? "Laid out, this source would pass the limit on source size."
    : "Laying this source out would change its tokens, which is a fault in adlc.";
  const span = { source, start: 0, end: 0 };
  return refuse([{ severity: "error", message, hint: tooLarge?.hint, span }]);
}
