import { expect, it } from "vitest";
import { Model, implies, not, or, reify, truth } from "../../runtime/index.js";
import { STRENGTHS } from "./brute-force.js";

it.each(STRENGTHS)("x.in(values) holds, fails and counts at %s", (strength) => {
  const valuesUnder = (wrap) => {
    const model = new Model();
    const x = model.intVar(-1, 7);
    model.post(wrap(x), { strength });
    return [...model.solutions({ order: "input" })].map((solution) => solution.value(x));
  };
  expect(valuesUnder((x) => x.in([5, 0, 2, 3, 3, 9]))).toEqual([0, 2, 3, 5]);
  expect(valuesUnder((x) => not(x.in([5, 0, 2, 3])))).toEqual([-1, 1, 4, 6, 7]);
  expect(valuesUnder((x) => truth(x.times(2).in([1, 4])).eq(1))).toEqual([2]);
  expect(valuesUnder((x) => x.in([]))).toEqual([]);
  expect(valuesUnder((x) => not(x.in([])))).toHaveLength(9);
});

it("x.in(values) prunes a wide domain at once, and names a bad value", () => {
  const model = new Model();
  const x = model.intVar(0, 1e9, "x");
  model.post(x.in([1e9, 7]));
  expect(x.values()).toEqual([7, 1e9]);
  expect(`${x.in([2, 1])}`).toBe("x in {1, 2}");
  expect(() => x.in([1.5])).toThrow(/in, argument values.*1\.5/);
});

it("a Boolean variable is a condition", () => {
  const model = new Model();
  const [a, b, c] = model.boolVars(3, "on");
  const x = model.intVar(0, 3, "x");
  model.post([a, implies(a, x.ge(3)), or(not(a), not(b)), reify(c, b)]);
  expect(`${model.solve().solution}`).toBe("on[0] = 1, on[1] = 0, on[2] = 0, x = 3");
  expect(model.solve({ assume: [a, c] }).core).toEqual([c]);
  expect(() => model.post(x)).toThrow("expected a constraint or a Boolean variable, got x in 0..3");
});

it("an array is posted whole or not at all", () => {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 3);
  const stranger = new Model().intVar(0, 1);
  expect(() => model.post([x.ge(2), stranger.eq(1)])).toThrow(/another model/);
  expect(() => model.post([x.ge(2), 5 as never])).toThrow(/item 2/);
  expect(x.values()).toEqual([0, 1, 2, 3]);
  model.post([[x.ge(2)], [], y.gt(x)]);
  expect(y.values()).toEqual([3]);
});

it("JSON.stringify shows a solution by name", () => {
  const model = new Model();
  model.intVar(4, 4, "x");
  model.setVar([1, 5], { name: "team", required: [5] });
  model.intVars(2, 7, 7, "day");
  model.intVar(6, 6, "x");
  const { solution } = model.solve({ order: "input" });
  model.intVar(0, 1, "later");
  expect(JSON.stringify(solution)).toBe('{"x":4,"team":[5],"day[0]":7,"day[1]":7,"x#2":6}');
});
