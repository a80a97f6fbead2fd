import type { Compound, Name, Term } from "./term.js";

/** From the loosest to the tightest; the order is that of SICStus Prolog with CLP(FD). */
const levels = [
  "=>",
  "#<=>",
  "#=> #<=",
  "#\\/",
  "#\\",
  "#/\\",
  "not",
  "= =:= #= =\\= #\\= \\= < #< =< #=< > #> >= #>= in in_set",
  "\\/",
  "..",
  "+ -",
  "* / // div mod rem >>",
  "sign :",
  ". ^ @",
];

const strength = new Map(
  levels.flatMap((level, index) => level.split(" ").map((name) => [name, index] as const)),
);
const groupsToTheRight = new Set(["=>", "#=>"]);

export const prefixSymbols = ["-", "+", "#\\"];
export const infixWords = ["in", "in_set", "div", "mod", "rem"];
export const infixSymbols = [...strength.keys()].filter((name) => !/^([a-z_]+|\.)$/.test(name));

/** Typeset symbols, and spellings of other Prologs, that mean the same. */
export const synonyms: ReadonlyMap<string, string> = new Map([
  ["≤", "=<"],
  ["≥", ">="],
  ["≠", "=\\="],
  ["−", "-"],
  ["==", "="],
  ["\\==", "=\\="],
  ["\\+", "#\\"],
  ["#==>", "#=>"],
  ["#<==", "#<="],
  ["#<==>", "#<=>"],
]);

/** Operators of other languages, with the spelling that was probably meant. */
export const misspellings: ReadonlyMap<string, string> = new Map([
  ["<=", "=<"],
  ["===", "="],
  ["#==", "#="],
  ["!=", "=\\="],
  ["!==", "=\\="],
  ["#!=", "#\\="],
  ["<>", "=\\="],
  ["=/=", "=\\="],
  ["&&", "#/\\"],
  ["/\\", "#/\\"],
  ["∧", "#/\\"],
  ["||", "#\\/"],
  ["∨", "#\\/"],
  ["<=>", "#<=>"],
  ["->", "=>"],
  ["⇒", "=>"],
  ["→", "=>"],
  ["–", "-"],
  ["—", "-"],
  ["×", "*"],
  ["∈", "in"],
]);

export const misspeltWords: ReadonlyMap<string, string> = new Map([
  ["and", "#/\\"],
  ["or", "#\\/"],
  ["xor", "#\\"],
  ["is", "="],
]);

export interface Operator {
  readonly kind: "prefix" | "infix";
  readonly functor: Name;
}

/** Higher for one that binds more tightly. */
export function strengthOfInfix(name: string): number {
  return strength.get(name) ?? 0;
}

function strengthOf({ kind, functor: { name } }: Operator): number {
  if (kind === "infix") return strengthOfInfix(name);
  return strength.get(name === "#\\" ? "not" : "sign") ?? 0;
}

function applyPrefix(functor: Name, operand: Term): Term {
  const extent = { start: functor.start, end: operand.end };
  return functor.name === "-" && operand.kind === "integer"
    ? { kind: "integer", value: 0 - operand.value, ...extent }
    : { kind: "compound", functor, args: [operand], ...extent };
}

export function applyInfix(functor: Name, left: Term, right: Term): Compound {
  return { kind: "compound", functor, args: [left, right], start: left.start, end: right.end };
}

/** Groups a row of operands and operators. It does not recurse, however long the row is. */
export function groupByPrecedence(row: readonly (Term | Operator)[]): Term {
  const operands: Term[] = [];
  const waiting: Operator[] = [];
  const reduceDownTo = (least: number): void => {
    while (waiting.length > 0 && strengthOf(waiting[waiting.length - 1]) >= least) {
      const [{ kind, functor }] = waiting.splice(-1);
      const [first, second] = operands.splice(kind === "prefix" ? -1 : -2);
      operands.push(
        kind === "prefix" ? applyPrefix(functor, first) : applyInfix(functor, first, second),
      );
    }
  };
  for (const part of row) {
    switch (part.kind) {
      case "infix":
        reduceDownTo(strengthOf(part) + (groupsToTheRight.has(part.functor.name) ? 1 : 0));
        waiting.push(part);
        break;
      case "prefix":
        waiting.push(part);
        break;
      default:
        operands.push(part);
    }
  }
  reduceDownTo(0);
  return operands[0];
}
