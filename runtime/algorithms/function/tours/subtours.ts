/**
 * Finds the rows of a single circuit that a fractional solution breaks. Directions are ignored: the
 * weight of an edge is the sum of its two arcs, and each node has edges of weight 2.
 */

/** A row must be broken by this much to be worth adding. */
const MARGIN = 0.02;
const WHOLE = 1 - 1e-6;

/** `teeth` are pairs of nodes. Those edges and the ones within `nodes` weigh at most `most`. */
export type AddCut = (nodes: readonly number[], teeth: readonly number[][], most: number) => void;

/** For each node, the weight of each of its edges that has any. */
export type Support = Map<number, number>[];

/**
 * Sets of nodes that edges of weight below 2 leave. Merges the ends of whole edges while there are
 * any (Padberg and Rinaldi), and otherwise the last two of a phase of Stoer and Wagner's minimum cut.
 * Uses up the support, and gives the number of cuts.
 */
export function findSubtours(support: Support, add: AddCut): number {
  const members = new Map(support.map((_, v) => [v, [v]]));
  let found = 0;
  const merge = (v: number, w: number): void => {
    for (const [u, weight] of support[w]) {
      support[u].delete(w);
      if (u === v) continue;
      support[v].set(u, (support[v].get(u) ?? 0) + weight);
      support[u].set(v, support[v].get(u)!);
    }
    const nodes = members.get(v)!;
    nodes.push(...members.get(w)!);
    members.delete(w);
    let leaving = 0;
    for (const weight of support[v].values()) leaving += weight;
    if (leaving > 2 - MARGIN || members.size < 2) return;
    const isSmall = 2 * nodes.length <= support.length;
    const side = isSmall ? nodes : [...members].flatMap(([u, own]) => (u === v ? [] : own));
    add(side, [], side.length - 1);
    found++;
  };
  for (const v of members.keys()) {
    for (let whole; (whole = [...support[v]].find(([, weight]) => weight >= WHOLE));)
      merge(v, whole[0]);
  }
  const attached = new Float64Array(support.length);
  for (const before = found; members.size > 2 && found < before + 5;) {
    const left = new Set(members.keys());
    let [previous, last] = [-1, -1];
    attached.fill(0);
    while (left.size > 0) {
      [previous, last] = [last, -1];
      for (const v of left) if (last < 0 || attached[v] > attached[last]) last = v;
      left.delete(last);
      for (const [u, weight] of support[last]) attached[u] += weight;
    }
    merge(previous, last);
  }
  return found;
}

/** Blossoms: a component of the fractional edges that an odd number of whole ones leave. */
export function findBlossoms(support: Support, add: AddCut): void {
  const seen = new Set<number>();
  for (let root = 0; root < support.length; root++) {
    if (seen.has(root)) continue;
    const handle = new Set([root]);
    for (const v of handle) {
      seen.add(v);
      for (const [w, weight] of support[v]) if (weight < WHOLE) handle.add(w);
    }
    const teeth = [...handle].flatMap((v) =>
      [...support[v].keys()].filter((w) => !handle.has(w)).map((w) => [v, w]),
    );
    if (handle.size > 2 && teeth.length % 2 === 1)
      add([...handle], teeth, handle.size + (teeth.length >> 1));
  }
}
