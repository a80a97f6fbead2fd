/** A limit on the arcs that enter each node. Loops do not count. */
import { postRedundant, reasonByRefuting, type DomainReader } from "../../elementary/contrary.js";
import { CHEAP, END, ON_BOUNDS, ON_DOMAIN, ON_FIXED, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { Cut, FlowCut } from "../equivalence/flow-cut.js";
import { KeyTable } from "../equivalence/key-table.js";
import { keysOf } from "../equivalence/keys.js";
import { LoadFlow } from "../equivalence/load-flow.js";
import { ABSENT } from "../equivalence/numbering.js";
import { contains } from "../equivalence/slot-sets.js";
import { fixedNodes, type Successors } from "./successors.js";

function closeFullNodes(store: Store, successors: Successors, most: number): void {
  const { vars, base } = successors;
  const degrees = store.allocate(vars.length);
  const unseen = fixedNodes(store, successors);
  const full = store.reason((why, w) => {
    for (let v = 0; v < vars.length; v++)
      if (v !== w && store.isFixed(vars[v]) && store.has(vars[v], base + w))
        why.equals(vars[v], base + w);
  });
  const close = (w: number): void => {
    for (let v = 0; v < vars.length; v++) {
      if (v !== w && !store.isFixed(vars[v])) store.remove(vars[v], base + w);
    }
  };
  const run = (): boolean => {
    for (
      let v = unseen.pop() ?? store.nextChange();
      v >= 0;
      v = unseen.pop() ?? store.nextChange()
    ) {
      const w = store.min(vars[v]) - base;
      if (w === v || w === vars.length) continue;
      const degree = store.add(degrees + w, 1);
      if (degree > most) return store.fail(full, w);
      store.because(full, w);
      if (degree === most) close(w);
    }
    return true;
  };
  store.watchEach(store.propagator(CHEAP, run, true, full), vars, ON_FIXED);
  if (most === 0) vars.forEach((_, w) => close(w));
}

/** Removes from `x` the other nodes than `v` that `y` lacks. `first` is the value of node 0 in each. */
function keepOthers(
  store: Store,
  v: number,
  count: number,
  x: Var,
  xFirst: number,
  y: Var,
  yFirst: number,
): boolean {
  for (
    let from = store.min(x);
    from !== END && from - xFirst < count;
    from = store.next(x, from + 31)
  ) {
    const node = from - xFirst;
    let lost = ~store.bits(y, yFirst + node);
    if (v >= node && v < node + 32) lost &= ~(1 << (v - node));
    if (count < node + 32) lost &= ~(-1 << (count - node));
    if (!store.removeBits(x, from, lost)) return false;
  }
  return true;
}

/** A flow on copies of the variables, in which a loop and the lack of an arc are one value. */
function assignByFlow(store: Store, { vars, base }: Successors, most: number, roots?: Var): void {
  const count = vars.length;
  const copies = vars.map(() => store.variable(0, count));
  copies.forEach((y, v) => store.remove(y, v));
  const table = new KeyTable(store, [keysOf(copies, undefined, count)]);
  const flow = new LoadFlow(table);
  const copied = store.reason((why, v) => {
    if (why.variable !== copies[v]) {
      why.differs(copies[v], why.value - base === v ? count : why.value - base);
      return;
    }
    why.differs(vars[v], base + why.value);
    if (why.value === count) why.differs(vars[v], base + v);
  });
  const load = (domains: DomainReader, table: KeyTable, flow: LoadFlow): boolean => {
    if (!table.load(domains)) return false;
    flow.allow(most);
    if (roots !== undefined) {
      flow.min[ABSENT] = domains.min(roots);
      flow.max[ABSENT] = domains.max(roots);
    }
    return true;
  };
  let cuts: FlowCut | undefined;
  const reason = reasonByRefuting(store, (contrary) => {
    cuts ??= new FlowCut(table.twin());
    const kind = load(contrary, cuts.table, cuts.flow) ? cuts.refute(contrary) : Cut.None;
    if (kind === Cut.None || roots === undefined || !contains(cuts.cut, ABSENT))
      return kind !== Cut.None;
    if (kind === Cut.Overfull) contrary.atMost(roots, cuts.flow.max[ABSENT]);
    else contrary.atLeast(roots, cuts.flow.min[ABSENT]);
    return true;
  });
  const filter = (): boolean => {
    for (let v = 0; v < count; v++) {
      store.because(copied, v);
      const mayEnd = store.has(vars[v], base + v) || store.has(vars[v], base + count);
      if (!mayEnd && !store.remove(copies[v], count)) return false;
      if (!keepOthers(store, v, count, copies[v], 0, vars[v], base)) return false;
    }
    if (!load(store, table, flow)) return true;
    store.because(reason);
    if (!flow.filter()) return false;
    for (let v = 0; v < count; v++) {
      store.because(copied, v);
      const x = vars[v];
      const mayEnd = store.has(copies[v], count);
      if (!mayEnd && !(store.remove(x, base + v) && store.remove(x, base + count))) return false;
      if (!keepOthers(store, v, count, x, base, copies[v], 0)) return false;
    }
    return true;
  };
  const self = postRedundant(store, { reason, filter });
  store.watchAll(self, vars, ON_DOMAIN);
  if (roots !== undefined) store.watch(self, roots, ON_BOUNDS);
}

/** `roots`, if given, is the number of loops, and every node has an arc. */
export function limitInDegrees(
  store: Store,
  successors: Successors,
  most: number,
  full: boolean,
  roots?: Var,
): boolean {
  if (most < 0) return false;
  if (most >= successors.vars.length - 1) return true;
  closeFullNodes(store, successors, most);
  if (full) assignByFlow(store, successors, most, roots);
  return true;
}
