/** Small random partial graphs, and their completions as the reference interpreter sees them. */
import fc from "fast-check";
import { ArcGraph, FAILS, HOLDS, UNKNOWN } from "../../../runtime/v1.js";
import { Store } from "../../../runtime/kernel/store.js";
import { Digraph } from "../../../src/reference/digraph.js";
import type { BuiltGraph } from "../../../src/reference/graphs.js";

const MOST_UNDECIDED = 5;
export const RUNS = Number(process.env.GRAPH_RUNS ?? 400);

export interface Drawing {
  size: number;
  arcs: { ends: number[]; status: number }[];
}

export interface Completion {
  kept: boolean[];
  built: BuiltGraph;
  final: Digraph;
}

export function drawings(arity = 2) {
  return fc.integer({ min: 1, max: 6 }).chain((size) =>
    fc
      .uniqueArray(
        fc.record({
          ends: fc.array(fc.nat(size - 1), { minLength: arity, maxLength: arity }),
          status: fc.constantFrom(HOLDS, HOLDS, UNKNOWN, UNKNOWN, UNKNOWN, FAILS),
        }),
        { selector: ({ ends }) => ends.join(), maxLength: 11 },
      )
      .map((arcs): Drawing => {
        let undecided = 0;
        const limited = (status: number) =>
          status === UNKNOWN && ++undecided > MOST_UNDECIDED ? HOLDS : status;
        return { size, arcs: arcs.map(({ ends, status }) => ({ ends, status: limited(status) })) };
      }),
  );
}

export function build({ size, arcs }: Drawing) {
  const graph = new ArcGraph(new Store(), size);
  for (const { ends } of arcs) graph.addHyperarc(ends);
  graph.seal();
  graph.begin();
  for (let arc = graph.nextStale(); arc >= 0; arc = graph.nextStale()) {
    graph.decide(arc, arcs[arc].status);
  }
  return graph;
}

export function completions({ size, arcs }: Drawing): Completion[] {
  const vertices = Array.from({ length: size }, (_, id) => ({
    id,
    key: id + 1,
    side: 0,
    fields: {},
  }));
  const all = arcs.map(({ ends }) => ends.map((end) => vertices[end]));
  const ways = arcs.map(({ status }) => (status === UNKNOWN ? [true, false] : [status === HOLDS]));
  return product(ways).map((kept) => {
    const final = new Digraph(all.filter((_, arc) => kept[arc]));
    const built = { initial: { vertices, arcs: all }, final } as unknown as BuiltGraph;
    return { kept, built, final };
  });
}

export function product<T>(choices: T[][]): T[][] {
  return choices.reduce<T[][]>(
    (rows, values) => rows.flatMap((row) => values.map((value) => [...row, value])),
    [[]],
  );
}

/** Whether a completion meets the demands of this round, which starts anew afterwards. */
export function takeDemands(graph: ArcGraph) {
  const demands: [number, boolean][] = [];
  for (let arc = graph.nextDemand(); arc >= 0; arc = graph.nextDemand()) {
    demands.push([arc, graph.demanded(arc) === HOLDS]);
  }
  graph.begin();
  const metBy = ({ kept }: Completion) => demands.every(([arc, holds]) => kept[arc] === holds);
  return { count: demands.length, metBy };
}

/** Every range of values from one below `min` to one above `max`. */
export function rangesAround(min: number, max: number) {
  const ranges: [number, number][] = [];
  for (let low = min - 1; low <= max + 1; low++) {
    for (let high = low; high <= max + 1; high++) ranges.push([low, high]);
  }
  return ranges;
}

export function forAll<T>(arbitrary: fc.Arbitrary<T>, check: (value: T) => void) {
  fc.assert(fc.property(arbitrary, check), { seed: 1, numRuns: RUNS });
}
