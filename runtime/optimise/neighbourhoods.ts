/** The neighbourhoods that need no more than a model's structure. Each frees a share of its units. */
import type { Neighbourhood, Surroundings } from "../kernel/advice.js";
import type { Var } from "../kernel/constants.js";
import { DIFFERS, EQUALS } from "../kernel/facts.js";
import type { Learner } from "../search/learner.js";
import { orderedValue } from "../search/plan.js";
import type { Schedule } from "./schedule.js";
import type { Structure } from "./structure.js";

const MOST_BINS = 1000;

/** Gives variables to free until the caller has enough. */
type Picker = (around: Surroundings) => Iterable<Var>;

function pick<Item>(items: readonly Item[], around: Surroundings): Item {
  return items[around.random(items.length)];
}

/** `length` consecutive items from a place between 0 and 1. The ends are as likely as the middle. */
function stretch(items: readonly Var[], place: number, length: number): Var[] {
  const from = Math.floor(place * (items.length + length - 1)) - length + 1;
  const start = Math.max(0, Math.min(from, items.length - length));
  return items.slice(start, start + length);
}

function fraction(around: Surroundings): number {
  return around.random(1000) / 1000;
}

/** From seeds, along the constraints: all of a small one, and a stretch of a large one. */
function* spread(
  { scopesOf, units }: Structure,
  seed: () => Var[],
  around: Surroundings,
): Iterable<Var> {
  const most = Math.max(2, Math.ceil((around.share * units.length) / 2));
  for (;;) {
    const reached = [...seed()];
    yield* reached;
    for (let steps = 1 + around.random(most); steps > 0 && reached.length > 0; steps--) {
      const x = pick(reached, around);
      const scope = pick(scopesOf.get(x)!, around) ?? [];
      const part = stretch(scope, (scope.indexOf(x) + 0.5) / scope.length, most);
      for (const y of part) reached.push(y);
      around.spend(1 + part.length / 4);
      yield* part;
    }
    yield pick(units, around);
  }
}

/** The same stretch of some rows. With the power 0 it takes whole rows, with 1 a stretch of each. */
function* block(
  rows: Var[][],
  power: number,
  learner: Learner,
  around: Surroundings,
): Iterable<Var> {
  const share = rows.length > 1 ? around.share ** power : around.share;
  for (let round = 0; round < 4; round++) {
    const place = fraction(around);
    for (const row of learner.random.shuffle(rows))
      yield* stretch(row, place, Math.ceil(share * row.length));
  }
}

/** The items of a few bins, which move only among those and a few others. */
function repack(
  items: readonly Var[],
  learner: Learner,
  structure: Structure,
  around: Surroundings,
): void {
  const { store, random } = learner;
  const byValue = new Map<number, Var[]>();
  for (const x of items) {
    const bin = byValue.get(around.value(x)) ?? [];
    byValue.set(around.value(x), bin);
    bin.push(x);
  }
  const free = new Set<Var>();
  const allowed = new Set<number>();
  for (const [value, bin] of random.shuffle([...byValue])) {
    if (allowed.size > 1 && free.size >= around.share * items.length) break;
    allowed.add(value);
    for (const x of bin) free.add(x);
  }
  structure.keepAllBut(free, around);
  for (let others = 2; others > 0; others--) {
    const x = pick([...free], around);
    allowed.add(orderedValue(store, x, "random", random));
  }
  for (const x of free) {
    if (store.size(x) > MOST_BINS) continue;
    for (const value of store.values(x)) if (!allowed.has(value)) around.keep(x, DIFFERS, value);
  }
}

function window(times: Var[], around: Surroundings): Var[] {
  times.sort((x, y) => around.value(x) - around.value(y));
  return stretch(times, fraction(around), Math.max(2, Math.ceil(around.share * times.length)));
}

export function plainNeighbourhoods(
  learner: Learner,
  structure: Structure,
  schedule: Schedule,
  weights: ReadonlyMap<Var, number>,
): Neighbourhood[] {
  const { briefing, store, random } = learner;
  const { units, isUnit } = structure;
  const unitsOf = (xs: readonly Var[]): Var[] =>
    structure.leavesOf(xs).filter((x) => isUnit.has(x));
  const distinct = (lists: Var[][]): Var[][] =>
    [...new Map(lists.map(unitsOf).map((list) => [list.join(), list])).values()].filter(
      (list) => list.length > 1,
    );
  const rows = distinct(briefing.sequences);
  const binnings = distinct(briefing.binnings);
  const times = [...schedule.times];
  const terms = [...weights.keys()];
  const costly = (around: Surroundings): Var[] => {
    const isCostly = (x: Var): boolean =>
      around.value(x) !== (weights.get(x)! > 0 ? store.min(x) : store.max(x));
    const leaves = structure.leavesOf([pick(terms.filter(isCostly), around) ?? terms[0]]);
    return stretch(leaves, fraction(around), Math.ceil(around.share * units.length));
  };
  const pickers: (Picker | false)[] = [
    () => random.shuffle([...units]),
    (around) => spread(structure, () => [pick(units, around)], around),
    terms.length > 1 && ((around) => spread(structure, () => costly(around), around)),
    ...[0, 0.5, 1].map(
      (power): Picker | false =>
        rows.length > Number(power > 0) && ((around) => block(rows, power, learner, around)),
    ),
    times.length > 1 && ((around) => window(times, around)),
  ];
  const neighbourhoods = pickers
    .flatMap((picker) => (picker && units.length > 1 ? [picker] : []))
    .map((picker): Neighbourhood => (around) => {
      const free = new Set<Var>();
      const wanted = Math.max(2, around.share * units.length);
      for (const x of picker(around)) {
        if (isUnit.has(x)) free.add(x);
        if (free.size >= wanted) break;
      }
      structure.keepAllBut(free, around);
    });
  if (schedule.taskOf.size > 0) {
    // Most tasks keep their resources, and none its place.
    neighbourhoods.push((around) => {
      const moved = new Set(times.filter(() => fraction(around) < around.share));
      schedule.taskOf.forEach(
        (task, x) => moved.has(task) || around.keep(x, EQUALS, around.value(x)),
      );
    });
  }
  if (binnings.length > 0)
    neighbourhoods.push((around) => repack(pick(binnings, around), learner, structure, around));
  return neighbourhoods;
}
