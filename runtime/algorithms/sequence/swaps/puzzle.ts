/**
 * What a search by swaps reads from the linear rows of a model. Exact counts of values make groups
 * of items, within which a swap keeps every count. The other rows are conditions to be met.
 */
import { MAXINT, type Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import { WHOLE, type Statement } from "../../../relaxation/rows.js";

/** A variable of more values is neither an item nor a function of one. */
export const MOST_VALUES = 64;

export interface Group {
  readonly items: Var[];
  /** How many of the items take each value that is counted. */
  readonly counts: Map<number, number>;
}

/** `Σ shares ≤ most`. An item's shares are listed like the values of its domain. */
export interface Condition {
  readonly shares: Map<Var, number[]>;
  readonly most: number;
}

/** A row as the terms of each variable that is not fixed. */
interface Row {
  readonly terms: Map<Var, (readonly [coefficient: number, value: number])[]>;
  readonly low: number;
  readonly high: number;
}

/** A variable that an item decides, with its value for each of the item's. */
interface View {
  readonly item: Var;
  readonly values: readonly number[];
}

function worth(terms: readonly (readonly [number, number])[], value: number): number {
  return terms.reduce(
    (sum, [times, own]) => sum + times * (own === WHOLE ? value : Number(own === value)),
    0,
  );
}

function rowOf(store: Store, statement: Statement): Row | undefined {
  const terms: Row["terms"] = new Map();
  let fixed = 0;
  for (let at = 0; at < statement.terms.length; at += 3) {
    const [coefficient, x, value] = statement.terms.slice(at, at + 3);
    if (x < 0) return undefined;
    if (store.isFixed(x)) fixed += worth([[coefficient, value]], store.min(x));
    else if (value === WHOLE || store.has(x, value)) {
      if (!terms.has(x)) terms.set(x, []);
      terms.get(x)!.push([coefficient, value]);
    }
  }
  return { terms, low: statement.low - fixed, high: statement.high - fixed };
}

/** The value of which the row gives the exact count. */
function countedValue(store: Store, { terms, low, high }: Row): number | undefined {
  const value = terms.values().next().value?.[0][1];
  const counts = [...terms].every(
    ([x, [[coefficient, own], other]]) =>
      !other && coefficient === 1 && own === value && store.size(x) <= MOST_VALUES,
  );
  return counts && low === high && terms.size > 2 && value !== WHOLE ? value : undefined;
}

export function hasExactCounts(store: Store, statements: readonly Statement[]): boolean {
  return statements.some((statement) => {
    const row = statement.low === statement.high ? rowOf(store, statement) : undefined;
    return row && countedValue(store, row) !== undefined;
  });
}

export class Puzzle {
  /** None if two counts overlap in part, since a swap would then keep only one of them. */
  readonly groups: Group[];
  readonly conditions: Condition[] = [];
  private readonly views = new Map<Var, View>();

  constructor(
    private readonly store: Store,
    statements: readonly Statement[],
  ) {
    const rows = statements.flatMap((statement) => rowOf(store, statement) ?? []);
    const others = rows.filter((row) => countedValue(store, row) === undefined);
    this.groups = this.groupsOf(rows.filter((row) => countedValue(store, row) !== undefined));
    for (const item of this.groups.flatMap(({ items }) => items)) {
      this.views.set(item, { item, values: store.values(item) });
    }
    // A second pass finds what is a function of a function.
    const rest = others.filter((row) => !this.defines(row)).filter((row) => !this.defines(row));
    for (const row of rest) for (const sign of [1, -1]) this.addCondition(row, sign);
  }

  /** The item that decides the variable. */
  itemOf(x: Var): Var | undefined {
    return this.views.get(x)?.item;
  }

  private groupsOf(counts: readonly Row[]): Group[] {
    const { store } = this;
    const members = new Map<Var, Set<Var>>();
    for (const { terms } of counts) {
      const joined = new Set(terms.keys());
      for (const old of new Set([...joined].map((x) => members.get(x))))
        old?.forEach((x) => joined.add(x));
      for (const x of joined) members.set(x, joined);
    }
    const groups = new Map(
      [...new Set(members.values())].map((set) => [
        set,
        { items: [...set], counts: new Map<number, number>() },
      ]),
    );
    for (const row of counts) {
      const group = groups.get(members.get(row.terms.keys().next().value!)!)!;
      const value = countedValue(store, row)!;
      if (group.items.some((x) => store.has(x, value) && !row.terms.has(x))) return [];
      group.counts.set(value, row.low);
    }
    return [...groups.values()];
  }

  /** Takes an equation on two variables as the definition of one, if it is that. */
  private defines({ terms, low, high }: Row): boolean {
    const { store, views } = this;
    if (low !== high || terms.size !== 2) return false;
    const [[x, ofX], [y, ofY]] = [...terms].sort(
      ([a], [b]) => Number(views.has(b)) - Number(views.has(a)),
    );
    const known = views.get(x);
    if (!known || views.has(y) || store.size(y) > MOST_VALUES) return false;
    const fitting = known.values.map((value) =>
      store.values(y).filter((own) => worth(ofX, value) + worth(ofY, own) === low),
    );
    if (fitting.some((values) => values.length !== 1)) return false;
    views.set(y, { item: known.item, values: fitting.flat() });
    return true;
  }

  /** A variable that no item decides is given whatever value suits the condition best. */
  private addCondition({ terms, low, high }: Row, sign: number): void {
    const { store } = this;
    let most = sign > 0 ? high : -low;
    if (most === Infinity) return;
    const shares = new Map<Var, number[]>();
    for (const [x, own] of terms) {
      const view = this.views.get(x);
      if (view) {
        const before = shares.get(view.item);
        shares.set(
          view.item,
          view.values.map((value, i) => sign * worth(own, value) + (before?.[i] ?? 0)),
        );
      } else {
        for (const [coefficient, value] of own) {
          const [min, max] = value === WHOLE ? [store.min(x), store.max(x)] : [0, 1];
          most -= Math.min(sign * coefficient * min, sign * coefficient * max);
        }
      }
    }
    const greatest = [...shares.values()].reduce((sum, own) => sum + Math.max(...own), 0);
    const span = [...shares.values()].reduce(
      (sum, own) => sum + Math.max(...own) - Math.min(...own),
      0,
    );
    if (greatest > most && greatest - span <= most && span <= MAXINT)
      this.conditions.push({ shares, most });
  }
}
