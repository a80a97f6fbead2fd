import { describe, expect, it } from "vitest";
import { parseTerms } from "../../grammar/clauses.js";
import { TermParser } from "../../grammar/parser.js";
import { children, type Term } from "../../grammar/term.js";

function print(term: Term): string {
  if (term.kind === "integer") return String(term.value);
  if ("name" in term) return term.name;
  const head = term.kind === "compound" ? term.functor.name : term.kind;
  return `(${[head, ...children(term).map(print)].join(" ")})`;
}

describe("the term parser", () => {
  it("passes Chevrotain's validation", () => {
    expect(() => new TermParser({ validate: true })).not.toThrow();
  });

  it.each([
    ["1 - 2 - 3 * 4", "(- (- 1 2) (* 3 4))"],
    ["-A.x mod 2", "(mod (- (. A x)) 2)"],
    ["x--1", "(- x -1)"],
    ["T@(I).rows@(2).v", "(. (@ (. (@ T I) rows) 2) v)"],
    ["C.c/val", "(/ (. C c) val)"],
    ["a #=> b #=> c", "(#=> a (#=> b c))"],
    ["#\\ X #= 1 #/\\ b #\\ c #\\/ d #<=> e", "(#<=> (#\\/ (#\\ (#/\\ (#\\ (#= X 1)) b) c) d) e)"],
    ["X in 1..N-1 \\/ 7", "(in X (\\/ (.. 1 (- N 1)) 7))"],
    ["{A;B} => Op(A, in(B, [=, =\\=, -]))", "(=> (braces A B) (Op A (in B (list = =\\= -))))"],
    ["(a, b ; c)", "(; (, a b) c)"],
    ["'it''s' ≤ ‘größe’", "(=< it's größe)"],
  ])("reads %s", (text, expected) => {
    const { terms, faults } = parseTerms(text);
    expect([terms.map(print), faults]).toEqual([[expected], []]);
  });

  it("gives each term its extent, parentheses included", () => {
    const text = "f( (1 + 2) * X, /* why */ [a] )";
    const parts = children(parseTerms(text).terms[0]);
    expect(parts.map(({ start, end }) => text.slice(start, end))).toEqual(["(1 + 2) * X", "[a]"]);
  });
});
