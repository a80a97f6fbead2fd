/** The load propagators on instances too large for the harness's brute force to draw often. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { Store } from "../../../runtime/kernel/store.js";
import { postKeyedLoads, postNoOverlap, postOverlapLoads, Relation } from "../../../runtime/v1.js";

const RUNS = { seed: 1, numRuns: Number(process.env.LOAD_RUNS ?? 60) };
const AT_MOST = Relation.of("<=");
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

/** Assigns the variables in turn, as long as `accepts` takes the values so far. */
function countSolutions(
  store: Store,
  xs: number[],
  accepts: (values: number[]) => boolean = () => true,
): number {
  const extend = (values: number[]): number => {
    if (!store.propagate() || !accepts(values)) return 0;
    if (values.length === xs.length) return 1;
    const x = xs[values.length];
    return sum(
      store.values(x).map((value) => {
        store.push();
        const count = store.fix(x, value) ? extend([...values, value]) : 0;
        store.pop();
        return count;
      }),
    );
  };
  return extend([]);
}

interface Task {
  from: number;
  slack: number;
  length: number;
  height: number;
}

const schedules = fc.array(
  fc.record({
    from: fc.integer({ min: -2, max: 7 }),
    slack: fc.nat(6),
    length: fc.nat(4),
    height: fc.nat(4),
  }),
  { minLength: 3, maxLength: 6 },
);

function declare(tasks: Task[]) {
  const store = new Store();
  const start = tasks.map(({ from, slack }) => store.variable(from, from + slack));
  const length = tasks.map((task) => store.constant(task.length));
  const heights = tasks.map((task) => store.constant(task.height));
  return { store, start, length, heights };
}

const fitsUnder = (tasks: Task[], limit: number) => (starts: number[]) =>
  starts.every(
    (at) =>
      sum(starts.map((s, i) => (s <= at && at < s + tasks[i].length ? tasks[i].height : 0))) <=
      limit,
  );

it("keeps every schedule of a shared resource", () => {
  const property = fc.property(schedules, fc.integer({ min: 3, max: 6 }), (tasks, limit) => {
    const { store, start, length, heights } = declare(tasks);
    const expected = countSolutions(store, start, fitsUnder(tasks, limit));
    postOverlapLoads(store, { start, length }, heights, AT_MOST, store.constant(limit), true);
    expect(countSolutions(store, start)).toBe(expected);
  });
  fc.assert(property, RUNS);
});

it("keeps every schedule of tasks that run one at a time", () => {
  const property = fc.property(schedules, (drawn) => {
    const tasks = drawn.map((task) => ({
      ...task,
      length: task.length + 1,
      slack: task.slack + 3,
      height: 1,
    }));
    const { store, start, length } = declare(tasks);
    const expected = countSolutions(store, start, fitsUnder(tasks, 1));
    postNoOverlap(store, { start, length });
    expect(countSolutions(store, start, fitsUnder(tasks, 1))).toBe(expected);
  });
  fc.assert(property, RUNS);
});

it("keeps every tight packing, over near and distant keys", () => {
  const items = fc.array(fc.tuple(fc.nat(9), fc.subarray([-1, 0, 31, 5000], { minLength: 2 })), {
    minLength: 4,
    maxLength: 8,
  });
  const property = fc.property(items, fc.nat(3), fc.boolean(), (drawn, spare, full) => {
    const store = new Store();
    const start = drawn.map(([, bins]) => store.variableOf(bins));
    const limit = Math.ceil(sum(drawn.map(([weight]) => weight)) / 4) + spare;
    const tasks = drawn.map(([height]) => ({ from: 0, slack: 0, length: 1, height }));
    const expected = countSolutions(store, start, fitsUnder(tasks, limit));
    const weights = drawn.map(([weight]) => store.constant(weight));
    postKeyedLoads(store, { start }, weights, AT_MOST, store.constant(limit), full);
    expect(countSolutions(store, start)).toBe(expected);
  });
  fc.assert(property, RUNS);
});

function pack(weights: number[], bins: number, limit: number, full: boolean) {
  const store = new Store();
  const start = weights.map(() => store.variable(1, bins));
  const constants = weights.map((weight) => store.constant(weight));
  postKeyedLoads(store, { start }, constants, AT_MOST, store.constant(limit), full);
  return store.propagate();
}

it("refutes packings by weight, by subset sums and by counting", () => {
  expect(pack([4, 4, 4, 4, 5], 2, 10, false)).toBe(false);
  expect([false, true].map((full) => pack([4, 4, 4, 4, 4], 2, 10, full))).toEqual([true, false]);
  const many = [...Array<number>(31).fill(6), ...Array<number>(30).fill(1)];
  expect([false, true].map((full) => pack(many, 30, 10, full))).toEqual([true, false]);
});

it("moves a task past a set that leaves it no room, without any compulsory part", () => {
  const tight = { from: 0, slack: 2, length: 2, height: 2 };
  const tasks = [tight, tight, tight, tight, { ...tight, slack: 20 }];
  const earliest = (full: boolean) => {
    const { store, start, length, heights } = declare(tasks);
    postOverlapLoads(store, { start, length }, heights, AT_MOST, store.constant(4), full);
    return store.propagate() && store.min(start[4]);
  };
  expect([earliest(false), earliest(true)]).toEqual([0, 4]);

  const { store, start, length } = declare(tasks.slice(2));
  postNoOverlap(store, { start, length });
  expect(store.propagate() && store.min(start[2])).toBe(4);
});
