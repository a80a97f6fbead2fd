/**
 * What the constraints on one list of successors offer together to a search that learns: rows, first
 * values, and neighbourhoods. The costs of the arcs are read from the objective, so it does not matter
 * which constraint states them.
 */
import type { Advisor, Surroundings } from "../../../kernel/advice.js";
import { END, type Var } from "../../../kernel/constants.js";
import { EQUALS } from "../../../kernel/facts.js";
import type { Store } from "../../../kernel/store.js";
import type { Successors } from "../successors.js";
import { Annealing } from "./annealing.js";
import { TourRows } from "./edges.js";
import type { Resource, TourProblem } from "./layout.js";

/** Larger graphs get no rows, and then no table of costs either. */
const MOST_NODES_RELAXED = 300;
const MOST_NODES = 1500;
/** The annealer's units of work in one of the search's, and in one attempt. */
const UNITS = 1000;
const SLICE = 3e7;
/** The moves for each node in the first run of a neighbourhood, and in the longest. */
const FIRST_MOVES = 2000;
const MOST_MOVES = 30000;
/** The first values take this many moves at most, since no clock is read meanwhile. */
const MOST_FIRST_MOVES = 2e6;

class Tour {
  readonly resources: Resource[] = [];
  /** The number of circuits, if some constraint makes the graph a permutation. */
  circuits: Var | undefined;
  countsLoops = true;
  private costs = new Float64Array(0);
  private annealing!: Annealing;
  private moves = FIRST_MOVES;
  private first: Int32Array | undefined;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
  ) {}

  offer(advisor: Advisor): void {
    const { store, circuits, resources, countsLoops } = this;
    const { vars, base } = this.successors;
    const count = vars.length;
    const objective = advisor.costs();
    const costs = (this.costs = new Float64Array(count * count).fill(Infinity));
    const isPriced = vars.some((x) => objective?.costs.has(x));
    vars.forEach((x, v) => {
      const own = objective?.costs.get(x);
      for (const value of store.values(x))
        costs[v * count + value - base] = (own?.get(value) ?? 0) + (own?.get(END) ?? 0) * value;
    });
    if (isPriced && circuits !== undefined && count <= MOST_NODES_RELAXED) {
      const rows = new TourRows(store, this.successors, advisor.rows);
      const isSingle = countsLoops && store.max(circuits) === 1;
      if (isSingle && this.isSymmetric()) rows.addEdges(costs, objective!);
      else rows.addArcs();
      if (isSingle) rows.addCuts();
    }
    if (!isPriced && resources.length === 0) return;
    const problem: TourProblem = {
      count,
      costs,
      resources,
      countsLoops,
      leastCircuits: circuits === undefined ? 1 : store.min(circuits),
      mostCircuits: circuits === undefined ? count : store.max(circuits),
    };
    this.annealing = new Annealing(problem);
    vars.forEach((x, v) => advisor.decide(x, () => this.prefer(v)));
    advisor.neighbourhood((around) => this.freeNearby(around));
    if (!isPriced) return;
    advisor.neighbourhood((around) => this.anneal(around));
    advisor.neighbourhood((around) => this.descend(around));
  }

  private isSymmetric(): boolean {
    const { vars } = this.successors;
    const count = vars.length;
    return (
      new Set(vars).size === count &&
      this.costs.every((cost, at) => {
        const back = this.costs[(at % count) * count + Math.floor(at / count)];
        return cost === back || Math.max(cost, back) === Infinity;
      })
    );
  }

  /** The successor in an annealed tour, or if that is gone, the cheapest. */
  private prefer(v: number): number {
    const { store, annealing, costs } = this;
    const { vars, base } = this.successors;
    for (let run = 0; !this.first; run++) {
      annealing.restart(undefined, Math.min(50 * vars.length ** 2, MOST_FIRST_MOVES) << run, 0.3);
      annealing.cool(Infinity);
      if (annealing.bestCost < Infinity || run === 2) this.first = annealing.result.slice();
    }
    const x = vars[v];
    if (store.has(x, base + this.first[v])) return base + this.first[v];
    const row = v * vars.length - base;
    return store.values(x).reduce((best, it) => (costs[row + it] < costs[row + best] ? it : best));
  }

  /** The solution to improve, or undefined if it is no permutation. */
  private read(around: Surroundings): Int32Array | undefined {
    const { vars, base } = this.successors;
    const next = vars.map((x) => around.value(x) - base);
    return new Set(next).size === next.length ? next : undefined;
  }

  /** With nothing to propose, it keeps a false fact, which ends the attempt at once. */
  private propose(around: Surroundings, next: Int32Array | undefined): void {
    const { vars, base } = this.successors;
    if (!next) return around.keep(vars[0], EQUALS, base + vars.length);
    vars.forEach((x, v) => around.keep(x, EQUALS, base + next[v]));
  }

  /** Frees the arcs that leave or enter the nodes nearest to a random one. */
  private freeNearby(around: Surroundings): void {
    const { vars, base } = this.successors;
    const count = vars.length;
    const row = around.random(count) * count;
    const distance = (v: number): number =>
      v * count === row ? -Infinity : Math.min(this.costs[row + v], Number.MAX_VALUE);
    const order = Array.from(vars, (_, v) => [v, around.random(count)]);
    order.sort((a, b) => distance(a[0]) - distance(b[0]) || a[1] - b[1]);
    const free = new Set(order.slice(0, 2 + around.share * count).map(([v]) => v));
    vars.forEach((x, v) => {
      const value = around.value(x);
      if (!free.has(v) && !free.has(value - base)) around.keep(x, EQUALS, value);
    });
  }

  /** Goes on annealing, and proposes the best of the run if that is better. */
  private anneal(around: Surroundings): void {
    const { annealing } = this;
    const present = this.read(around);
    if (!present) return this.freeNearby(around);
    const before = annealing.work;
    if (annealing.isCold) {
      annealing.seed(around.random(2 ** 30));
      this.moves = Math.min(1.5 * this.moves, MOST_MOVES);
      annealing.restart(present, this.moves * present.length, 0.1 * (1 + around.random(6)));
    }
    annealing.cool(SLICE);
    const isBetter = annealing.bestCost < annealing.costOf(present);
    this.propose(around, isBetter ? annealing.result : undefined);
    around.spend((annealing.work - before) / UNITS);
  }

  /** Proposes a single move, which is far likelier to meet constraints that the annealer cannot see. */
  private descend(around: Surroundings): void {
    const present = this.read(around);
    if (!present) return this.freeNearby(around);
    const { annealing } = this;
    const before = annealing.work;
    this.propose(around, annealing.improve(present, 100 * present.length));
    around.spend((annealing.work - before) / UNITS);
  }
}

const tours = new WeakMap<Advisor, Map<string, Tour>>();

function advise(store: Store, successors: Successors, tell: (tour: Tour) => void): void {
  const { vars, base } = successors;
  if (vars.length < 3 || vars.length > MOST_NODES) return;
  store.advise((advisor) => {
    const known = tours.get(advisor) ?? new Map<string, Tour>();
    const key = `${vars} ${base}`;
    const tour = known.get(key) ?? new Tour(store, successors);
    // Advice that is given now comes after all the other.
    if (!known.has(key)) store.advise(() => tour.offer(advisor));
    tours.set(advisor, known.set(key, tour));
    tell(tour);
  });
}

/** The successors are a permutation with this many circuits. */
export function offerTour(
  store: Store,
  successors: Successors,
  circuits: Var,
  countsLoops: boolean,
): void {
  advise(store, successors, (tour) => Object.assign(tour, { circuits, countsLoops }));
}

/** Each circuit of the successors must obey this rule. */
export function offerResource(store: Store, successors: Successors, make: () => Resource): void {
  advise(store, successors, (tour) => tour.resources.push(make()));
}
