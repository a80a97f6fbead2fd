/** How the time and the memory of a post grow with a row or a tour. */
import {
  circuit,
  costRegular,
  elementVar,
  peak,
  regular,
  slidingDistribution,
} from "adl-compiler/catalog";
import { Model, type Constraint, type IntVar } from "adl-compiler/runtime";
import { range } from "./builder.js";

const FURTHER_ROWS = 20;

/** At most five working days in a row; the fifth costs 1. */
const moves = range(6, 1).flatMap((from) => [
  { from, on: 0, to: 1, cost: 0 },
  ...(from < 6 ? [1, 2, 3] : []).map((on) => ({
    from,
    on,
    to: from + 1,
    cost: Number(from === 5),
  })),
]);
const items = (row: IntVar[]): { var: IntVar }[] => row.map((x) => ({ var: x }));

const rules: Record<string, (row: IntVar[], total: IntVar) => Constraint> = {
  regular: (row) => regular(items(row), moves, 1, range(6, 1)),
  cost_regular: (row, total) => costRegular(items(row), moves, 1, range(6, 1), total),
  sliding_distribution: (row) => slidingDistribution(7, row, [{ val: 0, omin: 2, omax: 3 }]),
  peak: (row, total) => peak(total, row),
};

/** A model that was collected during a measurement would count against the next. */
const kept: Model[] = [];

function bytesInUse(): number {
  // Buffers are released only by the collection after the one that finds them.
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function cost(times: number, post: () => void): string {
  const [bytes, start] = [bytesInUse(), performance.now()];
  for (let i = 0; i < times; i++) post();
  const milliseconds = (performance.now() - start) / times;
  return `${milliseconds.toFixed(1)} ms, ${((bytesInUse() - bytes) / times / 1000).toFixed(0)} kB`;
}

console.table(
  Object.entries(rules).flatMap(([rule, make]) =>
    [365, 730, 1460].map((days) => {
      const model = new Model();
      kept.push(model);
      const post = (): void => {
        model.post(make(model.intVars(days, 0, 3), model.intVar(0, days)));
        model.propagate();
      };
      return { rule, days, first: cost(1, post), further: cost(FURTHER_ROWS, post) };
    }),
  ),
);

function postTour(stops: number): void {
  const model = new Model();
  kept.push(model);
  const next = model.intVars(stops, 1, stops);
  model.post(circuit(next.map((succ, i) => ({ index: i + 1, succ }))));
  next.forEach((succ, i) => {
    const distances = range(stops).map((j) => (i * j) % 997);
    model.post(elementVar(succ, distances, model.intVar(0, 996)));
  });
  model.propagate();
}

console.table([250, 500, 1000].map((stops) => ({ stops, tour: cost(1, () => postTour(stops)) })));
