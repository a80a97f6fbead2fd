/**
 * The check of a bound on the number of arcs that stay. It counts anew for each question, and keeps
 * nothing; `count-truth.ts` follows the changes instead, for `reify` and `not`.
 */
import type { Check } from "../contract.js";
import { MOST_VALUES_TRIED } from "../elementary/compare.js";
import { Relation } from "../elementary/relation.js";
import { FAILS, HOLDS, UNKNOWN, type Status, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { Shaver } from "./shave.js";

/** An arc is told by the positions of its ends, or by its number and 0. */
export interface Arcs {
  /** How many there are, or how many first ends. */
  readonly count: number;
  /** How many second ends, if arcs join pairs. */
  readonly seconds?: number;
  /** The comparison between the two positions that makes a pair an arc. */
  readonly where?: string;
  /** All that its status depends on, unless sets or calls have a part in it. */
  variables?(i: number, j: number): readonly Var[];
  status(i: number, j: number): Status;
  /** Without these, the values of its variables are tried. */
  enforce?(i: number, j: number): boolean;
  refute?(i: number, j: number): boolean;
}

/** Stops, with false, at the first arc for which `visit` gives false. */
export function everyArc(arcs: Arcs, visit: (i: number, j: number) => boolean): boolean {
  const { count, seconds = 1, where = "" } = arcs;
  const [skipsLoop, below, above] = [
    where === "<" || where === ">" || where === "!=",
    where[0] === ">",
    where[0] === "<",
  ];
  for (let i = 0; i < count; i++) {
    const end = below ? Math.min(i + 1, seconds) : seconds;
    for (let j = above ? i : 0; j < end; j++)
      if (!(skipsLoop && i === j) && !visit(i, j)) return false;
  }
  return true;
}

/** For an arc with several variables. */
const MOST_VALUES_SHAVED = 256;

/** Which arcs a conclusion rests on. */
export const enum Side {
  Sure = 1,
  Lost = 2,
  Both = 3,
}

/** `count RELATION limit + offset`, where the count is at least `sure` and at most `possible`. */
export class CountBound {
  sure = 0;
  possible = 0;
  /** What `impose` found that every undecided arc must be, or `UNKNOWN`. */
  demand: Status = UNKNOWN;
  readonly opposite: Relation;
  private i = 0;
  private j = 0;
  private readonly shaver: Shaver;

  constructor(
    readonly store: Store,
    readonly arcs: Arcs,
    readonly relation: Relation,
    readonly limit: Var,
    private readonly offset: number,
  ) {
    this.opposite = relation.negated();
    this.shaver = new Shaver(store, () => arcs.status(this.i, this.j));
  }

  status(sure = this.sure, possible = this.possible): Status {
    const { store, limit, offset } = this;
    const [low, high] = [sure - offset, possible - offset];
    const [min, max] = [store.min(limit), store.max(limit)];
    const meets = low <= max && high >= min && (low <= min || store.next(limit, low - 1) <= high);
    const equal = !meets ? FAILS : low === high && min === max ? HOLDS : UNKNOWN;
    return this.relation.status(low - max, high - min, equal);
  }

  /** Narrows the limit and finds the `demand`. Before each step, `rest` is told what it rests on. */
  impose(relation: Relation, rest?: (side: Side) => void): boolean {
    const { store, limit } = this;
    const [low, high] = [this.sure - this.offset, this.possible - this.offset];
    this.demand = UNKNOWN;
    if (relation.excludesZero) {
      rest?.(Side.Both);
      if (low === high) return store.remove(limit, low);
      if (high - low > 1 || !store.isFixed(limit)) return true;
      this.demand = store.min(limit) === low ? HOLDS : store.min(limit) === high ? FAILS : UNKNOWN;
      return true;
    }
    rest?.(Side.Sure);
    if (!store.setMin(limit, low - relation.max)) return false;
    rest?.(Side.Lost);
    if (!store.setMax(limit, high - relation.min)) return false;
    if (low === high) return true;
    if (store.max(limit) + relation.max === low) this.demand = FAILS;
    else if (store.min(limit) + relation.min === high) this.demand = HOLDS;
    return true;
  }

  /** Prunes an undecided arc toward the `demand`. */
  obey(i: number, j: number): boolean {
    const { arcs, demand } = this;
    const step = demand === HOLDS ? arcs.enforce : arcs.refute;
    if (step) return step(i, j);
    const variables = arcs.variables?.(i, j) ?? [];
    const most = variables.length === 1 ? MOST_VALUES_TRIED : MOST_VALUES_SHAVED;
    [this.i, this.j] = [i, j];
    for (const x of variables) if (!this.shaver.shave(x, HOLDS - demand, most)) return false;
    return true;
  }
}

export function recounting(bound: CountBound): Check {
  const { arcs } = bound;
  const add = (i: number, j: number): boolean => {
    const status = arcs.status(i, j);
    if (status === HOLDS) bound.sure++;
    if (status !== FAILS) bound.possible++;
    return true;
  };
  const obey = (i: number, j: number): boolean => arcs.status(i, j) !== UNKNOWN || bound.obey(i, j);
  const recount = (): boolean => {
    bound.sure = bound.possible = 0;
    return everyArc(arcs, add);
  };
  const impose = (relation: Relation): boolean =>
    recount() && bound.impose(relation) && (bound.demand === UNKNOWN || everyArc(arcs, obey));
  return {
    status() {
      recount();
      return bound.status();
    },
    enforce: () => impose(bound.relation),
    refute: () => impose(bound.opposite),
  };
}

/** The check that the number of arcs that stay stands in this relation to `limit + offset`. */
export function checkVariableCount(
  store: Store,
  arcs: Arcs,
  relation: string,
  limit: Var,
  offset = 0,
): Check & { count?: CountBound } {
  const bound = new CountBound(store, arcs, Relation.of(relation), limit, offset);
  return { ...recounting(bound), count: arcs.variables && bound };
}

/** If the check bounds a number of arcs that name their variables, that bound. */
export function countOf(check: Check): CountBound | undefined {
  return "count" in check && check.count instanceof CountBound ? check.count : undefined;
}

export function checkCount(store: Store, arcs: Arcs, relation: string, limit: number): Check {
  return checkVariableCount(store, arcs, relation, store.constant(0), limit);
}

export function checkEveryArc(store: Store, arcs: Arcs): Check {
  let total = 0;
  everyArc(arcs, () => ++total > 0);
  return checkCount(store, arcs, ">=", total);
}
