/** One family of random models for each shape, in which that shape's reasons decide the search. */
import {
  or,
  sum,
  truth,
  type Constraint,
  type Expression,
  type IntVar,
  type Model,
} from "adl-compiler/runtime";
import type { Random } from "./random.js";

/** Gives an objective to minimise, if there is one. `rule` is the constraint under test. */
type Build = (
  model: Model,
  rule: (...args: unknown[]) => Constraint,
  random: Random,
) => Expression | void;

export interface ReasonModel {
  readonly shape: string;
  readonly about: string;
  readonly constraint: string;
  readonly build: Build;
}

function times<T>(count: number, make: (i: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => make(i));
}

function some<T>(random: Random, count: number, items: readonly T[]): T[] {
  return random.pick(count, [...items.keys()]).map((i) => items[i]);
}

function square(model: Model, side: number, min: number, max: number): IntVar[][] {
  const rows = times(side, () => times(side, () => model.intVar(min, max)));
  return [...rows, ...times(side, (j) => rows.map((row) => row[j]))];
}

/** Its rows and columns, with the cells that are given. */
function partialLatinSquare(model: Model, side: number, random: Random): IntVar[][] {
  const lines = square(model, side, 1, side);
  const [rows, columns, values] = times(3, () => random.shuffle(times(side, (i) => i)));
  for (const [i, row] of rows.entries()) {
    for (const [j, column] of columns.entries()) {
      if (random.int(1, 100) > 42) model.post(lines[i][j].eq(values[(row + column) % side] + 1));
    }
  }
  return lines;
}

export const reasonModels: readonly ReasonModel[] = [
  {
    about: "colouring 60 vertices",
    shape: "forced",
    constraint: "seating",
    build(model, seating, random) {
      const keys = times(60, (i) => i + 1);
      const guests = keys.map((key) => ({
        table: model.intVar(1, 4),
        dislikes: keys.filter((other) => other > key && random.int(1, 1000) <= 150),
      }));
      model.post(seating(guests));
    },
  },
  {
    about: "completing a 24 × 24 Latin square, value by value",
    shape: "counted",
    constraint: "exactly",
    build(model, exactly, random) {
      for (const line of partialLatinSquare(model, 24, random))
        for (const i of line.keys()) model.post(exactly(1, line, i + 1));
    },
  },
  {
    about: "completing a 24 × 24 Latin square",
    shape: "equivalence",
    constraint: "alldifferent",
    build(model, alldifferent, random) {
      for (const line of partialLatinSquare(model, 24, random)) model.post(alldifferent(line));
    },
  },
  {
    about: "a circuit of 40 stops with excluded pairs of arcs",
    shape: "function",
    constraint: "circuit",
    build(model, circuit, random) {
      const stops = times(40, (i) => i + 1);
      const arcs = stops.map((stop) => [(stop % 40) + 1, ...random.pick(4, stops)]);
      const next = arcs.map((ends) => model.intVar(ends));
      model.post(circuit(next.map((succ, i) => ({ index: i + 1, succ }))));
      for (let pair = 0; pair < 520; pair++) {
        const tails = random.pick(2, [...stops.keys()]);
        model.post(or(tails.map((i) => next[i].ne(arcs[i][random.int(0, 4)]))));
      }
    },
  },
  {
    about: "14 places of a least variable, with the least total",
    shape: "order",
    constraint: "min_index",
    build(model, minIndex, random) {
      const xs = times(16, () => model.intVar(1, 10));
      const places = times(14, () => model.intVar(1, 6));
      for (const [i, place] of places.entries()) {
        model.post(xs[i].ne(xs[(i + 1) % 16]));
        const items = random.shuffle([...xs.keys()]).slice(0, 6);
        model.post(
          minIndex(
            place,
            items.map((item, at) => ({ index: at + 1, var: xs[item] })),
          ),
        );
      }
      return sum(places);
    },
  },
  {
    about: "wishes in a 7 × 7 square with runs in each line",
    shape: "chain",
    constraint: "stretch_path",
    build(model, stretchPath, random) {
      const lines = square(model, 7, 0, 2);
      const runs = [0, 1, 2].map((val) => ({ val, lmin: 2, lmax: 3 }));
      for (const line of lines) model.post(stretchPath(line, runs));
      const cells = lines.slice(0, 7).flat();
      return sum(cells.map((x) => truth(x.ne(random.int(0, 2)))));
    },
  },
  {
    about: "25 tasks on 3 resources",
    shape: "loaded sets",
    constraint: "cumulative",
    build(model, cumulative, random) {
      const tasks = times(25, () => ({ origin: model.intVar(0, 200), duration: random.int(1, 9) }));
      const end = model.intVar(0, 200);
      for (const [i, { origin, duration }] of tasks.entries()) {
        model.post(origin.plus(duration).le(end));
        for (const later of some(random, 1, tasks.slice(i + 1)))
          model.post(origin.plus(duration).le(later.origin));
      }
      for (let i = 0; i < 3; i++)
        model.post(
          cumulative(
            tasks.map((task) => ({ ...task, height: random.int(0, 6) })),
            10,
          ),
        );
      return end;
    },
  },
  {
    about: "the least region that joins 6 cells of 36",
    shape: "general",
    constraint: "region",
    build(model, region, random) {
      const cells = times(36, () => model.boolVar());
      for (const cell of some(random, 6, cells)) model.post(cell.eq(1));
      model.post(region(6, cells));
      return sum(cells);
    },
  },
];
