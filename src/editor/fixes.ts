/** The edits that hints ask for. A hint that shows a pattern, such as `Name-Type`, asks for none. */
import type { Extent } from "../../grammar/term.js";
import { extentOf } from "../../grammar/tokens.js";
import { isVariable } from "../format/brackets.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { OpenFile } from "./open-file.js";
import { wordAt } from "./outline.js";

export interface Edit extends Extent {
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

function replace({ start, end }: Extent, text: string): Fix {
  return { title: `Change to \`${text}\``, edits: [{ start, end, text }] };
}

function insert(at: number, text: string): Fix {
  return { title: `Add \`${text}\``, edits: [{ start: at, end: at, text }] };
}

function rename(file: OpenFile, at: number, text: string): Fix {
  const word = wordAt(file.clauses, at);
  const uses = word?.clause.parts.filter((it) => isVariable(it) && it.name === word.part.name);
  const edits = (uses ?? []).map(({ token }) => ({ ...extentOf(token), text }));
  return { title: `Rename to \`${text}\``, edits };
}

/** The comma belongs to the token before, not to a comment that follows that. */
function insertComma(file: OpenFile, before: number): Fix {
  const parts = file.clauses.findLast(({ start }) => start <= before)?.parts ?? [];
  const ends = parts.map(({ token, close }) => extentOf(close ?? token).end);
  return insert(
    ends.reduce((last, end) => (end <= before && end > last ? end : last), 0),
    ",",
  );
}

export function fixFor(file: OpenFile, { message, hint = "", span }: Diagnostic): Fix | undefined {
  const typed = span.source.text.slice(span.start, span.end);
  const meant = /`([^`…]+)`[.?]$/.exec(hint)?.[1];
  if (meant && /^(Did you mean|Write the designator) `/.test(hint)) return replace(span, meant);
  if (meant && hint.startsWith("Remove it, or name it")) return rename(file, span.start, meant);
  if (meant && message.endsWith("is not an operator.") && /^Write `[^ (]+`\.$/.test(hint))
    return replace(span, meant);
  if (meant && hint.startsWith("End the clause")) return insert(span.end, meant);
  if (hint.startsWith("A comment starts with")) return replace(span, "%");
  if (hint.endsWith("Did you mean a comma?")) return replace(span, ",");
  if (hint.startsWith("Write an atom in single quotes"))
    return replace(span, `'${typed.slice(1, -1).replace(/['\\]/g, "\\$&")}'`);
  if (hint === "Remove it.") return { ...replace(span, ""), title: `Remove \`${typed}\`` };
  if (message.startsWith("A comma or an operator is missing")) return insertComma(file, span.start);
  return undefined;
}
