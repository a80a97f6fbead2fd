import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CHEAP, COSTLY, END, URGENT } from "../../runtime/kernel/constants.js";
import { ON_DOMAIN, ON_FIXED, ON_MAX, ON_MIN } from "../../runtime/kernel/constants.js";
import { Store } from "../../runtime/kernel/store.js";

const range = (low, high) => Array.from({ length: high - low + 1 }, (_, i) => low + i);
const inMask = (value, from, mask) =>
  value >= from && value < from + 32 && ((mask >>> (value - from)) & 1) === 1;

/** Each change, and the values that it keeps. */
const changes = {
  setMin: (a) => [[a], (v) => v >= a],
  setMax: (a) => [[a], (v) => v <= a],
  fix: (a) => [[a], (v) => v === a],
  remove: (a) => [[a], (v) => v !== a],
  removeRange: (a, length) => [[a, a + length], (v) => v < a || v > a + length],
  keepBits: (a, _, mask) => [[a, mask], (v) => inMask(v, a, mask)],
  removeBits: (a, _, mask) => [[a, mask], (v) => !inMask(v, a, mask)],
};

const forms = {
  word: fc.oneof(
    fc.constant(range(-7, 24)),
    fc.uniqueArray(fc.integer({ min: -7, max: 24 }), { minLength: 1 }),
  ),
  bitset: fc.oneof(
    fc.integer({ min: -8, max: 90 }).map((high) => range(-40, high)),
    fc.uniqueArray(fc.integer({ min: -40, max: 90 }), { minLength: 5, maxLength: 90, size: "max" }),
  ),
  holes: fc
    .uniqueArray(fc.integer({ min: -40, max: 90 }), { maxLength: 120, size: "max" })
    .map((values) => [-9000, ...values, 9000]),
};

const step = fc.record({
  action: fc.constantFrom(...Object.keys(changes), "remove", "removeRange", "push", "push", "pop"),
  at: fc.integer({ min: -45, max: 95 }),
  length: fc.integer({ min: -1, max: 40 }),
  mask: fc.integer(),
});

function expectDomain(store, x, values, at) {
  const present = new Set(values);
  let runEnd = values[0];
  while (present.has(runEnd + 1)) runEnd++;
  const read = [store.min(x), store.max(x), store.size(x), store.has(x, at), store.next(x, at)];
  read.push(store.previous(x, at), store.bits(x, at), store.runEnd(x, values[0]));
  expect([store.values(x), read].join()).toBe(
    [
      values,
      [values[0], values.at(-1), values.length, present.has(at)],
      values.find((v) => v > at) ?? END,
      values.findLast((v) => v < at) ?? -END,
      range(0, 31).reduce((word, i) => word | (present.has(at + i) ? 1 << i : 0), 0),
      runEnd,
    ].join(),
  );
}

function eventsBetween(before, after) {
  if (before.length === after.length) return [];
  const raised = [ON_DOMAIN];
  if (before[0] !== after[0]) raised.push(ON_MIN);
  if (before.at(-1) !== after.at(-1)) raised.push(ON_MAX);
  if (after.length === 1) raised.push(ON_FIXED);
  return raised;
}

describe("domains", () => {
  it.each(Object.keys(forms))("in %s form behave like sets, and raise their events", (form) => {
    const steps = fc.array(step, { maxLength: 40, size: "max" });
    const property = fc.property(forms[form], steps, (initial, steps) => {
      const store = new Store();
      let values = initial.toSorted((a, b) => a - b);
      const isRange = values.length === values.at(-1) - values[0] + 1;
      const x = isRange ? store.variable(values[0], values.at(-1)) : store.variableOf(values);
      const heard = [];
      for (const event of [ON_DOMAIN, ON_MIN, ON_MAX, ON_FIXED]) {
        const listener = store.propagator(CHEAP, () => heard.push(event) > 0);
        store.watch(listener, x, event);
      }
      store.propagate();
      const saved = [];
      for (const { action, at, length, mask } of steps) {
        if (action === "push") {
          saved.push(values);
          store.push();
        } else if (action === "pop") {
          if (saved.length === 0) continue;
          values = saved.pop();
          store.pop();
        } else {
          const [args, keeps] = changes[action](at, length, mask);
          const kept = values.filter(keeps);
          if (kept.length === 0) {
            store.push();
            expect(store[action](x, ...args)).toBe(false);
            store.pop();
          } else {
            heard.length = 0;
            expect(store[action](x, ...args) && store.propagate()).toBe(true);
            expect(heard.sort()).toEqual(eventsBetween(values, kept));
            values = kept;
          }
        }
        expectDomain(store, x, values, at);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it("take infinite bounds", () => {
    const store = new Store();
    for (const x of [store.variable(0, 9), store.variable(0, 99), store.variable(0, 99999)]) {
      expect(store.setRange(x, -Infinity, Infinity)).toBe(true);
      expect(store.setMin(x, Infinity)).toBe(false);
      expect(store.removeRange(x, 3, Infinity)).toBe(true);
      expect(store.values(x)).toEqual([0, 1, 2]);
    }
  });
});

describe("the trail", () => {
  it("restores integers of 53 bits", () => {
    const property = fc.property(fc.maxSafeInteger(), fc.maxSafeInteger(), (first, second) => {
      const store = new Store();
      const cell = store.allocate(2);
      store.setWide(cell, first);
      store.push();
      store.setWide(cell, second);
      expect(store.getWide(cell)).toBe(second);
      store.pop();
      expect(store.getWide(cell)).toBe(first);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("the queue", () => {
  it("runs cheap propagators before costly ones", () => {
    const store = new Store();
    const order = [];
    for (const level of [COSTLY, URGENT, CHEAP])
      store.propagator(level, () => order.push(level) > 0);
    store.propagate();
    expect(order).toEqual([URGENT, CHEAP, COSTLY]);
  });

  it("reports each changed variable once, and forgets changes that were undone", () => {
    const store = new Store();
    const xs = range(0, 2).map(() => store.variable(0, 9));
    const tags = [];
    const p = store.propagator(CHEAP, () => {
      for (let tag = store.nextChange(); tag >= 0; tag = store.nextChange()) tags.push(tag);
      return true;
    });
    store.watchEach(p, xs, ON_DOMAIN);
    store.propagate();
    store.push();
    store.remove(xs[0], 1);
    store.pop();
    store.remove(xs[2], 1);
    store.remove(xs[2], 2);
    store.propagate();
    expect(tags).toEqual([2]);
  });

  it("drops a propagator added below a choice point, and wakes a retired one after it", () => {
    const store = new Store();
    const x = store.variable(0, 9);
    const runs = { lasting: 0, passing: 0 };
    const lasting = () => ++runs.lasting > 0 && (store.depth === 0 || store.retire());
    store.watch(store.propagator(CHEAP, lasting), x, ON_DOMAIN);
    store.propagate();
    store.push();
    store.watch(
      store.propagator(CHEAP, () => ++runs.passing > 0),
      x,
      ON_DOMAIN,
    );
    for (const value of [1, 2]) expect(store.remove(x, value) && store.propagate()).toBe(true);
    store.pop();
    expect(store.remove(x, 3) && store.propagate()).toBe(true);
    expect(runs).toEqual({ lasting: 3, passing: 2 });
  });

  it("runs an idempotent propagator again only if it asks", () => {
    const store = new Store();
    const x = store.variable(0, 9);
    const run = () => {
      if (store.min(x) < 2) store.schedule(p);
      return store.setMin(x, store.min(x) + 1);
    };
    const p = store.propagator(CHEAP, run, true);
    store.watch(p, x, ON_DOMAIN);
    store.propagate();
    expect(store.min(x)).toBe(3);
  });
});
