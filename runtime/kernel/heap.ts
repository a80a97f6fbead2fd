/** Indices by falling score, the least of equals first. */
export class Heap {
  size = 0;
  private readonly items: Int32Array;
  /** One more than each index's position, or 0 if it is not here. */
  private readonly places: Int32Array;

  constructor(private readonly scores: Float64Array) {
    this.items = new Int32Array(scores.length);
    this.places = new Int32Array(scores.length);
  }

  get first(): number {
    return this.items[0];
  }

  has(index: number): boolean {
    return this.places[index] !== 0;
  }

  add(index: number): void {
    if (this.places[index] === 0) this.rise(index, this.size++);
  }

  /** After its score has grown. */
  lift(index: number): void {
    if (this.places[index] !== 0) this.rise(index, this.places[index] - 1);
  }

  removeFirst(): void {
    const { items, places } = this;
    places[items[0]] = 0;
    const size = --this.size;
    if (size === 0) return;
    const index = items[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && this.precedes(items[child + 1], items[child])) child++;
      if (!this.precedes(items[child], index)) break;
      this.put(items[child], at);
      at = child;
    }
    this.put(index, at);
  }

  clear(): void {
    this.size = 0;
    this.places.fill(0);
  }

  private rise(index: number, from: number): void {
    let at = from;
    for (
      let parent;
      at > 0 && this.precedes(index, this.items[(parent = (at - 1) >> 1)]);
      at = parent
    )
      this.put(this.items[parent], at);
    this.put(index, at);
  }

  private precedes(a: number, b: number): boolean {
    const { scores } = this;
    return scores[a] > scores[b] || (scores[a] === scores[b] && a < b);
  }

  private put(index: number, at: number): void {
    this.items[at] = index;
    this.places[index] = at + 1;
  }
}
