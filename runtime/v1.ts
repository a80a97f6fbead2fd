/**
 * The entry that generated modules import. Modules and packs already built rely on every name
 * here, so this list may grow but nothing on it may change its meaning.
 */
export * from "./kernel/bits.js";
export * from "./kernel/constants.js";
export type { Store } from "./kernel/store.js";
export type { Check, Implementation, Table, Violation } from "./constraint/implementation.js";
export { LimitError } from "./errors.js";
export type { Constraint } from "./constraint/constraint.js";
export { defineConstraint, type ConstraintFunction } from "./constraint/define.js";
export type { IntInput } from "./model/expression.js";
export type { ComparisonInput } from "./model/linear.js";
export type { SetInput } from "./model/set-var.js";
export { RUNTIME_REVISION, requireRuntime } from "./revision.js";

export { ArcGraph } from "./graph/arc-graph.js";
export { MAX_ARCS } from "./graph/arc-list.js";
export * from "./graph/classes.js";
export { ComponentView } from "./graph/component-view.js";
export type { Measure, WeightedMeasure } from "./graph/measure.js";
export * from "./graph/measures/arcs.js";
export * from "./graph/measures/component-counts.js";
export * from "./graph/measures/component-sizes.js";
export * from "./graph/measures/degrees.js";
export * from "./graph/measures/order.js";
export * from "./graph/measures/paths.js";
export * from "./graph/measures/reduced-distances.js";
export * from "./graph/measures/sources-and-sinks.js";
export {
  measureNsink,
  measureNsource,
  measureNtree,
  measureNvertex,
} from "./graph/measures/vertices.js";
export * from "./graph/measures/weights.js";
export * from "./graph/vertex-sets.js";

export { SetDomain } from "./elementary/set-domain.js";
export * from "./elementary/arithmetic.js";
export * from "./elementary/call.js";
export * from "./elementary/checks.js";
export * from "./elementary/compare.js";
export * from "./elementary/relation.js";
export * from "./elementary/tables.js";
export * from "./elementary/tally.js";
export * from "./elementary/union.js";
export * from "./elementary/fold.js";
export * from "./elementary/grid.js";

export * from "./algorithms/look-up/index.js";
export { CardinalityFlow } from "./algorithms/keys/cardinalities.js";
export { LargestAtMost, SmallestSize } from "./algorithms/keys/class-sizes.js";
export { CommonCounts } from "./algorithms/keys/common.js";
export { ClassesAtLeast, PairsAtMost } from "./algorithms/keys/convex-cost.js";
export { ClassesAtMost } from "./algorithms/keys/few-classes.js";
export { LargestAtLeast, PairsAtLeast, PresentCount } from "./algorithms/keys/gathering.js";
export { Occurrences } from "./algorithms/keys/occurrences.js";
export { PairedAtLeast, PairedAtMost } from "./algorithms/keys/pairing.js";
export { SizeSpread } from "./algorithms/keys/spread.js";
export { DistinctMatching } from "./algorithms/keys/distinct.js";
export { Supports } from "./algorithms/keys/supports.js";
export { KeyRange, keysOf } from "./algorithms/keys/keys.js";
export { OpenItems, repeatsKey } from "./algorithms/keys/open-items.js";
export * from "./algorithms/chain/index.js";

export { postBins, postKeyedLoads } from "./algorithms/loads/keyed-loads.js";
export { postPairsApart } from "./algorithms/loads/pairs-apart.js";
export { postProjections } from "./algorithms/loads/projections.js";
export { onceNonNegative } from "./algorithms/loads/waiting.js";
export { SetLoad } from "./algorithms/loads/set-load.js";
export { postNoOverlap } from "./algorithms/loads/no-overlap.js";
export { postOverlapLoads } from "./algorithms/loads/overlap-loads.js";
export { postExtremum } from "./algorithms/order/extremum.js";
export { Ranking } from "./algorithms/order/ranking.js";
export * from "./algorithms/successors/index.js";
