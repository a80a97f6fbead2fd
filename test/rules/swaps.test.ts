import { describe, expect, it } from "vitest";
import { amongSeq, globalCardinality, regular, stretchCircuit } from "../../generated/index.js";
import { Model, truth } from "../../runtime/index.js";
import { Briefing } from "../../runtime/search/briefing.js";
import { Random } from "../../runtime/search/random.js";
import { range } from "../../src/verify/dice.js";

const counted = (xs, counts) =>
  globalCardinality(
    xs,
    counts.map((noccurrence, val) => ({ val, noccurrence })),
  );

/** What the local search alone makes of the variables; undefined if it does not start. */
function sought(model, xs) {
  model.propagate();
  const [start] = new Briefing(xs[0].owner.space.store, { stages: [] }).seekers;
  const random = new Random(1);
  const seeker = start((count) => random.below(count));
  for (let round = 0; round < 5000; round++) {
    const { done, value } = seeker.next();
    if (done) return value && xs.map((x) => value.get(x.offset) ?? x.value()).join("");
  }
  throw new Error("it did not end");
}

describe("the search by swaps", () => {
  it("orders an assembly line, also where some places are taken", () => {
    const model = new Model();
    const line = model.intVars(30, 0, 3);
    model.post(counted(line, [5, 10, 5, 10]));
    model.post(amongSeq(0, 1, 2, line, [0, 1]));
    model.post(amongSeq(0, 1, 3, line, [0, 2]));
    model.post(line[6].eq(0));
    const order = sought(model, line);
    expect([...order].sort().join("")).toMatch(/^0{5}1{10}2{5}3{10}$/);
    expect(order).not.toMatch(/[01][01]|[02].?[02]/);
    expect(order[6]).toBe("0");
  });

  it("fills a rotating roster, with runs of a function of the shifts", () => {
    const model = new Model();
    const days = model.intVars(56, 0, 2);
    for (const day of range(0, 6))
      model.post(
        counted(
          days.filter((_, i) => i % 7 === day),
          [3, 3, 2],
        ),
      );
    model.post(
      stretchCircuit(
        days,
        range(0, 2).map((val) => ({ val, lmin: 2, lmax: 4 })),
      ),
    );
    model.post(
      stretchCircuit(
        days.map((x) => truth(x.ne(0))),
        [{ val: 1, lmin: 4, lmax: 6 }],
      ),
    );
    const roster = sought(model, days);
    expect(roster + roster).not.toMatch(/(.)\1{4}|(.)(?!\2)(.)(?!\3).|0[12]{1,3}0|[12]{7}/);
    for (const day of range(0, 6)) {
      expect(
        [...roster]
          .filter((_, i) => i % 7 === day)
          .sort()
          .join(""),
      ).toBe("00011122");
    }
  });

  it("reads the short words that an automaton forbids", () => {
    const model = new Model();
    const line = model.intVars(29, 0, 1);
    const moves = [
      { from: 1, on: 0, to: 1 },
      { from: 1, on: 1, to: 2 },
      { from: 2, on: 0, to: 3 },
      { from: 3, on: 0, to: 1 },
    ];
    model.post(counted(line, [20, 9]));
    model.post(
      regular(
        line.map((x) => ({ var: x })),
        moves,
        1,
        [1, 2, 3],
      ),
    );
    expect(sought(model, line)).toMatch(/^0*(100+){8}10*$/);
  });

  it("does not start without exact counts, or with counts that overlap", () => {
    for (const starts of [[], [0, 4]]) {
      const model = new Model();
      const line = model.intVars(12, 0, 1);
      model.post(amongSeq(0, 2, 3, line, [1]));
      for (const start of starts) model.post(counted(line.slice(start, start + 8), [4, 4]));
      expect(sought(model, line)).toBeUndefined();
    }
  });
});
