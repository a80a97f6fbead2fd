/** Finds the clauses of a Prolog file without parsing them, since most are none of our business. */
import type { Extent } from "./terms.js";

const SYMBOL = /[-+*/\\^<>=~:.?@#&$]/;
const ESCAPE = /\\(?:x[0-9a-fA-F]+\\|[0-7]+\\|[^])/y;
const CHARACTER_CODE = /0'(?:\\(?:x[0-9a-fA-F]+\\|[0-7]+\\|[^])|''|[^])/y;
const WORD = /\w+/y;
const LAYOUT = /[\s\u200b]+|%[^\r\n]*|\/\*[^]*?\*\//y;

function endOfMatch(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** A fact at the left margin starts a clause, even after a lost quote or full stop. */
function startsFact(text: string, at: number): boolean {
  return (text[at - 1] === "\n" || text[at - 1] === "\r") && text.startsWith("ctr_", at);
}

function endOfQuoted(text: string, open: number): number {
  let at = open + 1;
  while (at < text.length && !startsFact(text, at)) {
    if (text[at] === text[open]) return at + 1;
    at = (text[at] === "\\" && endOfMatch(ESCAPE, text, at)) || at + 1;
  }
  return at;
}

function endOfToken(text: string, at: number): number {
  if ("'\"`".includes(text[at])) return endOfQuoted(text, at);
  return endOfMatch(CHARACTER_CODE, text, at) ?? endOfMatch(WORD, text, at) ?? at + 1;
}

export interface PrologClause extends Extent {
  /** It has a `:-`: a rule or a directive. */
  readonly program: boolean;
}

export function scanClauses(text: string): { clauses: PrologClause[]; openComment?: Extent } {
  const clauses: PrologClause[] = [];
  let start: number | undefined;
  let program = false;
  const close = (end: number): void => {
    if (start !== undefined) clauses.push({ start, end, program });
    [start, program] = [undefined, false];
  };
  for (let at = 0; at < text.length;) {
    const afterLayout = endOfMatch(LAYOUT, text, at);
    if (afterLayout !== undefined) {
      at = afterLayout;
      continue;
    }
    if (text.startsWith("/*", at)) return { clauses, openComment: { start: at, end: at + 2 } };
    if (startsFact(text, at) && !program) close(at);
    start ??= at;
    program ||= text.startsWith(":-", at);
    const stop =
      text[at] === "." && !SYMBOL.test(text[at - 1] ?? "") && /[\s%]/.test(text[at + 1] ?? " ");
    at = endOfToken(text, at);
    if (stop) close(at);
  }
  close(text.length);
  return { clauses };
}
