/**
 * Reasons for a table: for each row that goes against the fact, one entry that its variable had lost.
 * Rows with a single such entry choose first. The others take one that is chosen, or else the oldest.
 */
import { ageOf } from "../../../elementary/witnesses.js";
import { lowestBit } from "../../../kernel/bits.js";
import type { Var } from "../../../kernel/constants.js";
import { AT_LEAST, AT_MOST, DIFFERS, EQUALS, FAILURE } from "../../../kernel/facts.js";
import { IntList } from "../../../kernel/log.js";
import type { Reason, Why } from "../../../kernel/reasons.js";
import type { Store } from "../../../kernel/store.js";
import type { ColumnIndex } from "./column-index.js";
import { rankOf } from "./sorted.js";

interface Indexed {
  readonly x: Var;
  readonly index: ColumnIndex;
}

/** What one reason has found out about the values of a column. */
class Losses {
  readonly rankOfRow: Int32Array;
  private readonly seen = new IntList();
  /** By rank: 0 if not looked up, −1 if left, 1 if chosen or lost at the root, else when it was lost. */
  private readonly ages: Int32Array;
  private readonly chosen = new IntList();
  private newest = 0;
  /** Whether its one value is to be stated in any case, which makes every loss free. */
  isPinned = false;

  constructor(readonly column: Indexed) {
    this.rankOfRow = column.index.rankOfRow;
    this.ages = new Int32Array(column.index.values.length);
  }

  lostAt(why: Why, rank: number): number {
    if (this.ages[rank] !== 0) return this.ages[rank];
    const { x, index } = this.column;
    this.seen.push(rank);
    if (this.isPinned) return (this.ages[rank] = index.values[rank] === why.low(x) ? -1 : 1);
    return (this.ages[rank] = ageOf(why, x, DIFFERS, index.values[rank]) || 1);
  }

  choose(rank: number): void {
    this.newest = Math.max(this.newest, this.ages[rank]);
    this.chosen.push(rank);
    this.ages[rank] = 1;
  }

  /** States the chosen losses, as one fact if the last of them fixed the variable, and forgets all. */
  state(why: Why): void {
    const { chosen, seen, column } = this;
    const { x } = column;
    if (this.isPinned || (chosen.size > 1 && ageOf(why, x, EQUALS, why.low(x)) === this.newest))
      why.equals(x, why.low(x));
    else for (let i = 0; i < chosen.size; i++) why.loss(x, column.index.values[chosen.items[i]]);
    for (let i = 0; i < seen.size; i++) this.ages[seen.items[i]] = 0;
    chosen.size = seen.size = this.newest = 0;
  }
}

class TableReasons {
  private readonly columns: Losses[];
  /** The rows that have lost several entries. */
  private readonly waiting = new IntList();

  constructor(columns: readonly Indexed[]) {
    this.columns = columns.map((column) => new Losses(column));
  }

  explain(why: Why): void {
    const { columns, waiting } = this;
    const { variable, kind, value } = why;
    const own = columns.find(({ column }) => column.x === variable) ?? columns[0];
    // A value that is looked up follows from the fixed indices, whatever else was known.
    const isLookUp =
      kind !== DIFFERS &&
      kind !== FAILURE &&
      columns.every(({ column: { x } }) => x === variable || why.low(x) === why.high(x));
    for (const column of columns) column.isPinned = isLookUp && column !== own;
    const { values, start, words, masks } = own.column.index;
    const first =
      kind === DIFFERS ? rankOf(values, value) : kind === AT_MOST ? rankOf(values, value + 1) : 0;
    const end =
      kind === DIFFERS ? first + 1 : kind === AT_LEAST ? rankOf(values, value) : values.length;
    for (let rank = first; rank < end; rank++) {
      if (kind === EQUALS && values[rank] === value) continue;
      for (let at = start[rank]; at < start[rank + 1]; at++) {
        for (let rows = masks[at]; rows !== 0; rows &= rows - 1) {
          this.cover(why, (words[at] << 5) + lowestBit(rows), false);
        }
      }
    }
    for (let i = 0; i < waiting.size; i++) this.cover(why, waiting.items[i], true);
    waiting.size = 0;
    for (const column of columns) column.state(why);
  }

  private cover(why: Why, row: number, mustChoose: boolean): void {
    let oldest: Losses | undefined;
    let least = Infinity;
    let count = 0;
    for (const column of this.columns) {
      const age = column.lostAt(why, column.rankOfRow[row]);
      if (age === 1) return;
      if (age < 0) continue;
      count++;
      if (age > least) continue;
      least = age;
      oldest = column;
    }
    if (!oldest) why.fallback();
    else if (count === 1 || mustChoose) oldest.choose(oldest.rankOfRow[row]);
    else this.waiting.push(row);
  }
}

/** No variable occurs twice, and none has a value that its column lacks. */
export function tableReason(store: Store, columns: readonly Indexed[]): Reason {
  let reasons: TableReasons | undefined;
  return store.reason((why) => (reasons ??= new TableReasons(columns)).explain(why), true);
}
