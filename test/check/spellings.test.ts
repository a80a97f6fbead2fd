/** Other ways to write the short form. Each must mean what the plain way beside it does. */
import { describe, expect, it } from "vitest";
import { holds } from "../../src/reference/index.js";
import { Dice } from "../../src/verify/dice.js";
import { definitionOf } from "../support/compile.js";

const plain = {
  before: "",
  list: "list(int)",
  restriction: "",
  inputs: "[Xs]",
  generator: "path",
  arc: "{A;B} => A.a #< B.a",
  property: "narc >= N",
};
type Parts = Partial<typeof plain>;

function define(parts: Parts) {
  const { before, list, restriction, inputs, generator, arc, property } = { ...plain, ...parts };
  return definitionOf(`${before}
    global(c(N, Op, S, L, Xs, Ys),
      [N-dvar, Op-atom, S-sint, L-${list}, Xs-collection(a-dvar, b-dvar), Ys-collection(a-dvar, v-int)],
      [${restriction}], ${inputs}, ${generator}, ${arc}, ${property}).`);
}

const dice = new Dice(1);
const small = () => dice.between(0, 3);
const some = <T>(make: () => T) => Array.from({ length: dice.between(1, 4) }, make);
const goals = Array.from({ length: 150 }, () => [
  small(),
  dice.pick(["<", "=", ">="]),
  [...new Set(some(small))].sort(),
  some(() => ({ value: small() })),
  some(() => ({ a: small(), b: small() })),
  some(() => ({ a: small(), v: small() })),
]);

function expectSame(written: Parts, meant: Parts) {
  const [actual, expected] = [written, meant].map((parts) => {
    const definition = define(parts);
    return goals.map((goal) => holds(definition, goal));
  });
  expect(actual).toEqual(expected);
  expect(new Set(expected).size, "the goals tell the two outcomes apart").toBe(2);
}

describe("restrictions", () => {
  it.each([
    ["N == 1", "N = 1"],
    ["N \\== 1", "N =\\= 1"],
    ["\\+ N #= 1", "N \\= 1"],
    ["(N < 1 ; N > 2)", "N in {0, 3}"],
    ["not(member(N, L))", "not_in(N, L)"],
    ["N in {0, 2..3}", "N \\= 1"],
    ["N in 1..sup", "N >= 1"],
    ["Xs.a in inf..2", "Xs.a =< 2"],
    ["Op in {=, #<}", "in_list(Op, [=:=, <])"],
    ["in_list(Xs.a, [0, 1])", "in_list(Xs, a, [0, 1])"],
    ["in_attr(Xs.a, Ys.v)", "in_attr(Xs, a, Ys, v)"],
    ["in_attr(Xs.a, Ys/v)", "Xs.a in Ys/v"],
    ["distinct(Xs, a)", "distinct(Xs/a)"],
    ["distinct(Xs/[a, b])", "distinct(Xs, [a, b])"],
    ["distinct([Xs/a, Ys/v])", "distinct(Xs/a), distinct(Ys/v), Xs.a \\= Ys.v"],
    ["distinct([N, size(Xs)])", "N \\= size(Xs)"],
    ["increasing_seq(Xs/a)", "increasing_seq(Xs, [a])"],
    ["size(Xs) mod 2 =:= 0", "size(Xs) in [2, 4]"],
    ["size(L) = N", "sum(L * 0 + 1) = N"],
    ["sum([Xs.a, Ys.v]) > 6", "sum(Xs.a) + sum(Ys/v) > 6"],
    ["maxval([Xs/a, Xs.b, N]) = 3", "max(max(maxval(Xs.a), maxval(Xs.b)), N) = 3"],
    ["N in [Xs/a, Ys/v]", "N in Xs/a #\\/ N in Ys/v"],
    ["alldifferent(Xs/a)", "distinct(Xs/a)"],
    ["alldifferent([Xs/a, Ys/v])", "distinct([Xs/a, Ys/v])"],
  ])("%s", (written, meant) => expectSame({ restriction: written }, { restriction: meant }));

  it.each([
    ["required([Xs.a, Xs.b, Ys.a])", "required(Xs, [a, b]), required(Ys.a)"],
    ["require_at_least(1, [Xs.a, Xs.b])", "require_at_least(1, Xs, [a, b])"],
  ])("%s", (...both) => {
    const [written, meant] = both.map((restriction) => define({ restriction }));
    expect(written.arguments).toEqual(meant.arguments);
    expect(written.restrictions.map(({ condition }) => condition)).toEqual(
      meant.restrictions.map(({ condition }) => condition),
    );
  });
});

describe("arc constraints", () => {
  it.each([
    ["{A}.a #= {B}.b", "A.a = B.b"],
    ["{A}.key + 1 #= {B}.a", "A.key + 1 =:= B.a"],
    ["call(Op, A.a, B.a)", "Op(A.a, B.a)"],
    ["#\\ Op(A.a, B.a)", "Op(A.a, B.a) #=> false"],
    ["A.a #= 1 #==> B.a #= 1", "B.a #= 1 #<== A.a #= 1"],
    ["A.a #= 1 #<==> B.a #= 1", "#\\ (A.a #= 1 #\\ B.a #= 1)"],
    ["(A.a #> 0, B.a #> 0)", "[A.a > 0, B.a > 0]"],
    ["A.a in_set S", "in_set(A.a, S)"],
    ["eq_set(S, {1})", "S = {1}"],
    ["A.a in Ys.v", "in(A.a, Ys/v)"],
    ["#\\ A.a in L", "not_in(A.a, L)"],
    ["A.a // 2 #= B.a", "A.a / 2 #= B.a"],
    ["max([A.a, A.b, N]) #= B.a", "max(A.a, max(A.b, N)) #= B.a"],
    ["min(A.a, A.b, N) #= B.a", "min(A.a, min(A.b, N)) #= B.a"],
    ["Ys@N.v #= A.a", "Ys@(N).v #= A.a"],
    ["alldifferent({A;B}/a)", "A.a #\\= B.a"],
    ["alldifferent({var-A.a ; var-B.a})", "alldifferent([[var-A.a], [var-B.a]])"],
    ["sum_ctr([A.a, B.a], #=<, 3)", "sum({A;B}/a) =< 3"],
  ])("%s", (written, meant) =>
    expectSame({ arc: `{A;B} => ${written}` }, { arc: `{A;B} => ${meant}` }),
  );
});

describe("properties", () => {
  it.each([
    ["N #= narc", "[narc =:= N]"],
    ["narc in 1..N", "[narc >= 1, narc =< N]"],
    ["call(Op, ncc, N)", "Op(ncc, N)"],
    ["narc = 1 #/\\ no_loop", "[narc = 1, no_loop]"],
    ["(narc > 0, for_all(cc, nvertex = 2))", "max_ncc = 2"],
    ["sum(Xs, b) = N", "sum(Xs.b) = N"],
    ["sum(b) = N", "sum(Xs.b) = N"],
    ["sum_weight_arc({B}.a - {A}.a) = N", "sum_weight_arc(abs(A.a - B.a)) = N"],
    ["order(0, MAXINT, Xs/a) = N", "order(0, maxint, a) = N"],
    ["path_from_to(key, 1, 2) = 1", "path_from_to(Xs.key, 1, 2) > 0"],
  ])("%s", (written, meant) => expectSame({ property: written }, { property: meant }));
});

describe("the other parts", () => {
  const across = { inputs: "[Xs, Ys]", generator: "product" };
  const cases: [string, Parts, Parts][] = [
    [
      "directives",
      { before: ":- use_module(library(clpfd)).\n:- multifile graphfd:global/7." },
      {},
    ],
    ["a list without a type", { list: "list", restriction: "N in L" }, { restriction: "N in L" }],
    ["an input without brackets", { inputs: "Xs" }, {}],
    ["a list of one generator", { generator: "[path]" }, { generator: "path(2)" }],
    [
      "a comparison of keys",
      { generator: "clique(#\\=)" },
      { generator: "[clique(<), clique(>)]" },
    ],
    ["a grid", { generator: "grid([size(Xs), 1])" }, { generator: "chain" }],
    [
      "an inline collection",
      { inputs: "[{a-N-1 ; a-2}, Ys]", generator: "product(=)" },
      { inputs: "[[[a-(N-1)], [a-2]], Ys]", generator: "product(void, void, =)" },
    ],
    [
      "comparisons in an inline collection",
      { inputs: "[{op->}]", generator: "self", arc: "{A} => A.op(N, 0)", property: "narc = 1" },
      { restriction: "N > 0", property: "[]" },
    ],
    [
      "an attribute of one input",
      { ...across, property: "order(1, 0, v) = N" },
      { ...across, property: "order(1, 0, Ys.v) = N" },
    ],
  ];
  it.each(cases)("%s", (_, written, meant) => expectSame(written, meant));
});
