/** Posts a rule on a row as a layered graph, or what stands in for it if the graph is too large. */
import { SetDomain } from "../../elementary/set-domain.js";
import { COSTLY, ON_DOMAIN } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import type { Formula } from "./formula.js";
import { Layout, variablesOf, type Roles, type Widening } from "./layout.js";
import { postLiveEdges } from "./live-edges.js";
import type { Term } from "./nodes.js";
import { giveCounts, giveForbiddenWords } from "./rows.js";
import { offerRow } from "./swaps/offer.js";
import { buildTables, type Outcome, type Tables } from "./tables.js";
import { postWeightLimit } from "./weight-limit.js";

/** The steps that an unrolling may take: before a search, and during one, which may ask often. */
const MOST_STEPS = 2 ** 22;
const MOST_LATE_STEPS = 2 ** 17;
/** The tables that a store keeps for one definition. */
const MOST_KEPT = 256;
/** A row of more variables is tried again only once its domains have halved. */
const SHORT_ROW = 32;

export interface Sequence<Arguments> extends Roles {
  /** Says what the definition says of these arguments. */
  readonly rule: (args: Arguments, f: Formula, store: Store) => Term;
  readonly args: Arguments;
  /** All that the rule reads of the arguments, apart from their variables. */
  readonly constants: readonly unknown[];
  /** What stands in is nearly as strong, so a large graph would not pay. */
  readonly onlyIfSmall?: boolean;
}

type Shelf = Map<string, Outcome>;

/** A verdict if the rule needs no graph, and undefined if the graph is too large. */
type Found = { readonly layout: Layout; readonly tables: Tables } | boolean | undefined;

const shelves = new WeakMap<Store, Map<unknown, Shelf>>();

function shelfFor(store: Store, rule: unknown): Shelf {
  const own = shelves.get(store) ?? new Map<unknown, Shelf>();
  const shelf: Shelf = own.get(rule) ?? new Map();
  shelves.set(store, own.set(rule, shelf));
  if (shelf.size > MOST_KEPT) shelf.delete(shelf.keys().next().value!);
  return shelf;
}

function plain(_: string, value: unknown): unknown {
  if (value instanceof SetDomain) return value.values;
  if (value instanceof Map) return [...value];
  return ArrayBuffer.isView(value) ? `${value}` : value;
}

function postTables(store: Store, { columns }: Roles, found: NonNullable<Found>): boolean {
  if (typeof found === "boolean") return found;
  const { layout } = found;
  const { graph, cut, limits } = found.tables;
  const variables = Int32Array.from(layout.variables.slice(layout.start));
  store.advise(({ rows }) => giveCounts(rows, store, graph, variables, columns));
  const [row = []] = columns;
  offerRow(store, row, (rows) => giveForbiddenWords(rows, store, graph, variables, row));
  if (limits.length === 0) postLiveEdges(store, graph, cut, variables);
  for (const limit of limits) {
    postWeightLimit(store, graph, cut, variables, limit, layout.variables[limit.layer]);
  }
  return true;
}

function findTables<Arguments>(
  store: Store,
  sequence: Sequence<Arguments>,
  steps: number,
  widenings: readonly Widening[] = ["widest", "none"],
): Found {
  const { rule, args } = sequence;
  const constants = JSON.stringify(sequence.constants, plain);
  const shelf = shelfFor(store, rule);
  const budget = sequence.onlyIfSmall ? Math.min(steps, MOST_LATE_STEPS) : steps;
  const outcomeOf = (layout: Layout): Outcome => {
    const key = `${budget} ${constants} ${layout.key}`;
    if (!shelf.has(key))
      shelf.set(
        key,
        buildTables(store, layout, (f) => rule(args, f, store), budget),
      );
    return shelf.get(key)!;
  };
  for (const widening of widenings) {
    let layout = new Layout(store, sequence, widening);
    if (widening === "hull" && !layout.isUniform) continue;
    let outcome = outcomeOf(layout);
    if (outcome.kind === "reorder") {
      const { variables } = layout;
      layout = new Layout(
        store,
        sequence,
        widening,
        outcome.early.map((layer) => variables[layer]),
      );
      outcome = outcomeOf(layout);
    }
    if (outcome.kind === "decided") return outcome.holds;
    if (outcome.kind === "tables") return { layout, tables: outcome };
  }
  return undefined;
}

/** Weights prune against each limit apart, so between two they may leave a value with no support. */
function isWeak(found: Found): boolean {
  return typeof found === "object" && found.tables.limits.length > 1;
}

/** Domains are often narrowed just after the post, or by what a search assumes. */
function retryOnceSmaller<Arguments>(
  store: Store,
  sequence: Sequence<Arguments>,
  hasWeights: boolean,
): void {
  const variables = variablesOf(sequence);
  const valueCount = (): number => variables.reduce((sum, x) => sum + store.size(x), 0);
  const tried = store.allocate(2);
  store.setWide(tried, valueCount());
  const self = store.propagator(COSTLY, () => {
    if (store.depth > 1 || store.learning) return store.retire();
    const hasHalved = 2 * valueCount() <= store.getWide(tried);
    if (!hasHalved && (hasWeights || variables.length > SHORT_ROW)) return true;
    if (hasHalved) store.setWide(tried, valueCount());
    const steps = hasHalved && !hasWeights && store.depth === 0 ? MOST_STEPS : MOST_LATE_STEPS;
    const found = findTables(store, sequence, steps, hasWeights ? ["none"] : undefined);
    if (found === undefined || (hasWeights && isWeak(found))) return true;
    if (isWeak(found)) retryOnceSmaller(store, sequence, true);
    return postTables(store, sequence, found) && store.retire();
  });
  store.watchAll(self, variables, ON_DOMAIN);
}

/** `standIn` posts the same rule by other means. Without `full`, it is all that is posted. */
export function postSequence<Arguments>(
  store: Store,
  sequence: Sequence<Arguments>,
  full: boolean,
  standIn: () => boolean,
): boolean {
  let found: Found;
  // A search may post the rule in every branch, and can afford only tables that it will meet again.
  if (full && store.depth > 0) found = findTables(store, sequence, MOST_LATE_STEPS, ["hull"]);
  else if (full) {
    found = findTables(store, sequence, MOST_STEPS);
    if (found === undefined || isWeak(found)) retryOnceSmaller(store, sequence, isWeak(found));
  }
  if (found !== undefined) return postTables(store, sequence, found);
  offerRow(store, sequence.columns[0] ?? []);
  return standIn();
}
