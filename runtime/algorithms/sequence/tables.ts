/** Turns a rule into tables, within limits on the work. */
import type { Store } from "../../kernel/store.js";
import { Cut } from "./cut.js";
import { Formula } from "./formula.js";
import { mergeStates, type LayeredGraph } from "./layers.js";
import type { Layout } from "./layout.js";
import { TooLarge, type Term } from "./nodes.js";
import { Terms } from "./terms.js";
import { splitTotal, type Limit, type Weighted } from "./totals.js";
import { unroll } from "./unroll.js";

/** States carry a total, which is exact under any limits, if that takes no more steps than this. */
const MOST_STEPS_COUNTING = 2 ** 17;
/** A scalar that the rule asks for more often than this is one that the items are compared with. */
const MOST_LATE_READINGS = 6;

export interface Tables {
  readonly kind: "tables";
  readonly graph: LayeredGraph;
  readonly cut: Cut;
  /** If there are any, the edges carry the total as their weights. */
  readonly limits: readonly Limit[];
}

export type Outcome =
  | Tables
  | { readonly kind: "decided"; readonly holds: boolean }
  /** The variables of these layers should be read before the row. */
  | { readonly kind: "reorder"; readonly early: readonly number[] }
  | { readonly kind: "too large" };

function withinLimits(attempt: () => Outcome): Outcome {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof TooLarge) return { kind: "too large" };
    throw error;
  }
}

function tabulate(
  store: Store,
  layout: Layout,
  terms: Terms,
  { condition, total, limits }: Weighted,
): Outcome {
  const graph = mergeStates(
    unroll(terms, layout, condition, total),
    layout.domains.slice(layout.start),
  );
  if (graph.edgeCount === 0) return { kind: "decided", holds: false };
  // A sum of unrelated shares needs no graph.
  if (limits.length > 0 && graph.mostStates === 1) return { kind: "too large" };
  return { kind: "tables", graph, cut: new Cut(store, graph), limits };
}

export function buildTables(
  store: Store,
  layout: Layout,
  spell: (f: Formula) => Term,
  steps: number,
): Outcome {
  const counting = (): Outcome => {
    const terms = new Terms(Math.min(steps, MOST_STEPS_COUNTING));
    const f = new Formula(store, layout, terms);
    return tabulate(store, layout, terms, {
      condition: f.complete(spell(f)),
      total: 0,
      limits: [],
    });
  };
  return withinLimits(() => {
    const terms = new Terms(steps);
    const f = new Formula(store, layout, terms);
    const condition = f.complete(spell(f));
    if (typeof condition === "number") return { kind: "decided", holds: condition === 1 };
    const early = [...f.readings.keys()].filter(
      (layer) => layer >= layout.end && f.readings[layer] > MOST_LATE_READINGS,
    );
    if (early.length > 0) return { kind: "reorder", early };
    const weighted = splitTotal(terms, layout, condition);
    const exact = weighted && withinLimits(counting);
    if (exact && exact.kind !== "too large") return exact;
    return tabulate(store, layout, terms, weighted ?? { condition, total: 0, limits: [] });
  });
}
