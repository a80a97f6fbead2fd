/**
 * The cheapest way to put each item on a key, within bounds on each key's load. Every key has a
 * price, and every item sits where its cost plus the price is least. Shortest paths then move items
 * and prices until the loads fit. It starts from the prices of the last run, whatever became of it.
 */
export class Transport {
  /** By item and then key. Infinite where the item cannot have the key. */
  readonly costs: Float64Array;
  readonly min: Int32Array;
  readonly max: Int32Array;
  /** Above 0 only for a full key, and below only for one at its least load. The sink comes last. */
  readonly price: Float64Array;
  readonly place: Int32Array;
  /** What each key passes on to the sink, and how much more than that it has. */
  readonly flow: Int32Array;
  private readonly excess: Int32Array;
  private readonly distance: Float64Array;
  private readonly isSettled: Uint8Array;
  private readonly origin: Int32Array;
  private readonly mover: Int32Array;

  /** No price need pass `dearest`. */
  constructor(
    readonly itemCount: number,
    readonly keyCount: number,
    private readonly dearest: number,
  ) {
    this.costs = new Float64Array(itemCount * keyCount);
    this.min = new Int32Array(keyCount);
    this.max = new Int32Array(keyCount);
    this.price = new Float64Array(keyCount + 1);
    this.place = new Int32Array(itemCount);
    this.flow = new Int32Array(keyCount);
    this.excess = new Int32Array(keyCount + 1);
    this.distance = new Float64Array(keyCount + 1);
    this.isSettled = new Uint8Array(keyCount + 1);
    this.origin = new Int32Array(keyCount + 1);
    this.mover = new Int32Array(keyCount + 1);
  }

  /** The least total, or infinity if the loads cannot fit. */
  solve(): number {
    const { itemCount, keyCount, costs, min, max, price, place, flow, excess } = this;
    for (let key = 0; key < keyCount; key++) if (Math.abs(price[key]) > this.dearest) price.fill(0);
    excess.fill(0);
    for (let item = 0; item < itemCount; item++) {
      const row = item * keyCount;
      let best = place[item];
      let least = costs[row + best] + price[best];
      for (let key = 0; key < keyCount; key++) {
        if (costs[row + key] + price[key] < least) least = costs[row + (best = key)] + price[key];
      }
      if (least === Infinity) return Infinity;
      excess[(place[item] = best)]++;
    }
    excess[keyCount] = -itemCount;
    for (let key = 0; key < keyCount; key++) {
      const wanted = price[key] === 0 ? excess[key] : price[key] * Infinity;
      flow[key] = Math.max(min[key], Math.min(max[key], wanted));
      excess[key] -= flow[key];
      excess[keyCount] += flow[key];
    }
    for (let node = 0; node <= keyCount; node++) {
      while (excess[node] > 0) if (!this.drain(node)) return Infinity;
    }
    let total = 0;
    for (let item = 0; item < itemCount; item++) total += costs[item * keyCount + place[item]];
    return total;
  }

  /** What the item's cost and price rise by if it moves to the key. Never negative once solved. */
  reducedCost(item: number, key: number): number {
    const { costs, price } = this;
    const [row, own] = [item * this.keyCount, this.place[item]];
    return costs[row + key] + price[key] - costs[row + own] - price[own];
  }

  /**
   * Gives each key that an item can have a place in `nodes`, and the sink the next. Returns their
   * number with the sink, or 0 if there are more than `most` such keys.
   */
  numberNodes(nodes: Int32Array, most: number): number {
    const { keyCount, costs } = this;
    let count = 0;
    for (let key = 0; key < keyCount && count <= most; key++) {
      let at = key;
      while (at < costs.length && costs[at] === Infinity) at += keyCount;
      nodes[key] = at < costs.length ? count++ : -1;
    }
    return count <= most ? count + 1 : 0;
  }

  /** Writes the length of the shortest path between each two of them, by rows (Floyd and Warshall). */
  findPaths(lengths: Float64Array, nodes: Int32Array, size: number): void {
    const { itemCount, keyCount, place, price, flow } = this;
    const sink = size - 1;
    lengths.fill(Infinity);
    for (let key = 0; key < keyCount; key++) {
      const node = nodes[key];
      if (node < 0) continue;
      for (let item = 0; item < itemCount; item++) {
        const at = nodes[place[item]] * size + node;
        lengths[at] = Math.min(lengths[at], this.reducedCost(item, key));
      }
      if (flow[key] < this.max[key]) lengths[node * size + sink] = -price[key];
      if (flow[key] > this.min[key]) lengths[sink * size + node] = price[key];
    }
    for (let via = 0; via < size; via++) {
      for (let from = 0; from < size; from++) {
        const first = lengths[from * size + via];
        for (let to = 0; first < Infinity && to < size; to++) {
          const length = first + lengths[via * size + to];
          if (length < lengths[from * size + to]) lengths[from * size + to] = length;
        }
      }
    }
  }

  /** Carries one unit to the nearest node that lacks one (Dijkstra). */
  private drain(source: number): boolean {
    const { keyCount: sink, price, place, flow, excess, distance, isSettled, origin, mover } = this;
    distance.fill(Infinity)[source] = 0;
    isSettled.fill(0);
    let target = source;
    while (excess[target] >= 0) {
      this.settle(target);
      let least = Infinity;
      for (let node = 0; node <= sink; node++) {
        if (isSettled[node] === 1 || distance[node] > least) continue;
        if (distance[node] < least || excess[node] < 0) least = distance[(target = node)];
      }
      if (least === Infinity) return false;
    }
    const base = isSettled[sink] === 1 ? distance[target] - distance[sink] : 0;
    for (let key = 0; key < sink; key++) {
      price[key] += (isSettled[key] === 1 ? distance[target] - distance[key] : 0) - base;
    }
    for (let node = target; node !== source; node = origin[node]) {
      if (node === sink) flow[origin[node]]++;
      else if (origin[node] === sink) flow[node]--;
      else place[mover[node]] = node;
    }
    excess[source]--;
    excess[target]++;
    return true;
  }

  private settle(node: number): void {
    const { itemCount, keyCount: sink, costs, price, place, flow, distance } = this;
    this.isSettled[node] = 1;
    if (node === sink) {
      for (let key = 0; key < sink; key++) {
        if (flow[key] > this.min[key]) this.reach(key, distance[sink] + price[key], sink, -1);
      }
      return;
    }
    if (flow[node] < this.max[node]) this.reach(sink, distance[node] - price[node], node, -1);
    for (let item = 0, row = 0; item < itemCount; item++, row += sink) {
      if (place[item] !== node) continue;
      const start = distance[node] - costs[row + node] - price[node];
      for (let key = 0; key < sink; key++) {
        this.reach(key, start + costs[row + key] + price[key], node, item);
      }
    }
  }

  private reach(node: number, length: number, from: number, item: number): void {
    if (length >= this.distance[node]) return;
    this.distance[node] = length;
    this.origin[node] = from;
    this.mover[node] = item;
  }
}
