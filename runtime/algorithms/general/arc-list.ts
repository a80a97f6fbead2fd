import { LimitError } from "../../errors.js";

/** The most arcs in one initial graph of the general shape. */
export const MAX_ARCS = 4_000_000;
/** The most ends, in total, of the arcs that are neither binary nor on consecutive vertices. */
const MAX_LISTED_ENDS = 4 * MAX_ARCS;

const BINARY = 0;
const WINDOW = -1;

export function checkArcCount(count: number): void {
  if (count > MAX_ARCS) {
    throw new LimitError(`the initial graph has more arcs than MAX_ARCS (${MAX_ARCS})`);
  }
}

function resized(array: Int32Array, length: number): Int32Array {
  const copy = new Int32Array(length);
  copy.set(array.subarray(0, length));
  return copy;
}

/** The arcs of an initial graph. Of a hyperarc, `tail` is the first end and `head` the last. */
export class ArcList {
  count = 0;
  tail: Int32Array = new Int32Array(16);
  head: Int32Array = new Int32Array(16);
  hasHyperarcs = false;
  /** `BINARY`, `WINDOW`, or where the ends start in `listed`, just after their number. */
  private form: Int32Array = new Int32Array(16);
  private listed: Int32Array = new Int32Array(0);
  private listedCount = 0;

  addBinary(tail: number, head: number): void {
    this.add(tail, head, BINARY);
  }

  addWindow(first: number, length: number): void {
    this.add(first, first + length - 1, length > 2 ? WINDOW : BINARY);
  }

  addListed(ends: readonly number[]): void {
    if (ends.length <= 2) return this.addBinary(ends[0], ends[ends.length - 1]);
    const start = this.listedCount + 1;
    this.listedCount = start + ends.length;
    if (this.listedCount > MAX_LISTED_ENDS) {
      throw new LimitError(`the arcs have more ends than 4 × MAX_ARCS (${MAX_LISTED_ENDS})`);
    }
    if (this.listedCount > this.listed.length) {
      this.listed = resized(this.listed, 2 * this.listedCount);
    }
    this.listed[start - 1] = ends.length;
    this.listed.set(ends, start);
    this.add(ends[0], ends[ends.length - 1], start);
  }

  /** The number of ends; a loop has one. */
  arity(arc: number): number {
    const form = this.form[arc];
    if (form === BINARY) return this.tail[arc] === this.head[arc] ? 1 : 2;
    return form === WINDOW ? this.head[arc] - this.tail[arc] + 1 : this.listed[form - 1];
  }

  end(arc: number, i: number): number {
    const form = this.form[arc];
    if (form === BINARY) return i === 0 ? this.tail[arc] : this.head[arc];
    return form === WINDOW ? this.tail[arc] + i : this.listed[form + i];
  }

  /** Keeps the first of each run of equal arcs, given all arcs grouped by their tails. */
  dropRepeats(byTail: Int32Array, vertexCount: number): void {
    const { tail, head, form } = this;
    const repeated = new Uint8Array(this.count);
    const lastTail = new Int32Array(vertexCount).fill(-1);
    const hyperarcs = new Set<string>();
    for (let i = 0; i < this.count; i++) {
      const arc = byTail[i];
      if (i > 0 && hyperarcs.size > 0 && tail[arc] !== tail[byTail[i - 1]]) hyperarcs.clear();
      if (form[arc] === BINARY) {
        if (lastTail[head[arc]] === tail[arc]) repeated[arc] = 1;
        lastTail[head[arc]] = tail[arc];
      } else {
        const name = Array.from({ length: this.arity(arc) }, (_, at) => this.end(arc, at)).join();
        if (hyperarcs.has(name)) repeated[arc] = 1;
        hyperarcs.add(name);
      }
    }
    this.count = 0;
    for (let arc = 0; arc < repeated.length; arc++) {
      if (repeated[arc] === 0) this.add(tail[arc], head[arc], form[arc]);
    }
  }

  /** Gives back the spare capacity. */
  trim(): void {
    this.resize(this.count);
  }

  private add(tail: number, head: number, form: number): void {
    const arc = this.count;
    checkArcCount(arc + 1);
    if (arc === this.tail.length) this.resize(Math.min(2 * arc, MAX_ARCS));
    this.tail[arc] = tail;
    this.head[arc] = head;
    this.form[arc] = form;
    if (form !== BINARY) this.hasHyperarcs = true;
    this.count++;
  }

  private resize(length: number): void {
    this.tail = resized(this.tail, length);
    this.head = resized(this.head, length);
    this.form = resized(this.form, length);
  }
}
