/** How the time and the memory of a post grow with the row, for the first row and for further ones. */
import { costRegular, peak, regular, slidingDistribution } from "adl-compiler/catalog";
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

function bytesInUse(): number {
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
      const post = (): void => {
        model.post(make(model.intVars(days, 0, 3), model.intVar(0, days)));
        model.propagate();
      };
      return { rule, days, first: cost(1, post), further: cost(FURTHER_ROWS, post) };
    }),
  ),
);
