/** What the annealer knows of a tour, and how it measures one. */

/** A rule that each circuit should obey. */
export interface Resource {
  /** By how much the circuit `order[from..to)` breaks it. */
  excess(order: Int32Array, from: number, to: number): number;
}

export interface TourProblem {
  readonly count: number;
  /** The cost of the arc from `v` to `w` is at `v · count + w`, and infinite if there is none. */
  readonly costs: Float64Array;
  readonly resources: readonly Resource[];
  readonly leastCircuits: number;
  readonly mostCircuits: number;
  /** Whether a loop counts as one of them. */
  readonly countsLoops: boolean;
}

/** A permutation, with its circuits written out one after another. */
export class Layout {
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** For each node, the position at which its circuit starts. */
  readonly circuit: Int32Array;
  cost = 0;
  excess = 0;
  /** Missing arcs, and circuits too many or too few. */
  faults = 0;

  constructor(count: number) {
    this.next = new Int32Array(count);
    this.previous = this.next.slice();
    this.order = this.next.slice();
    this.position = this.next.slice();
    this.circuit = this.next.slice();
  }

  /** Whether `last` can be reached from `first`, and `v` lies on the way. */
  spans(first: number, last: number, v: number): boolean {
    const { position, circuit } = this;
    if (circuit[v] !== circuit[first]) return false;
    const afterFirst = position[v] >= position[first];
    const beforeLast = position[v] <= position[last];
    return position[first] <= position[last] ? afterFirst && beforeLast : afterFirst || beforeLast;
  }

  /** Works out all else from `next`. An arc that costs `missing` does not exist. */
  measure(problem: TourProblem, costs: Float64Array, missing: number): void {
    const { next, previous, order, position, circuit } = this;
    const { count, resources, leastCircuits, mostCircuits, countsLoops } = problem;
    let [cost, excess, faults, circuits] = [0, 0, 0, 0];
    circuit.fill(-1);
    for (let root = 0, at = 0; at < count; root++) {
      if (circuit[root] >= 0) continue;
      const start = at;
      for (let v = root; circuit[v] < 0; v = next[v]) {
        const arc = costs[v * count + next[v]];
        cost += arc;
        if (arc === missing) faults++;
        circuit[(order[at] = previous[next[v]] = v)] = start;
        position[v] = at++;
      }
      if (countsLoops || at > start + 1) circuits++;
      for (const resource of resources) excess += resource.excess(order, start, at);
    }
    this.cost = cost;
    this.excess = excess;
    this.faults = faults + Math.max(0, leastCircuits - circuits, circuits - mostCircuits);
  }
}
