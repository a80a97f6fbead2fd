import { expect, it } from "vitest";
import { Model } from "../../runtime/index.js";
import { ALL, solutionsIn, solveText } from "./solve.js";

/** The solutions in the order of their printing, each as its values side by side. */
async function listed(text: string, flags = {}) {
  const blocks = (await solveText(text, flags)).split("----------\n").slice(0, -1);
  return blocks.map((block) => block.match(/(?<== ).*(?=;)/g)!.join("")).join(" ");
}

const X = "var {1, 2, 4, 7, 8, 9}: x :: output_var;";

it.each([
  ["indomain_min", "1"],
  ["indomain_max", "9"],
  ["indomain_middle", "4"],
  ["indomain_median", "4"],
  ["indomain_split", "1"],
  ["indomain_reverse_split", "9"],
  ["indomain_interval", "1"],
  ["outdomain_min", "9"],
  ["outdomain_max", "1"],
  ["outdomain_median", "9"],
])("%s tries %s first, and loses no value", async (choice, first) => {
  const text = `${X} solve :: int_search([x, 3], input_order, ${choice}, complete) satisfy;`;
  expect(await listed(text)).toBe(first);
  expect(solutionsIn(await solveText(text, ALL))).toHaveLength(6);
});

// The variable that is decided first takes 5, which leaves the others less.
it.each([
  ["input_order", "a"],
  ["first_fail", "b"],
  ["anti_first_fail", "c"],
  ["smallest", "d"],
  ["max_regret", "e"],
  ["occurrence", "f"],
  ["most_constrained", "b"],
])("%s starts with %s", async (order, first) => {
  const text = `var 3..5: a :: output_var; var 4..5: b :: output_var; var 0..5: c :: output_var;
    var {-1, 0, 5}: d :: output_var; var {0, 4, 5}: e :: output_var; var 2..5: f :: output_var;
    var 6..9: g; constraint int_ne(f, g); constraint int_le(f, g);
    constraint adl_atmost(1, [a, b, c, d, e, f], 5);
    solve :: int_search([a, b, c, d, e, f], ${order}, indomain_max, complete) satisfy;`;
  expect(await solveText(text)).toContain(`${first} = 5;`);
});

it("lists solutions in the order of a sequence of searches", async () => {
  const text = `var 1..2: x :: output_var; var bool: b :: output_var; var set of 1..1: s :: output_var;
    solve :: seq_search([set_search([s], input_order, indomain_min, complete),
      bool_search([b], input_order, indomain_min, complete),
      int_search([x], input_order, indomain_max, complete)]) satisfy;`;
  expect(await listed(text, ALL)).toBe(
    "2false{1} 1false{1} 2true{1} 1true{1} 2false{} 1false{} 2true{} 1true{}",
  );
});

it("starts warm, and warns of an annotation that it does not know", async () => {
  const text = `${X} var bool: b :: output_var; var set of 1..3: s :: output_var;
    solve :: warm_start_array([warm_start([x], [7]), warm_start([b], [true]), warm_start([s], [{2}])])
    :: clever minimize x;`;
  const output = await solveText(text, ALL);
  expect(output).toMatch(
    /^3:8: warning: the annotation clever is ignored\nx = 7;\nb = true;\ns = \{2\};/,
  );
  expect(output).toMatch(/x = 1;\n.*\n.*\n-{10}\n={10}\n$/);
});

it("gives an integer without bounds a modest value", async () => {
  const text = "var int: x :: output_var; var int: y; constraint int_lt(x, y); solve satisfy;";
  expect(await listed(text)).toBe("0");
});

it("names a phase that is at fault", () => {
  const model = new Model();
  const phases = [{ vars: [model.boolVar()], order: "best" as "input" }];
  expect(() => model.solve({ phases })).toThrow("solve, argument phases, item 1: expected one of");
});
