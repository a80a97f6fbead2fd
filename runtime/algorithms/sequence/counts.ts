/**
 * Rows for the linear relaxation: how few and how many items of a row can take a class of values.
 * Added up over the rows of a roster, they show that the demand cannot be met, which no search would.
 */
import type { Rows } from "../../kernel/advice.js";
import type { Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import type { Layer, LayeredGraph } from "./layers.js";

/** Variables of more values give no rows. */
const MOST_VALUES = 32;
const MOST_CLASSES = 16;

/** The values of `x` that the layer treats alike, by label. */
function classesOf(store: Store, layer: Layer, x: Var): number[][] {
  const classes = Array.from({ length: layer.labelCount }, (): number[] => []);
  for (const value of store.values(x)) {
    classes[layer.labelOfSegment[layer.bounds.findLastIndex((bound) => bound <= value)]].push(
      value,
    );
  }
  return classes;
}

/** The least weight of a path, where `weigh` gives what the values of a label weigh at least. */
function lightest(
  { layers }: LayeredGraph,
  weigh: (layer: number, label: number) => number,
): number {
  let reached = [0];
  layers.forEach(({ tails, heads, labels, labelCount }, i) => {
    const weights = Array.from({ length: labelCount }, (_, label) => weigh(i, label));
    const onward: number[] = [];
    for (let e = 0; e < tails.length; e++) {
      onward[heads[e]] = Math.min(
        onward[heads[e]] ?? Infinity,
        reached[tails[e]] + weights[labels[e]],
      );
    }
    reached = onward;
  });
  return reached[0];
}

export function offerCounts(
  rows: Rows,
  store: Store,
  graph: LayeredGraph,
  variables: Int32Array,
  columns: readonly ArrayLike<Var>[],
): void {
  const classes = graph.layers.map((layer, i) =>
    store.size(variables[i]) > MOST_VALUES ? [] : classesOf(store, layer, variables[i]),
  );
  for (const column of columns) {
    const own = new Set(Array.from(column));
    // An item of which the rule says nothing would only blunt the row.
    const counted = graph.layers.map((_, i) => own.has(variables[i]) && classes[i].length > 1);
    const sets = classes.flatMap((it, i) => (counted[i] && !store.isFixed(variables[i]) ? it : []));
    const distinct = new Map(sets.filter((it) => it.length > 0).map((it) => [it.join(), it]));
    for (const values of [...distinct.values()].slice(0, MOST_CLASSES)) {
      const extreme = (sign: number): number =>
        sign *
        lightest(graph, (i, label) =>
          counted[i]
            ? Math.min(...classes[i][label].map((v) => (values.includes(v) ? sign : 0)))
            : 0,
        );
      const [least, most] = [extreme(1), extreme(-1)];
      const items = variables.filter((_, i) => counted[i]);
      if (least > most || (least === 0 && most === items.length)) continue;
      for (const x of items) for (const value of values) rows.add(1, x, value);
      rows.end(least, most);
    }
  }
}
