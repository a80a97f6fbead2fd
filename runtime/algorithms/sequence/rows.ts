/** What a layered graph says as linear rows. */
import type { Rows } from "../../kernel/advice.js";
import type { Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import type { Layer, LayeredGraph } from "./layers.js";

/** Variables of more values give no rows. */
const MOST_VALUES = 32;
const MOST_CLASSES = 16;
/** Nor do graphs of more edges. */
const MOST_EDGES = 2 ** 15;
/** How many words are tried from each item on, the shortest first. */
const MOST_WORDS = 256;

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

/**
 * How few and how many items can take a class of values. Added up over the rows of a roster, these
 * show that the demand cannot be met, which no search would.
 */
export function giveCounts(
  rows: Rows,
  store: Store,
  graph: LayeredGraph,
  variables: Int32Array,
  columns: readonly ArrayLike<Var>[],
): void {
  if (graph.edgeCount > MOST_EDGES) return;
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

/** Labels of successive layers, with the states that they lead to, and that all but the first do. */
interface Word {
  readonly labels: readonly (readonly [layer: number, label: number])[];
  readonly next: number;
  readonly states: ReadonlySet<number> | undefined;
  readonly withoutFirst: ReadonlySet<number> | undefined;
}

/** Undefined stands for every state, and for every label. */
function follow(layer: Layer, states: Word["states"], label: number | undefined): Set<number> {
  const isTaken = (_: number, e: number): boolean =>
    (label ?? layer.labels[e]) === layer.labels[e] && (!states || states.has(layer.tails[e]));
  return new Set(layer.heads.filter(isTaken));
}

/** The short stretches of the column that no path has, though it has each part of them. */
export function giveForbiddenWords(
  rows: Rows,
  store: Store,
  { layers, edgeCount }: LayeredGraph,
  variables: Int32Array,
  column: ArrayLike<Var>,
): void {
  const own = new Set(Array.from(column).filter((x) => store.size(x) <= MOST_VALUES));
  const classes = layers.map((layer, i) =>
    own.has(variables[i]) ? classesOf(store, layer, variables[i]) : undefined,
  );
  for (let start = 0; start < layers.length && edgeCount <= MOST_EDGES; start++) {
    if (!classes[start]) continue;
    const words: Word[] = [{ labels: [], next: start, states: undefined, withoutFirst: undefined }];
    for (let w = 0; w < Math.min(words.length, MOST_WORDS); w++) {
      const { next, ...word } = words[w];
      if (next === layers.length) continue;
      for (const label of classes[next]?.keys() ?? [undefined]) {
        const labels = label === undefined ? word.labels : [...word.labels, [next, label] as const];
        const states = follow(layers[next], word.states, label);
        const withoutFirst = follow(layers[next], word.withoutFirst, w === 0 ? undefined : label);
        // Once the first label makes no difference, a later start finds what follows.
        if (states.size === withoutFirst.size) continue;
        if (states.size > 0) words.push({ labels, next: next + 1, states, withoutFirst });
        else {
          for (const [i, own] of labels)
            for (const value of classes[i]![own]) rows.add(1, variables[i], value);
          rows.end(-Infinity, labels.length - 1);
        }
      }
    }
  }
}
