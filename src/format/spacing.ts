/** Which operators have no space around them. */
import type { IToken } from "chevrotain";
import { Integer, tokenize } from "../../grammar/tokens.js";
import { countParameters, oneOf } from "../syntax/vocabulary.js";
import { isLoneWord, isVariable, type Item, type Part } from "./brackets.js";

const ALWAYS_TIGHT = [".", "^", "@", ":", ".."];

function isAttribute(part?: Part): boolean {
  return isLoneWord(part) && !isVariable(part);
}

/** `Name-Type`, `{name-Value}` or `[[name-Value]]`, and no subtraction. */
function startsWithPair({ slot, parent, parts: [first] }: Item): boolean {
  if (slot === "declaration") return isLoneWord(first);
  const inRow = parent?.name === "[" && parent.parent.parent?.name === "[";
  return isAttribute(first) && (parent?.name === "{" || inRow);
}

/** `Xs/a`, and no division. */
function designates(left: Part, right?: Part): boolean {
  return (
    isAttribute(right) && left.token.tokenType !== Integer && !oneOf(countParameters, left.name)
  );
}

export function isTight(parts: readonly Part[], at: number): boolean {
  const operator = parts[at];
  const { name, role, parent } = operator;
  if (role === "prefix") return name !== "#\\";
  if (name === "-") return parent.parts[1] === operator && startsWithPair(parent);
  return name === "/" ? designates(parts[at - 1], parts[at + 1]) : ALWAYS_TIGHT.includes(name);
}

/** A space, if the two would otherwise be read as other tokens, as `-` and `>` would. */
export function keepApart(left: IToken, right: IToken): string {
  const both = left.image + right.image;
  if (/^\w+\W$|^\W\w+$/.test(both)) return "";
  const [first] = tokenize(both, { start: 0, end: both.length }).tokens;
  return first?.image === left.image ? "" : " ";
}
