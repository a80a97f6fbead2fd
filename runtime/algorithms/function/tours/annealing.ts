/**
 * Simulated annealing on a permutation. A move joins a node to one of its cheapest neighbours: it
 * reverses a stretch (2-opt), moves one (or-opt), exchanges two, or splits or merges circuits. Its
 * cost is estimated in O(1), and only a move that passes is made and measured, in O(n). What it
 * finds is a proposal: it knows some of the constraints, and propagation checks them all.
 */

import { Layout, type TourProblem } from "./layout.js";

const NEIGHBOURS = 8;
/** The moves between two changes of the temperature and of the penalty. */
const STAGE = 500;

export class Annealing {
  /** Of the best permutation without a fault or an excess since the last `restart`. */
  bestCost = Infinity;
  /** About one unit for each number visited. */
  work = 0;
  private readonly best: Int32Array;
  private current: Layout;
  private trial: Layout;
  /** From 0 up, with `missing` for an arc that does not exist. */
  private readonly costs: Float64Array;
  private readonly missing: number;
  private readonly near: Int32Array;
  /** What an arc typically costs more than the best one of its node. */
  private readonly scale: number;
  private penalty: number;
  private heat = 0;
  private cooling = 1;
  private stagesLeft = 0;

  private state = 0;

  constructor(private readonly problem: TourProblem) {
    const { count } = problem;
    let [least, most] = [Infinity, -Infinity];
    for (const cost of problem.costs) {
      least = Math.min(least, cost);
      if (cost < Infinity) most = Math.max(most, cost);
    }
    const missing = (this.missing = 2 * (most - least) + 4);
    const costs = (this.costs = problem.costs.map((cost) => Math.min(cost - least, missing)));
    this.near = new Int32Array(count * NEIGHBOURS);
    let spread = 0;
    for (let v = 0; v < count; v++) {
      const row = costs.subarray(v * count, (v + 1) * count);
      const others = [...row.keys()].filter((w) => w !== v && row[w] < missing);
      others.sort((a, b) => row[a] - row[b]);
      for (let k = 0; k < NEIGHBOURS; k++)
        this.near[v * NEIGHBOURS + k] = others[k % others.length] ?? v;
      const distinct = [...new Set(others.map((w) => row[w]))].slice(0, 5);
      if (distinct.length > 0) spread += distinct[distinct.length - 1] - distinct[0];
    }
    this.penalty = this.scale = spread / count || 1;
    this.best = new Int32Array(count);
    this.current = new Layout(count);
    this.trial = new Layout(count);
  }

  /** That best permutation, or if there is none, the present one. */
  get result(): Int32Array {
    return this.bestCost < Infinity ? this.best : this.current.next;
  }

  seed(seed: number): void {
    this.state = seed;
  }

  get isCold(): boolean {
    return this.stagesLeft === 0;
  }

  /** Starts cooling over this many moves, from a permutation or else from the nearest neighbours. */
  restart(from: ArrayLike<number> | undefined, moves: number, heat: number): void {
    this.start(from ?? this.nearestNeighbours());
    this.stagesLeft = Math.ceil(moves / STAGE);
    this.heat = heat * this.scale;
    this.cooling = (0.03 / heat) ** (1 / this.stagesLeft);
  }

  /** Makes moves that add nothing, up to one that lowers the cost. It leaves the run as it stands. */
  improve(from: Int32Array, moves: number): Int32Array | undefined {
    const { heat, bestCost } = this;
    const [best, walk] = [this.best.slice(), this.current.next.slice()];
    this.heat = 0;
    this.start(from);
    const before = this.bestCost;
    for (let left = moves; left > 0 && this.bestCost === before; left--) this.step();
    const better = this.bestCost < before ? this.best.slice() : undefined;
    this.start(walk);
    this.best.set(best);
    Object.assign(this, { heat, bestCost });
    return better;
  }

  /** What `bestCost` would be for this permutation. */
  costOf(next: ArrayLike<number>): number {
    this.trial.next.set(next);
    this.measure(this.trial);
    return this.trial.cost;
  }

  /** Goes on until it is cold, or has done this much more work. */
  cool(work: number): void {
    for (const limit = this.work + work; this.stagesLeft > 0 && this.work < limit;) {
      for (let i = 0; i < STAGE; i++) this.step();
      this.stagesLeft--;
      this.heat *= this.cooling;
      // The walk should keep near the border of what the resources allow, on both sides of it.
      const penalty = this.penalty * (this.current.excess > 0 ? 1.1 : 0.9);
      this.penalty = Math.min(Math.max(penalty, this.scale * 1e-6), this.missing);
    }
  }

  private start(from: ArrayLike<number>): void {
    this.current.next.set(from);
    this.measure(this.current);
    this.bestCost = Infinity;
    this.keepIfBest();
  }

  private nearestNeighbours(): Int32Array {
    const { count } = this.problem;
    const next = new Int32Array(count);
    const left = new Set([...next.keys()].slice(1));
    for (let v = 0; left.size > 0; left.delete((v = next[v]))) {
      for (const w of left)
        if (next[v] === 0 || this.cost(v, w) < this.cost(v, next[v])) next[v] = w;
    }
    return next;
  }

  private cost(v: number, w: number): number {
    return this.costs[v * this.problem.count + w];
  }

  /** A random integer below `limit`. */
  private draw(limit: number): number {
    const state = (this.state = (Math.imul(this.state, 747796405) + 1442695041) | 0);
    const mixed = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d);
    return ((mixed >>> 8) * limit * 2 ** -24) | 0;
  }

  private neighbour(v: number): number {
    const k = this.draw(NEIGHBOURS + 1);
    return k < NEIGHBOURS ? this.near[v * NEIGHBOURS + k] : this.draw(this.problem.count);
  }

  /** The node up to two steps from `v` along these links. */
  private stroll(links: Int32Array, v: number): number {
    const steps = this.draw(4);
    return steps < 2 ? v : steps === 2 ? links[v] : links[links[v]];
  }

  private step(): void {
    const { next, previous, circuit } = this.current;
    this.work += 40;
    const a = this.draw(this.problem.count);
    const b = this.neighbour(a);
    const kind = this.draw(this.problem.mostCircuits > 1 || !this.problem.countsLoops ? 14 : 12);
    const isShort = this.draw(2) === 0;
    if (kind < 4) {
      if (kind < 2) this.reverse(a, b);
      else this.reverse(previous[a], previous[b]);
    } else if (kind < 10) {
      // The stretch from `head` to `tail` goes between `p` and its successor, next to `a`.
      const isAfter = (kind & 1) === 0;
      const isForward = kind < 8;
      const p = isAfter ? a : previous[a];
      const end = isShort
        ? this.stroll(isAfter === isForward ? next : previous, b)
        : this.neighbour(isAfter ? next[p] : p);
      if (circuit[end] === circuit[b])
        this.insert(p, isAfter ? b : end, isAfter ? end : b, isForward);
    } else if (kind < 12) {
      const last = isShort ? this.stroll(next, next[a]) : this.draw(this.problem.count);
      const other = isShort ? this.stroll(next, b) : previous[this.neighbour(last)];
      this.exchange(next[a], last, b, other);
    } else this.rejoin(a, isShort ? a : b);
  }

  private reverse(a: number, b: number): void {
    const { next, circuit } = this.current;
    const [an, bn] = [next[a], next[b]];
    if (a === b || an === b || bn === a || circuit[a] !== circuit[b]) return;
    const limit = this.allows(
      this.cost(a, b) + this.cost(an, bn) - this.cost(a, an) - this.cost(b, bn),
    );
    if (limit === -Infinity) return;
    this.turn(an, b);
    this.trial.next[a] = b;
    this.trial.next[an] = bn;
    this.judge(limit);
  }

  private insert(p: number, head: number, tail: number, isForward: boolean): void {
    const { next, previous } = this.current;
    const first = isForward ? head : tail;
    const last = isForward ? tail : head;
    const [before, after, q] = [previous[first], next[last], next[p]];
    if (p === before || this.current.spans(first, last, p)) return;
    const added = this.cost(before, after) + this.cost(p, head) + this.cost(tail, q);
    const removed = this.cost(before, first) + this.cost(last, after) + this.cost(p, q);
    const limit = this.allows(added - removed);
    if (limit === -Infinity) return;
    this.trial.next[before] = after;
    if (!isForward) this.turn(first, last);
    this.trial.next[p] = head;
    this.trial.next[tail] = q;
    this.judge(limit);
  }

  /** The stretches from `a` to `b` and from `c` to `d` change places. */
  private exchange(a: number, b: number, c: number, d: number): void {
    const { current, trial } = this;
    const { next, previous, circuit } = current;
    const [ap, bn, cp, dn] = [previous[a], next[b], previous[c], next[d]];
    if (circuit[a] !== circuit[b] || circuit[c] !== circuit[d] || bn === a || dn === c) return;
    if (current.spans(a, bn, c) || current.spans(c, dn, a)) return;
    const added = this.cost(ap, c) + this.cost(d, bn) + this.cost(cp, a) + this.cost(b, dn);
    const removed = this.cost(ap, a) + this.cost(b, bn) + this.cost(cp, c) + this.cost(d, dn);
    const limit = this.allows(added - removed);
    if (limit === -Infinity) return;
    trial.next[ap] = c;
    trial.next[d] = bn;
    trial.next[cp] = a;
    trial.next[b] = dn;
    this.judge(limit);
  }

  /** Makes `b` the successor of `a`, which splits their circuit or merges their two. */
  private rejoin(a: number, b: number): void {
    const [an, bp] = [this.current.next[a], this.current.previous[b]];
    if (an === b) return;
    const limit = this.allows(
      this.cost(a, b) + this.cost(bp, an) - this.cost(a, an) - this.cost(bp, b),
    );
    if (limit === -Infinity) return;
    this.trial.next[a] = b;
    this.trial.next[bp] = an;
    this.judge(limit);
  }

  /** Turns around the arcs of the trial from `first` to `last`. */
  private turn(first: number, last: number): void {
    const { next } = this.current;
    for (let v = first; v !== last; v = next[v]) this.trial.next[next[v]] = v;
  }

  /**
   * Draws the score that a move may reach, and readies the trial. Gives −∞ if one that adds this
   * much to the cost cannot stay below it, even by mending everything.
   */
  private allows(added: number): number {
    const { current, heat } = this;
    const score = this.score(current);
    const over = current.cost + added - score;
    if (over > 10 * heat) return -Infinity;
    const allowance = -heat * Math.log((this.draw(2 ** 20) + 1) * 2 ** -20);
    if (over > allowance) return -Infinity;
    this.trial.next.set(current.next);
    return score + allowance;
  }

  private score({ cost, excess, faults }: Layout): number {
    return cost + this.penalty * excess + this.missing * faults;
  }

  private judge(limit: number): void {
    const { trial } = this;
    this.measure(trial);
    if (this.score(trial) > limit) return;
    this.trial = this.current;
    this.current = trial;
    this.keepIfBest();
  }

  private keepIfBest(): void {
    const { cost, excess, faults, next } = this.current;
    if (excess > 0 || faults > 0 || cost >= this.bestCost) return;
    this.bestCost = cost;
    this.best.set(next);
  }

  private measure(layout: Layout): void {
    layout.measure(this.problem, this.costs, this.missing);
    this.work += 4 * this.problem.count * (1 + this.problem.resources.length);
  }
}
