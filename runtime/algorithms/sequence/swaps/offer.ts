/**
 * Offers a row to a search that learns, and with it a way to a first solution. Where exact counts
 * meet tight rules on neighbours, as on an assembly line or in a rotating roster, a tree search
 * finds out only at its leaves that the counts do not work out. Swaps never break them.
 */
import type { Advisor, Rows, Seeker } from "../../../kernel/advice.js";
import type { Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import { RowList, type Statement } from "../../../relaxation/rows.js";
import { Annealing } from "./annealing.js";
import { hasExactCounts, Puzzle } from "./puzzle.js";

/** The steps of annealing in a unit of the search's work. */
const STEPS_PER_UNIT = 120;
/** Larger models are left to the search. */
const MOST_TERMS = 2 ** 19;

interface Offers {
  readonly rows: ArrayLike<Var>[];
  readonly conditions: ((rows: Rows) => void)[];
}

const offered = new WeakMap<Advisor, Offers>();

function* seek(
  store: Store,
  offers: Offers,
  given: readonly Statement[],
  random: (count: number) => number,
): ReturnType<Seeker> {
  if (!hasExactCounts(store, given)) return undefined;
  const more = new RowList();
  for (const give of offers.conditions) if (more.size <= MOST_TERMS) give(more);
  if (given.reduce((size, { terms }) => size + terms.length / 3, more.size) > MOST_TERMS)
    return undefined;
  const puzzle = new Puzzle(store, [...given, ...more.statements]);
  if (puzzle.conditions.length === 0) return undefined;
  const annealing = new Annealing(store, puzzle, offers.rows, random);
  for (;;) {
    const values = annealing.round();
    if (values) return values;
    yield annealing.steps / STEPS_PER_UNIT;
    annealing.steps = 0;
  }
}

/** `conditions` gives rows that hold in every solution, and that the linear relaxation can do without. */
export function offerRow(
  store: Store,
  row: ArrayLike<Var>,
  conditions?: (rows: Rows) => void,
): void {
  store.advise((advisor) => {
    advisor.sequence(row);
    if (!offered.has(advisor)) {
      const offers: Offers = { rows: [], conditions: [] };
      offered.set(advisor, offers);
      // This runs after all other advice, when the rows are complete.
      store.advise(({ rows }) => {
        const given = rows instanceof RowList ? [...rows.statements] : [];
        advisor.seeker((random) => seek(store, offers, given, random));
      });
    }
    offered.get(advisor)!.rows.push(row);
    if (conditions) offered.get(advisor)!.conditions.push(conditions);
  });
}
