import type { Var } from "../kernel/constants.js";
import { Kind, Variable } from "../kernel/layout.js";
import type { Store } from "../kernel/store.js";

/** A nogood that waits for a fact to become true. A list starts with the position of its end. */
export const enum Waiting {
  Value,
  Nogood,
  /** Another fact of the nogood. While that is false, there is no need to look. */
  BlockerKey,
  BlockerValue,
  Fields,
}

/** The removals of a variable's values share this many lists. */
export const BUCKETS = 128;

/** The last takes its place. */
export function removeAt(list: number[], at: number): void {
  const last = (list[0] -= Waiting.Fields);
  for (let i = 0; i < Waiting.Fields; i++) list[at + i] = list[last + i];
}

/** For each variable and kind of fact, the nogoods that watch one. */
export class Watches {
  /** For each variable, a list for each bound and one for its value. */
  readonly lists: (number[] | undefined)[];
  /** For each variable, lists for removed values. */
  readonly removals: ((number[] | undefined)[] | undefined)[];

  constructor(
    private readonly store: Store,
    variableCount: number,
  ) {
    this.lists = new Array<undefined>(3 * variableCount).fill(undefined);
    this.removals = new Array<undefined>(variableCount).fill(undefined);
  }

  add(key: number, value: number, nogood: number, blockerKey: number, blockerValue: number): void {
    const list = this.listFor(key >> 2, key & 3, value);
    const end = list[0];
    list[end + Waiting.Value] = value;
    list[end + Waiting.Nogood] = nogood;
    list[end + Waiting.BlockerKey] = blockerKey;
    list[end + Waiting.BlockerValue] = blockerValue;
    list[0] = end + Waiting.Fields;
  }

  remove(key: number, value: number, nogood: number): void {
    const list = this.listFor(key >> 2, key & 3, value);
    let at = list[0] - Waiting.Fields;
    while (list[at + Waiting.Nogood] !== nogood) at -= Waiting.Fields;
    removeAt(list, at);
  }

  clear(): void {
    this.lists.fill(undefined);
    this.removals.fill(undefined);
  }

  private listFor(x: Var, kind: number, value: number): number[] {
    const { cells } = this.store;
    const index = cells[x + Variable.Index];
    if (kind !== Kind.Differs) return (this.lists[3 * index + kind] ??= [1]);
    const buckets = (this.removals[index] ??= []);
    const bucket = (value - cells[x + Variable.Base]) & (BUCKETS - 1);
    while (buckets.length <= bucket) buckets.push(undefined);
    return (buckets[bucket] ??= [1]);
  }
}
