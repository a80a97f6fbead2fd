/**
 * Meets conditions on rows whose counts of values are exact, by swapping stretches of items. A
 * condition that stays broken weighs more and more, which leads out of local minima.
 */
import type { Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import type { Group, Puzzle } from "./puzzle.js";

const TEMPERATURE = 0.2;
/** A stretch takes up to this many items on each side of the one that it is chosen for. */
const LONGEST_REACH = 6;
/** After this many moves, each broken condition gains weight. */
const MOVES_PER_ROUND = 200;
const GAIN = 0.05;
/** Weights fade by this factor every so many rounds. */
const FADING = 0.9;
const ROUNDS_PER_FADING = 20;

class Item {
  /** The position of its value in `values`. */
  at = 0;
  /** The item that follows it in its row. */
  next: Item | undefined = undefined;
  previous: Item | undefined = undefined;
  /** The conditions that it has a share in, and its shares by value. */
  readonly shares = new Map<number, readonly number[]>();
  /** By pair of values, made when first needed: conditions, each followed by the rise of its sum. */
  private readonly rises: (Int32Array | undefined)[];

  constructor(
    readonly variable: Var,
    readonly values: readonly number[],
    readonly group: readonly Item[],
    readonly counts: Group["counts"],
  ) {
    this.rises = new Array(values.length ** 2).fill(undefined);
  }

  get value(): number {
    return this.values[this.at];
  }

  risesTo(at: number): Int32Array {
    return (this.rises[this.at * this.values.length + at] ??= this.listRises(at));
  }

  private listRises(at: number): Int32Array {
    const rises: number[] = [];
    for (const [c, own] of this.shares)
      if (own[at] !== own[this.at]) rises.push(c, own[at] - own[this.at]);
    return Int32Array.from(rises);
  }
}

export class Annealing {
  /** The shares that have been looked at, as a measure of work. */
  steps = 0;
  private readonly items = new Map<Var, Item>();
  private readonly itemsOf: Item[][];
  /** How far each condition's sum is above its limit, and what a unit of that weighs. */
  private readonly excess: Int32Array;
  private readonly weights: Float64Array;
  private readonly units: Float64Array;
  private readonly broken: number[] = [];
  private rounds = 0;

  constructor(
    store: Store,
    puzzle: Puzzle,
    rows: readonly ArrayLike<Var>[],
    private readonly random: (count: number) => number,
  ) {
    const { groups, conditions } = puzzle;
    for (const { items, counts } of groups) {
      const group: Item[] = [];
      for (const x of items) group.push(new Item(x, store.values(x), group, counts));
      for (const item of group) this.items.set(item.variable, item);
      this.deal(group, counts);
    }
    for (const row of rows)
      this.link(Array.from(row, (x) => this.items.get(puzzle.itemOf(x) ?? 0)));
    this.itemsOf = conditions.map(({ shares }) =>
      [...shares.keys()].map((x) => this.items.get(x)!),
    );
    conditions.forEach(({ shares }, c) =>
      shares.forEach((own, x) => this.items.get(x)!.shares.set(c, own)),
    );
    this.excess = Int32Array.from(conditions, ({ shares, most }, c) =>
      this.itemsOf[c].reduce((sum, item) => sum + shares.get(item.variable)![item.at], -most),
    );
    this.units = Float64Array.from(
      conditions,
      ({ shares }) =>
        1 /
        [...shares.values()].reduce(
          (widest, it) => Math.max(widest, Math.max(...it) - Math.min(...it)),
          1,
        ),
    );
    this.weights = this.units.slice();
  }

  /** Makes some moves, or gives the values if they meet every condition. */
  round(): Map<Var, number> | undefined {
    const { excess, weights, units, broken } = this;
    const fading = ++this.rounds % ROUNDS_PER_FADING === 0 ? FADING : 1;
    broken.length = 0;
    for (let c = 0; c < excess.length; c++) {
      weights[c] = units[c] + fading * (weights[c] - units[c]);
      if (excess[c] <= 0) continue;
      broken.push(c);
      weights[c] += GAIN * units[c];
    }
    this.steps += excess.length;
    if (broken.length === 0) return new Map([...this.items].map(([x, item]) => [x, item.value]));
    for (let move = 0; move < MOVES_PER_ROUND; move++) this.move();
    return undefined;
  }

  /** Gives the items values with the right counts, the values that few can spare first. */
  private deal(group: readonly Item[], counts: Group["counts"]): void {
    const open = new Set(group);
    const takers = (value: number): Item[] =>
      [...open].filter((item) => item.values.includes(value));
    const spare = ([value, count]: [number, number]): number => takers(value).length - count;
    for (const [value, count] of [...counts].sort((a, b) => spare(a) - spare(b))) {
      const ranked = takers(value).map((item) => ({
        item,
        rank: item.values.length * 1000 + this.random(1000),
      }));
      for (const { item } of ranked.sort((a, b) => a.rank - b.rank).slice(0, count)) {
        item.at = item.values.indexOf(value);
        open.delete(item);
      }
    }
    for (const item of open)
      item.at = Math.max(
        item.values.findIndex((value) => !counts.has(value)),
        0,
      );
  }

  private link(row: readonly (Item | undefined)[]): void {
    row.forEach((item, i) => {
      const next = row[(i + 1) % row.length];
      if (!item || !next || item === next) return;
      item.next ??= next;
      next.previous ??= item;
    });
  }

  private move(): void {
    const { random, broken, itemsOf } = this;
    const near = itemsOf[random(4) > 0 ? broken[random(broken.length)] : random(itemsOf.length)];
    let first = near[random(near.length)];
    this.steps += 20;
    if (!first.counts.has(first.value) && random(4) === 0) return this.change(first);
    let second = first.group[random(first.group.length)];
    if (first.value === second.value) return;
    let length = 1 + random(1 + random(LONGEST_REACH + 1));
    for (
      let back = random(1 + random(LONGEST_REACH + 1));
      back > 0 && first.previous && second.previous;
      back--
    ) {
      first = first.previous;
      second = second.previous;
      length++;
    }
    const swappable = this.swappableLength(first, second, length);
    if (!this.accepts(this.swap(first, second, swappable))) this.swap(first, second, swappable);
  }

  /** Values that are not counted may also replace each other. */
  private change(item: Item): void {
    const before = item.at;
    const at = this.random(item.values.length);
    if (!item.counts.has(item.values[at]) && !this.accepts(this.set(item, at)))
      this.set(item, before);
  }

  private accepts(loss: number): boolean {
    return loss <= 0 || this.random(2 ** 20) + 1 < 2 ** 20 * Math.exp(-loss / TEMPERATURE);
  }

  /** How far the stretches from two items stay apart, in the same groups, and can take each other's values. */
  private swappableLength(first: Item, second: Item, most: number): number {
    let length = 0;
    for (
      let a: Item | undefined = first, b: Item | undefined = second;
      a && b && length < most;
      a = a.next, b = b.next
    ) {
      const fits = a.values.includes(b.value) && b.values.includes(a.value);
      if (a === second || b === first || a.group !== b.group || !fits) break;
      length++;
    }
    return length;
  }

  private swap(first: Item, second: Item, length: number): number {
    let loss = 0;
    for (let a = first, b = second, left = length; left > 0; a = a.next!, b = b.next!, left--) {
      const { value } = a;
      if (value === b.value) continue;
      loss += this.set(a, a.values.indexOf(b.value)) + this.set(b, b.values.indexOf(value));
    }
    return loss;
  }

  /** Gives by how much the weight of what is broken has risen. */
  private set(item: Item, at: number): number {
    const { excess, weights } = this;
    const rises = item.risesTo(at);
    let loss = 0;
    for (let k = 0; k < rises.length; k += 2) {
      const c = rises[k];
      const before = excess[c];
      const after = (excess[c] = before + rises[k + 1]);
      // Signs in place of comparisons, which the processor could not predict.
      loss += weights[c] * ((after & ~(after >> 31)) - (before & ~(before >> 31)));
    }
    item.at = at;
    this.steps += rises.length;
    return loss;
  }
}
