/**
 * Ties a 0/1 variable to a bound on the number of arcs, at O(1) for each change of an arc. A
 * conclusion rests on the limit, and on the domains of the arcs that are sure or of those that are
 * lost, whichever use up the slack.
 */
import type { Check } from "../contract.js";
import { CHEAP, FAILS, HOLDS, LINEAR, ON_DOMAIN, UNKNOWN } from "../kernel/constants.js";
import type { Status, Var } from "../kernel/constants.js";
import type { Why } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import { countOf, everyArc, recounting, Side, type Arcs, type CountBound } from "./count.js";

/** Of more pairs than this, none has a cell of its own. */
const MOST_PAIRS_KEPT = 2 ** 17;
/** The payload for the truth itself; any other is a `Side`, plus 4 × (arc + 1) for an arc's pruning. */
const VERDICT = 0;

type Variables = NonNullable<Arcs["variables"]>;

function followEachArc(
  bound: CountBound,
  variables: Variables,
  truth: Var,
  isPosted: () => boolean,
): void {
  const { store, arcs, limit } = bound;
  const [firsts, seconds]: number[][] = [[], []];
  everyArc(arcs, (i, j) => firsts.push(i) + seconds.push(j) > 0);
  const total = firsts.length;
  const statuses = store.allocate(total, UNKNOWN);
  const [sure, possible, obeyed] = [0, total, 0].map((initial) => store.allocate(1, initial));

  const citeArc = (why: Why, arc: number): void => {
    for (const x of variables(firsts[arc], seconds[arc])) why.domain(x);
  };
  const cite = (why: Why, status: Status, count: number): void => {
    for (let arc = 0, left = count; left > 0; arc++) {
      if (store.get(statuses + arc) !== status) continue;
      citeArc(why, arc);
      left--;
    }
  };
  const reason = store.reason((why, payload) => {
    let [low, high] = [store.get(sure), store.get(possible)];
    if (payload === VERDICT) {
      const verdict = bound.status(low, high);
      while (low > 0 && bound.status(low - 1, high) === verdict) low--;
      while (high < total && bound.status(low, high + 1) === verdict) high++;
    } else {
      why.bounds(truth);
      if (payload > Side.Both) citeArc(why, (payload >> 2) - 1);
    }
    if (payload === VERDICT || payload > Side.Both) why.domain(limit);
    if (payload === VERDICT || payload & Side.Sure) cite(why, HOLDS, low);
    if (payload === VERDICT || payload & Side.Lost) cite(why, FAILS, total - high);
  });

  const review = (arc: number): void => {
    const status = arcs.status(firsts[arc], seconds[arc]);
    if (status === UNKNOWN) return;
    store.set(statuses + arc, status);
    store.add(status === HOLDS ? sure : possible, status === HOLDS ? 1 : -1);
  };
  const isOpen = (arc: number): boolean => store.get(statuses + arc) === UNKNOWN;
  const restOn = (side: Side): boolean => store.because(reason, side);
  const changed: number[] = [];
  const run = (): boolean => {
    changed.length = 0;
    for (let arc = store.nextChange(); arc >= 0; arc = store.nextChange()) {
      if (isOpen(arc)) review(arc);
      changed.push(arc);
    }
    if (isPosted()) return store.retire();
    bound.sure = store.get(sure);
    bound.possible = store.get(possible);
    const status = bound.status();
    if (status !== UNKNOWN) return store.fix(truth, status === HOLDS ? 1 : 0) && store.retire();
    if (!store.isFixed(truth)) return true;
    const relation = store.min(truth) === 1 ? bound.relation : bound.opposite;
    if (!bound.impose(relation, restOn)) return false;
    if (bound.demand === UNKNOWN) return true;
    // A demand stands once it is made, so after the first time only the changed arcs need a look.
    const isFirst = store.get(obeyed) === 0;
    const side = relation.excludesZero ? Side.Both : bound.demand === FAILS ? Side.Sure : Side.Lost;
    if (isFirst) store.set(obeyed, 1);
    for (let k = 0; k < (isFirst ? total : changed.length); k++) {
      const arc = isFirst ? k : changed[k];
      store.because(reason, side + 4 * (arc + 1));
      if (isOpen(arc) && !bound.obey(firsts[arc], seconds[arc])) return false;
    }
    return true;
  };
  const p = store.propagator(CHEAP, run, false, reason);
  for (let arc = 0; arc < total; arc++) {
    review(arc);
    if (isOpen(arc))
      for (const x of variables(firsts[arc], seconds[arc])) store.watch(p, x, ON_DOMAIN, arc);
  }
  store.watchAll(p, [truth, limit], ON_DOMAIN);
}

function followAll(
  bound: CountBound,
  variables: Variables,
  truth: Var,
  isPosted: () => boolean,
): void {
  const { store } = bound;
  const check = recounting(bound);
  const p = store.propagator(LINEAR, () => {
    if (isPosted()) return store.retire();
    if (store.isFixed(truth)) return store.min(truth) === 1 ? check.enforce() : check.refute();
    const status = check.status();
    return status === UNKNOWN || (store.fix(truth, status === HOLDS ? 1 : 0) && store.retire());
  });
  const watched = new Set([truth, bound.limit]);
  everyArc(bound.arcs, (i, j) => variables(i, j).every((x) => watched.add(x)));
  store.watchAll(p, [...watched], ON_DOMAIN);
}

/**
 * Adds a propagator that keeps a 0/1 variable equal to the bound's truth, and prunes by that
 * variable. It stops once `isPosted` says that other propagators make the bound hold.
 */
export function followCount(bound: CountBound, truth: Var, isPosted: () => boolean): void {
  const { variables, count, seconds } = bound.arcs;
  const follow =
    seconds !== undefined && count * seconds > MOST_PAIRS_KEPT ? followAll : followEachArc;
  follow(bound, variables!, truth, isPosted);
}

/** Makes a count, or all of some counts, hold from now on. The arcs must name their variables. */
export function postCounts(store: Store, check: Check): boolean {
  for (const count of (check.parts ?? [check]).map(countOf))
    if (count) followCount(count, store.constant(1), () => false);
  return true;
}
