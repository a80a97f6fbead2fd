/**
 * The rows that a permutation gives to the linear relaxation. If it is one circuit and its costs do
 * not depend on the direction, the rows speak of edges: that halves the program, and a search that
 * decides an edge need not try both ways round.
 */
import type { Costs, Rows } from "../../../kernel/advice.js";
import { CHEAP, END, ON_DOMAIN, ON_FIXED, type Var } from "../../../kernel/constants.js";
import { DIFFERS, EQUALS } from "../../../kernel/facts.js";
import type { Store } from "../../../kernel/store.js";
import type { Successors } from "../successors.js";
import { findBlossoms, findSubtours, type AddCut, type Support } from "./subtours.js";

/** So many of a node's cheapest edges get a variable. The others are the sum of their two arcs. */
const EDGES_OF_A_NODE = 8;

/** A new variable that is 1 exactly if `x = toY` or `y = toX`. */
function edgeVariable(store: Store, x: Var, toY: number, y: Var, toX: number): Var {
  const edge = store.variable(0, 1);
  const reason = store.reason((why) => {
    const isFirst = why.variable === x;
    if (why.variable !== edge) {
      why.equals(edge, store.min(edge));
      if (why.kind === EQUALS) why.differs(isFirst ? y : x, isFirst ? toX : toY);
    } else if (why.value === 0) {
      why.add(x, DIFFERS, toY);
      why.add(y, DIFFERS, toX);
    } else if (store.isFixed(x) && store.has(x, toY)) why.equals(x, toY);
    else why.equals(y, toX);
  });
  const run = (): boolean => {
    const forth = store.has(x, toY);
    const back = store.has(y, toX);
    if ((forth && store.isFixed(x)) || (back && store.isFixed(y)))
      return store.retire() && store.setMin(edge, 1);
    if (!forth && !back) return store.retire() && store.setMax(edge, 0);
    if (store.max(edge) === 0)
      return store.retire() && store.remove(x, toY) && store.remove(y, toX);
    if (store.min(edge) === 0 || (forth && back)) return true;
    return store.retire() && (forth ? store.fix(x, toY) : store.fix(y, toX));
  };
  const self = store.propagator(CHEAP, run, true, reason);
  store.watchAll(self, [x, y], ON_DOMAIN);
  store.watch(self, edge, ON_FIXED);
  return edge;
}

export class TourRows {
  private readonly count: number;
  /** At `v · count + w`, for both orders: the variable of that edge, or 0. */
  private readonly edges: Int32Array;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
    private readonly rows: Rows,
  ) {
    this.count = successors.vars.length;
    this.edges = new Int32Array(this.count ** 2);
  }

  /** One arc enters each node. */
  addArcs(): void {
    const { vars, base } = this.successors;
    for (let w = 0; w < this.count; w++) {
      for (const x of vars) this.rows.add(1, x, base + w);
      this.rows.end(1);
    }
  }

  /**
   * Replaces all rows on the arcs: two edges meet at each node, and the objective pays for them.
   * `costs` is infinite where there is no arc.
   */
  addEdges(costs: Float64Array, objective: Costs): void {
    const { store, rows, count, edges } = this;
    const { vars, base } = this.successors;
    const costOf = (v: number, w: number): number =>
      Math.min(costs[v * count + w], costs[w * count + v]);
    const own = new Set(vars);
    rows.drop((x) => own.has(x));
    const neighbours = Array.from(vars, (_, v) =>
      [...vars.keys()].filter((w) => w !== v && costOf(v, w) < Infinity),
    );
    neighbours.forEach((others, v) => {
      others.sort((a, b) => costOf(v, a) - costOf(v, b));
      for (const w of others.slice(0, EDGES_OF_A_NODE)) {
        if (edges[v * count + w] !== 0) continue;
        const edge = edgeVariable(store, vars[v], base + w, vars[w], base + v);
        edges[v * count + w] = edges[w * count + v] = edge;
      }
    });
    neighbours.forEach((others, v) => {
      for (const w of others) this.addEdge(1, v, w);
      rows.end(2);
    });
    rows.add(-objective.sign, objective.variable);
    for (const [x, ofValues] of objective.costs)
      if (!own.has(x)) ofValues.forEach((cost, value) => rows.add(cost, x, value));
    neighbours.forEach((others, v) => {
      for (const w of others) if (w > v) this.addEdge(costOf(v, w), v, w);
    });
    rows.end(-Infinity, -objective.constant);
  }

  /** Cuts off solutions that are not one circuit. */
  addCuts(): void {
    const { store, rows, count, edges } = this;
    const { vars, base } = this.successors;
    const wasPossible = Array.from(vars, (x) => new Set(store.values(x)));
    const addEdge = (v: number, w: number): void => {
      if (wasPossible[v].has(base + w) || wasPossible[w].has(base + v)) this.addEdge(1, v, w);
    };
    const add: AddCut = (nodes, teeth, most) => {
      for (const v of nodes) for (const w of nodes) if (w > v) addEdge(v, w);
      for (const [v, w] of teeth) addEdge(v, w);
      rows.end(-Infinity, most);
    };
    rows.cuts((relaxed) => {
      const support: Support = Array.from(vars, () => new Map());
      vars.forEach((x, v) => {
        for (let value = store.min(x); value !== END; value = store.next(x, value)) {
          const w = value - base;
          const edge = edges[v * count + w];
          const weight = edge ? relaxed(edge) : relaxed(x, value) + relaxed(vars[w], base + v);
          if (weight < 1e-6) continue;
          support[v].set(w, weight);
          support[w].set(v, weight);
        }
      });
      findBlossoms(support, add);
      findSubtours(support, add);
    });
  }

  private addEdge(coefficient: number, v: number, w: number): void {
    const { vars, base } = this.successors;
    const edge = this.edges[v * this.count + w];
    if (edge !== 0) this.rows.add(coefficient, edge);
    else this.rows.add(coefficient, vars[v], base + w).add(coefficient, vars[w], base + v);
  }
}
