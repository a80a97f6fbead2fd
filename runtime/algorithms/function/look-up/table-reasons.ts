/**
 * Reasons for a table: for each row that goes against the fact, one entry that its variable had lost.
 * Rows with a single such entry choose first. The others take one that is chosen, or else the oldest.
 */
import { lowestBit } from "../../../kernel/bits.js";
import type { Var } from "../../../kernel/constants.js";
import { AT_LEAST, AT_MOST, DIFFERS, EQUALS, FAILURE } from "../../../kernel/facts.js";
import { Entry } from "../../../kernel/layout.js";
import { IntList } from "../../../kernel/log.js";
import type { Reason, Why } from "../../../kernel/reasons.js";
import type { Store } from "../../../kernel/store.js";
import type { Indexed } from "./column-index.js";
import { rankOf } from "./sorted.js";

/** What a reason knows of a value. Any greater number is the age of its loss. */
const enum Known {
  Left = -2,
  Lost = -1,
  Nothing = 0,
  /** Its loss is a premise already, or needs none. */
  Free = 1,
}

/** What one reason has found out about the values of a column. */
class Losses {
  readonly x: Var;
  readonly values: Int32Array;
  readonly rankOfRow: Int32Array;
  /** Whether its one value is a premise in any case. */
  isPinned = false;
  private readonly known: Int32Array;
  /** The ranks looked up, and those of them that are chosen. */
  private readonly seen: Int32Array;
  private readonly chosen: Int32Array;
  private seenCount = 0;
  private chosenCount = 0;

  constructor(
    private readonly store: Store,
    readonly column: Indexed,
  ) {
    this.x = column.x;
    this.values = column.index.values;
    this.rankOfRow = column.index.rankOfRow;
    this.known = new Int32Array(this.values.length);
    this.seen = new Int32Array(this.values.length);
    this.chosen = new Int32Array(this.values.length);
  }

  look(why: Why, rank: number): number {
    if (this.known[rank] !== Known.Nothing) return this.known[rank];
    this.seen[this.seenCount++] = rank;
    const isLeft = why.has(this.x, this.values[rank]);
    return (this.known[rank] = isLeft ? Known.Left : this.isPinned ? Known.Free : Known.Lost);
  }

  /** Of a lost value. */
  age(why: Why, rank: number): number {
    if (this.known[rank] === Known.Lost) {
      this.known[rank] = why.age(this.x, DIFFERS, this.values[rank]) || Known.Free;
    }
    return this.known[rank];
  }

  choose(rank: number): void {
    this.chosen[this.chosenCount++] = rank;
    this.known[rank] = Known.Free;
  }

  /** States the chosen losses, and forgets all. */
  state(why: Why): void {
    const { x, values, chosen, chosenCount } = this;
    if (this.isPinned || (chosenCount > 1 && this.wentAtOnce(why))) why.equals(x, why.low(x));
    else for (let i = 0; i < chosenCount; i++) why.loss(x, values[chosen[i]]);
    while (this.seenCount > 0) this.known[this.seen[--this.seenCount]] = Known.Nothing;
    this.chosenCount = 0;
  }

  /** Whether a chosen value went because the variable was given another, which then says it all. */
  private wentAtOnce(why: Why): boolean {
    const { x, values, chosen } = this;
    if (why.low(x) !== why.high(x)) return false;
    let newest = 0;
    for (let i = 0; i < this.chosenCount; i++)
      newest = Math.max(newest, why.age(x, DIFFERS, values[chosen[i]]));
    return newest > 0 && this.store.log.entries[newest + Entry.Kind] === EQUALS;
  }
}

/** The rows that have lost several entries. Reasons never run inside each other. */
const waiting = /* @__PURE__ */ new IntList();

function explain(why: Why, columns: readonly Losses[]): void {
  const { variable, kind, value } = why;
  let own = columns[0];
  // A value that is looked up follows from the fixed indices, whatever else was known.
  let isLookUp = kind !== DIFFERS && kind !== FAILURE;
  for (let i = 0; i < columns.length; i++) {
    const { x } = columns[i];
    if (x === variable) own = columns[i];
    else isLookUp &&= why.low(x) === why.high(x);
  }
  for (let i = 0; i < columns.length; i++) columns[i].isPinned = isLookUp && columns[i] !== own;
  const { values, start, words, masks } = own.column.index;
  const first =
    kind === DIFFERS || kind === AT_MOST ? rankOf(values, kind === AT_MOST ? value + 1 : value) : 0;
  const end =
    kind === DIFFERS ? first + 1 : kind === AT_LEAST ? rankOf(values, value) : values.length;
  const spared = kind === DIFFERS ? own : undefined;
  for (let rank = first; rank < end; rank++) {
    if (kind === EQUALS && values[rank] === value) continue;
    for (let at = start[rank]; at < start[rank + 1]; at++) {
      for (let rows = masks[at]; rows !== 0; rows &= rows - 1) {
        coverIfForced(why, columns, (words[at] << 5) + lowestBit(rows), spared);
      }
    }
  }
  for (let i = 0; i < waiting.size; i++) coverByOldest(why, columns, waiting.items[i], spared);
  waiting.size = 0;
  for (let i = 0; i < columns.length; i++) columns[i].state(why);
}

function coverIfForced(why: Why, columns: readonly Losses[], row: number, spared?: Losses): void {
  let only: Losses | undefined;
  let count = 0;
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    const known = column === spared ? Known.Left : column.look(why, column.rankOfRow[row]);
    if (known === Known.Free) return;
    if (known === Known.Left) continue;
    only = column;
    count++;
  }
  if (!only) why.fallback();
  else if (count === 1) only.choose(only.rankOfRow[row]);
  else waiting.push(row);
}

function coverByOldest(why: Why, columns: readonly Losses[], row: number, spared?: Losses): void {
  let oldest = columns[0];
  let least = Infinity;
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    const age = column === spared ? Known.Left : column.age(why, column.rankOfRow[row]);
    if (age === Known.Free) return;
    if (age === Known.Left || age >= least) continue;
    least = age;
    oldest = column;
  }
  oldest.choose(oldest.rankOfRow[row]);
}

/** No variable occurs twice, and none has a value that its column lacks. */
export function tableReason(store: Store, columns: readonly Indexed[]): Reason {
  let losses: Losses[] | undefined;
  return store.reason(
    (why) => explain(why, (losses ??= columns.map((it) => new Losses(store, it)))),
    true,
  );
}
