/** Words from a definition, to name generated code by. */
import { subterms, type Term } from "../analysis/terms.js";

const WORDS: Readonly<Record<string, string>> = {
  "=": "equal",
  "!=": "unequal",
  "<=": "at most",
  "*": "product",
  and: "all",
  or: "any",
  not: "not",
  forall: "each",
  exists: "some",
  member: "in",
};

/** What may tell a term from another of its kind: the names in it, and then its operators. */
export function wordsFor(term: Term): string[] {
  const parts = subterms(term);
  const names = parts.flatMap((part) => {
    if (part.kind === "argument" || part.kind === "attribute") return part.name;
    if (part.kind === "parameter") return part.parameter.kind;
    return part.kind === "call" ? part.callee.name : [];
  });
  const operators = parts.flatMap((part) => {
    const operator = "operator" in part && typeof part.operator === "string" ? part.operator : "";
    return WORDS[operator || part.kind] ?? (/^\w+$/.test(operator) ? operator : []);
  });
  return [...new Set([...names, ...operators])];
}

const ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split(" ");

/** The word for a position, counted from 0. */
export function ordinal(position: number): string {
  return ORDINALS[position] ?? `part ${position + 1}`;
}
