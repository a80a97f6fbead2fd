import { describe, expect, it } from "vitest";
import { ArgumentError, EXHAUSTIVE_LIMIT, LimitError, Model } from "../../runtime/index.js";
import { RestrictionError, not, or, reify } from "../../runtime/index.js";
import { CHEAP, FAILS, HOLDS, ON_FIXED, UNKNOWN, defineConstraint } from "../../runtime/v1.js";
import { STRENGTHS, solutionsOf } from "./brute-force.js";

/** A constraint on the columns of one collection that does nothing until they are all fixed. */
function lazy(name, fields, test, prepare?) {
  const variablesOf = ({ ITEMS }) => Object.values(ITEMS.columns).flatMap((column) => [...column]);
  const check = (store, args) => {
    const variables = variablesOf(args);
    const status = () => {
      if (!variables.every((x) => store.isFixed(x))) return UNKNOWN;
      return test(variables.map((x) => store.min(x))) ? HOLDS : FAILS;
    };
    return { status, enforce: () => status() !== FAILS, refute: () => status() !== HOLDS };
  };
  return defineConstraint({
    name,
    parameters: [{ name: "ITEMS", type: fields }],
    violation: (_, { ITEMS }) =>
      ITEMS.size > 3
        ? { restriction: "size(ITEMS) =< 3", argument: "ITEMS", items: [4], values: [ITEMS.size] }
        : undefined,
    post(store, args) {
      const p = store.propagator(CHEAP, check(store, args).enforce);
      store.watchAll(p, variablesOf(args), ON_FIXED);
      return prepare?.(store, args.ITEMS.columns) ?? true;
    },
    check,
  });
}

const column = [{ name: "var", type: "dvar" }];
const allEqual = lazy("all_equal", column, (values) => new Set(values).size <= 1);
const square = lazy(
  "square",
  [...column, { name: "root", type: "dvar", optional: true }],
  ([value, root]) => value === root * root,
  (store, { root }) => store.setRange(root[0], -3, 3),
);
const oversized = lazy("oversized", column, Boolean, (store, columns) => {
  store.setMin(columns.var[0], 2);
  throw new LimitError("too large");
});

/** The arguments as generated code receives them, with a way to read their variables. */
function received(parameters, ...inputs) {
  let seen;
  const post = (store, args) => Boolean((seen = { store, args }));
  const implementation = { name: "spy", parameters, violation: () => undefined, post };
  defineConstraint(implementation).holds(...inputs);
  return seen;
}

describe("arguments", () => {
  it("reach generated code by name, with bare values and nested collections", () => {
    const rows = [{ name: "vec", type: [{ name: "val", type: "int" }] }];
    const parameters = [
      { name: "__proto__", type: rows },
      { name: "OP", type: "atom" },
      { name: "SET", type: "sint" },
    ];
    const { args } = received(
      parameters,
      [[1, 2], { vec: [{ val: 3, extra: 0 }] }],
      "=<",
      [3, 1, 3],
    );
    expect(Object.keys(args)).toEqual(["__proto__", "OP", "SET"]);
    expect(args["__proto__"].columns.vec.map((row) => [...row.columns.val])).toEqual([[1, 2], [3]]);
    expect([args.OP, [...args.SET.values]]).toEqual(["=<", [1, 3]]);
  });

  it("mark absent attributes, even those that every object inherits", () => {
    const fields = [{ name: "constructor", type: "int", optional: true }, ...column];
    const { store, args } = received(
      [{ name: "C", type: fields }],
      [{ var: 7 }, { var: 8, constructor: 5 }],
    );
    expect([...args.C.absent.get("constructor")]).toEqual([1, 0]);
    expect([...args.C.columns.var].map((x) => store.min(x))).toEqual([7, 8]);
  });

  it("are copied by the call", () => {
    const values = [1, 1];
    const constraint = allEqual(values);
    values.push(2);
    expect(`${constraint}`).toBe("all_equal([1, 1])");
  });

  it.each([
    [
      () => allEqual([1, NaN]),
      "all_equal, argument ITEMS, item 2: expected a variable or an integer",
    ],
    [() => allEqual([{ var: 0.5 }]), "argument ITEMS, item 1, attribute var: expected a variable"],
    [() => allEqual([undefined]), "item 1: expected a variable or an integer, got undefined"],
    [() => allEqual([2 ** 30]), "item 1: expected an integer within -1073741823..1073741823"],
    [() => allEqual([{ value: 1 }]), "item 1: the required attribute var is missing"],
    [() => allEqual(1), "argument ITEMS: expected an array, got 1"],
    [() => allEqual(1, 2), "expected the arguments (ITEMS), got 2"],
    [() => square([4]), "item 1: expected an object { var, root }, got 4"],
    [
      () => allEqual([1, new Model().intVar(0, 1, "y")]),
      "item 2, attribute var: y belongs to another",
    ],
    [() => allEqual.holds([new Model().intVar(0, 1, "y")]), "y is not fixed"],
  ])("are refused with their place: %#", (make, message) => {
    const post = () => new Model().post(make());
    expect(post).toThrow(ArgumentError);
    expect(post).toThrow(message);
  });

  it.each(STRENGTHS)("that break a precondition are refused at %s", (strength) => {
    const post = () => new Model().post(not(allEqual([1, 1, 1, 1])), { strength });
    expect(post).toThrow(RestrictionError);
    expect(post).toThrow(
      "all_equal, argument ITEMS, item 4: the restriction size(ITEMS) =< 3 is broken by 4",
    );
  });
});

describe.each(STRENGTHS)("at %s", (strength) => {
  it("a negation on constants has no solution", () => {
    const model = new Model();
    model.post(not(allEqual([2, 2])), { strength });
    expect(model.count().count).toBe(0);
  });

  it("a reified constraint is posted and taken back during the search", () => {
    const model = new Model();
    const xs = model.intVars(3, 0, 1);
    model.post(reify(xs[0], allEqual([xs[1], xs[2]])), { strength });
    expect(solutionsOf(model, xs, { order: "input" })).toEqual([
      "0,0,1",
      "0,1,0",
      "1,0,0",
      "1,1,1",
    ]);
  });

  it("hidden variables neither repeat a solution nor satisfy a negation", () => {
    const squares = (wrap) => {
      const model = new Model();
      const x = model.intVar(0, 5);
      model.post(wrap(square([{ var: x }])), { strength });
      model.post(square([{ var: 9 }]), { strength });
      return solutionsOf(model, [x]).join();
    };
    expect([squares((c) => c), squares(or), squares(not)]).toEqual(["0,1,4", "0,1,4", "2,3,5"]);
  });

  it("a post that throws leaves the model as it was, also from within reify", () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 3);
    model.post(x.lt(y));
    expect(() => model.post(oversized([x]), { strength })).toThrow(LimitError);
    expect(() => model.post(reify(y, oversized([x])), { strength })).toThrow(
      new LimitError("oversized: too large"),
    );
    expect([x.values(), model.count().count]).toEqual([[0, 1, 2], 6]);
  });
});

it("holds completes hidden variables", () => {
  expect([4, 5].map((value) => square.holds([{ var: value }]))).toEqual([true, false]);
});

it("the exhaustive propagator waits for its limit, then leaves only supported values", () => {
  const model = new Model();
  const x = model.intVar(1, EXHAUSTIVE_LIMIT);
  const y = model.intVar([0, 2, 4]);
  model.post(allEqual([x, y, x]), { strength: "exhaustive" });
  expect(y.size()).toBe(3);
  model.post(x.le(9));
  expect([x.values(), y.values()]).toEqual([
    [2, 4],
    [2, 4],
  ]);
});
