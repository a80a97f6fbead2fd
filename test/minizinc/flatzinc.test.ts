import { describe, expect, it } from "vitest";
import { decode } from "../../src/flatzinc/read/index.js";
import { ALL, solutionsIn, solveText } from "./solve.js";

const TEXT = `% Every kind of item.
predicate adl_alldifferent(array [int] of var int: Variables);
predicate unused(array [int,int] of set of int: a, var set of 1..3: b, var 0.0..1.0: c, string: d);
float: pi = 3.14e0;
set of int: odd = {3, 1};
array [1..2] of int: weights = [0x2, -0o1];
var 1..3: x :: output_var :: mzn_path("a \\"é\\"; b");
var {1, 3, 5}: y :: output_var;
var 0..9: same :: output_var = y;
var bool: b :: output_var;
var set of 1..3: s :: output_var;
array [1..2] of var int: pair :: output_array([0..0, -1..0]) = [x, 7];
array [1..0] of var bool: none :: output_array([1..0]) = [];
constraint int_lin_eq(weights, [pair[1], y], 1) :: domain :: priority(2);
constraint int_le_reif(x, 1, b) :: defines_var(b);
constraint set_eq(s, odd);
constraint adl_alldifferent([x, y]);
solve :: restart_geometric(1.5, 100) minimize x;
`;

const JSON_TEXT = JSON.stringify({
  solve: { method: "maximize", objective: "x", ann: ["restart_none"] },
  output: ["x", "b", "s", "pair", "same"],
  constraints: [
    { id: "int_lin_le", args: ["weights", ["x", "y"], 1], ann: ["domain"] },
    { id: "set_eq", args: ["s", { set: [[1, 2]] }] },
    { id: "adl_count", args: [2, "pair", { string: "<" }, 1] },
  ],
  arrays: { weights: { a: [2, -1] }, pair: { a: ["x", 7] } },
  variables: {
    same: { type: "int", rhs: "x" },
    x: {
      type: "int",
      domain: [
        [1, 2],
        [5, 9],
      ],
    },
    y: { type: "int", domain: [[1, 5]], introduced: true },
    b: { type: "bool", domain: [[true, true]] },
    s: { type: "set of int", domain: [[1, 3]] },
  },
  version: "1.0",
});

describe("reading", () => {
  it("takes every kind of item, and prints each kind of value", async () => {
    expect(await solveText(TEXT)).toBe(
      "x = 2;\ny = 3;\nsame = 3;\nb = false;\ns = {1,3};\n" +
        "pair = array2d(0..0, -1..0, [2, 7]);\nnone = array1d(1..0, []);\n----------\n==========\n",
    );
  });

  it("takes JSON with its properties in any order", async () => {
    expect(await solveText(JSON_TEXT)).toBe(
      "x = 1;\nb = true;\ns = 1..2;\npair = [1, 7];\nsame = 1;\n----------\n==========\n",
    );
  });

  it("takes files as editors and shells save them", async () => {
    const wide = Buffer.from(`\ufeff${TEXT}`, "utf16le");
    const saved = [`\ufeff${TEXT}`, TEXT.replaceAll("\n", "\r\n"), TEXT.replaceAll("\n", "\r")];
    for (const bytes of [...saved.map((it) => Buffer.from(it)), wide, Buffer.from(wide).swap16()])
      expect(await solveText(decode(bytes))).toBe(await solveText(TEXT));
  });

  it.each([TEXT, JSON_TEXT])(
    "gives a place for a file that is cut short or garbled",
    async (text) => {
      const end = text.lastIndexOf(text.endsWith("}") ? "}" : " x;");
      for (let at = 0; at < end; at += 3) {
        expect(await solveText(text.slice(0, at))).toMatch(/^\d+:\d+: error: /);
        const garbled = text.slice(0, at) + "[1;x"[at % 4] + text.slice(at + 1);
        expect(await solveText(garbled)).toMatch(/^\d+:\d+: error: |^(-{10}|={5}.*)$/m);
      }
    },
  );
});

const X = "var 1..3: x :: output_var;\n";
const SATISFY = "\nsolve satisfy;";

it.each([
  ["var 0.0..1.5: f;", "2:15: error: f is a float variable"],
  ["constraint foo(x);", "2:12: error: unknown predicate foo"],
  ["constraint adl_index(x);", "2:12: error: unknown predicate adl_index"],
  ["constraint adl_nothing(x);", "2:12: error: unknown predicate adl_nothing"],
  ["constraint int_le(x, y);", "2:22: error: y is not declared"],
  ["var bool: x;", "2:11: error: x is declared twice"],
  ["constraint int_le(x, 2)", '3:1: error: expected ";", found "solve"'],
  ["constraint int_le(x);", "2:12: error: int_le: argument 2 is missing"],
  ["constraint int_max(x, x, x, x);", "int_max: expected 3 arguments, got 4"],
  ["constraint int_le(x, 1.5);", "int_le: argument 2: expected an integer, got a float"],
  [
    "constraint bool_clause([x], []);",
    "argument 1: expected a Boolean, got the integer variable x",
  ],
  ["constraint int_lin_le([1, 2], [x], 3);", "int_lin_le: got 2 coefficients for 1 terms"],
  ["constraint int_le(x, 9007199254740993);", "expected an integer below 2^53"],
  [
    "constraint adl_atleast(-1, [x], 1);",
    "2:12: error: atleast, argument N: the restriction N >= 0",
  ],
  ["constraint adl_disjunctive([x], [1, 2]);", "origin has 1, duration has 2"],
  ["array [1..2] of int: a = [1];", "a needs an array of 2 elements"],
  ["var set of int: s;", "2:17: error: the set variable s must have at most"],
  ["var 3000000000..4000000000: big;", "big lies beyond -1073741823..1073741823"],
  [`constraint int_le(${"[".repeat(1000)}`, "brackets are nested too deeply"],
])("refuses item %#", async (item, message) => {
  expect(await solveText(X + item + SATISFY)).toContain(message);
});

describe("status lines", () => {
  it.each([
    [`${X}constraint int_le(3, x);${SATISFY}`, {}, "x = 3;\n----------\n"],
    [`${X}constraint int_le(3, x);${SATISFY}`, ALL, "x = 3;\n----------\n==========\n"],
    [`${X}constraint int_le(4, x);${SATISFY}`, {}, "=====UNSATISFIABLE=====\n"],
    [`var 1..0: x;${SATISFY}`, {}, "=====UNSATISFIABLE=====\n"],
    ["solve minimize 3;", {}, "----------\n==========\n"],
    [`${X}solve maximize x;`, {}, "x = 3;\n----------\n==========\n"],
    [`${X}var int: y; constraint int_le(x, y); solve maximize y;`, {}, "=====UNBOUNDED=====\n"],
  ])("%j", async (text, flags, output) => expect(await solveText(text, flags)).toBe(output));

  it("stops after a number of solutions, which differ in what is printed", async () => {
    const text = `${X}var 1..5: unseen;${SATISFY}`;
    expect(await solveText(text, { solutions: 2 })).toMatch(/^(x = \d;\n-{10}\n){2}$/);
    expect(solutionsIn(await solveText(text, ALL))).toEqual(["x=1;", "x=2;", "x=3;"]);
  });

  it("ends with statistics", async () => {
    const output = await solveText(`${X}solve maximize x;`, { statistics: true });
    expect(output).toMatch(/^==========\n(%%%mzn-stat: \w+=[\d.]+\n)+%%%mzn-stat-end\n$/m);
    expect(output).toContain("%%%mzn-stat: objective=3\n");
  });
});

describe("wide integers", () => {
  it("solves for variables without bounds", async () => {
    const text = `var int: x :: output_var; var int: y :: output_var;
      constraint int_le(-2, x); constraint int_le(0, y); constraint int_lin_eq([2, 3], [x, y], 2);`;
    expect(solutionsIn(await solveText(text + SATISFY, ALL))).toEqual(["x=-2;y=2;", "x=1;y=0;"]);
  });

  it("prints a sum beyond the range of variables", async () => {
    const text = `${X}var 0..9000000000: total :: output_var; var 1..2: y;
      constraint int_lin_eq([2000000000, 1, -1], [x, y, total], 0);
      constraint int_le(total, 4000000001);`;
    expect(solutionsIn(await solveText(text + SATISFY, ALL))).toEqual([
      "total=2000000001;x=1;",
      "total=2000000002;x=1;",
      "total=4000000001;x=2;",
    ]);
  });

  it("claims no proof that rests on the range of variables", async () => {
    const text = `var 32760..40000: x :: output_var; var int: square;
      constraint int_times(x, x, square);`;
    expect(await solveText(`${text} solve maximize x;`)).toMatch(
      /^1:45: warning: square was searched only within .*\nx = 32767;\n-{10}\n$/,
    );
    expect(await solveText(`${text} solve minimize x;`)).toBe(
      "x = 32760;\n----------\n==========\n",
    );
  });

  it("pays nothing for the width of a constant set", async () => {
    const text = `var set of 1..2: s :: output_var; var int: x :: output_var;
      constraint set_subset(s, 2..2000000000); constraint set_ne(s, -2000000000..2);
      constraint set_in(x, {-900000000, 900000000}); constraint set_in_reif(x, 0..2000000000, false);`;
    expect(solutionsIn(await solveText(text + SATISFY, ALL))).toEqual([
      "s={2};x=-900000000;",
      "s={};x=-900000000;",
    ]);
  });
});
