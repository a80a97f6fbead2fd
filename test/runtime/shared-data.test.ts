import { describe, expect, it } from "vitest";
import { elementVar, inRelation } from "../../generated/index.js";
import { preparedOnce } from "../../runtime/elementary/prepared.js";
import { Model, reify } from "../../runtime/index.js";
import { Store } from "../../runtime/kernel/store.js";
import { defineConstraint } from "../../runtime/v1.js";

const range = (length) => Array.from({ length }, (_, i) => i);

/** A constraint that only records the collection that it is posted with. */
function spyOn(type) {
  const seen: unknown[] = [];
  const spy = defineConstraint({
    name: "spy",
    parameters: [{ name: "C", type }],
    violation: () => undefined,
    post: (_, { C }) => seen.push(C) > 0,
  });
  return { spy, seen };
}

describe("a collection of constants", () => {
  const nested = [{ name: "tuple", type: [{ name: "val", type: "int" }] }];

  it("is laid out once, also if the caller builds it anew", () => {
    const { spy, seen } = spyOn(nested);
    const model = new Model();
    const rows = range(20).map((i) => [i, i + 1]);
    for (const list of [rows, rows, rows.map((tuple) => ({ tuple }))]) model.post(spy(list));
    expect(new Set(seen).size).toBe(1);
  });

  it("is found again among others, by its array", () => {
    const { spy, seen } = spyOn([{ name: "set", type: "sint" }]);
    const model = new Model();
    const lists = [0, 1].map((shift) => range(20).map((i) => [i + 2, shift]));
    for (const turn of range(6)) model.post(spy(lists[turn % 2]));
    expect(new Set(seen).size).toBe(2);
  });

  it("is not shared if it hides a variable", () => {
    const { spy, seen } = spyOn([{ name: "var", type: "dvar", optional: true }]);
    const model = new Model();
    const items = range(20).map(() => ({}));
    for (const list of [items, items]) model.post(spy(list));
    expect(new Set(seen).size).toBe(2);
  });

  it("may be changed and reused by the caller", () => {
    const model = new Model();
    const rows = range(20).map((i) => [i, 2 * i]);
    const [y, z, w] = model.intVars(3, 0, 99);
    const before = inRelation([19, y], rows);
    rows[19][1] = 7;
    model.post(inRelation([19, z], rows));
    rows.push([19, 9]);
    model.post(inRelation([19, w], rows));
    model.post(before);
    model.propagate();
    expect([y, z, w].map((x) => x.values())).toEqual([[38], [7], [7, 9]]);
    rows[3][0] = 0.5;
    expect(() => inRelation([19, y], rows)).toThrow("item 4, item 1: expected an integer");
  });

  it("serves several models", () => {
    const values = range(20).map((i) => 100 + i);
    for (const others of [0, 5]) {
      const model = new Model();
      model.intVars(others, 0, 9);
      const value = model.intVar(0, 999);
      model.post(elementVar(3, values, value));
      model.propagate();
      expect(value.values()).toEqual([102]);
    }
  });
});

describe("a large table", () => {
  const rows = range(900).map((i) => [i % 13, (i * i) % 17, (i * 7) % 19]);
  const distinct = [...new Map(rows.map((row) => [`${row}`, row])).values()];

  it.each([0, 3, 11, 13])("gives each post the rows of its own domains, from %i", (low) => {
    const model = new Model();
    const xs = model.intVars(3, low, 18);
    const holds = model.intVar(0, 1);
    model.post(inRelation(model.intVars(3, 0, 18), rows));
    model.post(reify(holds, inRelation(xs, rows)));
    model.post(holds.eq(1));
    const expected = distinct.filter((row) => row.every((value) => value >= low));
    expect(model.count({ vars: xs }).count).toBe(expected.length);
  });
});

it("prepares equal lists once for each store, and keeps a bounded number", () => {
  let calls = 0;
  const prepare = preparedOnce(() => ++calls);
  const [store, other] = [new Store(), new Store()];
  const listFrom = (first) => range(20).map((i) => first + i);
  const results = [store, store, other].map((it) => prepare(it, listFrom(0)));
  expect(results).toEqual([1, 1, 2]);
  for (const first of range(1000)) prepare(store, listFrom(1 + first));
  expect(prepare(store, listFrom(0))).toBe(1003);
});
