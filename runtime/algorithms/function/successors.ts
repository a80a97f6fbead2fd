/** Graphs given by a variable for each node. Nodes count from 0, in the order of their labels. */
import { END, ON_DOMAIN, URGENT, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { keepSorted, rankOf } from "./look-up/sorted.js";

/** An arc leads from `v` to `w` if `vars[v]` is `base + w`, and none if it is `base + vars.length`. */
export interface Successors {
  readonly vars: Int32Array;
  readonly base: number;
}

/** The distinct labels of some items. */
export class Labels {
  readonly sorted: Float64Array;
  readonly nodeOfItem: Int32Array;
  readonly itemOfNode: Int32Array;

  constructor(labels: readonly number[]) {
    this.sorted = Float64Array.from(labels).sort();
    this.nodeOfItem = Int32Array.from(labels, (label) => rankOf(this.sorted, label));
    this.itemOfNode = new Int32Array(labels.length);
    this.nodeOfItem.forEach((node, item) => (this.itemOfNode[node] = item));
  }
}

/** A new variable for the node whose label is `x` plus the offset. Undefined if there is none. */
function nodeVariable(store: Store, x: Var, offset: number, { sorted }: Labels): Var | undefined {
  const nodes = Int32Array.from(sorted.keys()).filter((v) => store.has(x, sorted[v] - offset));
  if (nodes.length === 0) return undefined;
  const node = store.variableOf(nodes);
  keepSorted(
    store,
    x,
    nodes.map((v) => sorted[v] - offset),
  );
  const tie = (): boolean => {
    for (let v = store.min(node); v !== END; v = store.next(node, v)) {
      if (!store.has(x, sorted[v] - offset) && !store.remove(node, v)) return false;
    }
    for (let value = store.min(x); store.size(x) > store.size(node); value = store.next(x, value)) {
      if (!store.has(node, rankOf(sorted, value + offset))) store.remove(x, value);
    }
    return true;
  };
  const reason = store.reason((why) => {
    if (why.variable === node) why.differs(x, sorted[why.value] - offset);
    else why.differs(node, rankOf(sorted, why.value + offset));
  });
  store.watchAll(store.propagator(URGENT, tie, true, reason), [x, node], ON_DOMAIN);
  return node;
}

/**
 * Makes each item's variable, plus its offset, one of the labels `to`; undefined if that fails.
 * The variables themselves serve if the labels are consecutive and the offsets equal.
 */
export function pointTo(
  store: Store,
  from: Labels,
  to: Labels,
  variables: readonly Var[],
  offsets: readonly number[],
): Successors | undefined {
  const vars = new Int32Array(variables.length);
  const last = to.sorted.length - 1;
  const base = last < 0 || vars.length === 0 ? 0 : to.sorted[0] - offsets[0];
  const isDirect =
    to.sorted[last] === to.sorted[0] + last && offsets.every((offset) => offset === offsets[0]);
  for (let item = 0; item < vars.length; item++) {
    const x = isDirect ? variables[item] : nodeVariable(store, variables[item], offsets[item], to);
    if (x === undefined || (isDirect && !store.setRange(x, base, base + last))) return undefined;
    vars[from.nodeOfItem[item]] = x;
  }
  return { vars, base: isDirect ? base | 0 : 0 };
}

/** New variables that allow every arc, and if `mayLack`, also none. */
export function freeSuccessors(store: Store, count: number, mayLack: boolean): Successors {
  const vars = new Int32Array(count).map(() => store.variable(0, mayLack ? count : count - 1));
  return { vars, base: 0 };
}

export function forbidLoops(store: Store, { vars, base }: Successors): boolean {
  return vars.every((x, v) => store.remove(x, base + v));
}

/** The nodes that no watch will report, because their variables are fixed already. */
export function fixedNodes(store: Store, { vars }: Successors): number[] {
  return [...vars.keys()].filter((v) => store.isFixed(vars[v]));
}
