/**
 * The entry that generated modules import. Modules and packs already built rely on every name
 * here, so this list may grow but nothing on it may change its meaning.
 */
export { bitCount, bitRange, highestBit, lowestBit } from "./kernel/bits.js";
export {
  CHEAP,
  COSTLY,
  type Cell,
  END,
  FAILS,
  HOLDS,
  LINEAR,
  MAXINT,
  MININT,
  ON_BOUNDS,
  ON_DOMAIN,
  ON_FIXED,
  ON_MAX,
  ON_MIN,
  type Priority,
  type Propagator,
  type Status,
  UNKNOWN,
  URGENT,
  type Var,
} from "./kernel/constants.js";
export { AT_LEAST, AT_MOST, DIFFERS, EQUALS, FAILURE } from "./kernel/facts.js";
export { FALLBACK, type Reason, type Why } from "./kernel/reasons.js";
export { offerDisjunction } from "./arithmetic/disjunction.js";
export type { Store } from "./kernel/store.js";
export type { Constraint } from "./constraint/constraint.js";
export { type ConstraintFunction, defineConstraint } from "./model/define.js";
export type { Check, Implementation, Table, Violation } from "./contract.js";
export type { IntInput } from "./model/expression.js";
export type { ComparisonInput } from "./model/linear.js";
export type { SetInput } from "./model/set-var.js";
export { broken, define } from "./model/module.js";
export { checkCount, checkEveryArc, checkVariableCount, type Arcs } from "./checks/count.js";
export { postCounts } from "./checks/count-truth.js";
export { checkByPosting, checkStatus } from "./checks/status.js";
export { LimitError } from "./errors.js";
export { RUNTIME_REVISION, requireRuntime } from "./revision.js";

export {
  absMax,
  absMin,
  dividendMax,
  dividendMin,
  factorMax,
  factorMin,
  modulo,
  moduloMax,
  moduloMin,
  productMax,
  productMin,
  quotient,
  quotientMax,
  quotientMin,
  remainder,
  remainderMax,
  remainderMin,
} from "./elementary/arithmetic.js";
export { branchMax, branchMin } from "./elementary/branch.js";
export { currentOf, withFormerConstants } from "./constraint/former.js";
export { absentFromAll, hiding } from "./constraint/hiding.js";
export { CallSite, postCall, probe } from "./elementary/call.js";
export {
  type GeneralShape,
  checkAll,
  checkShape,
  everyIndex,
  postShape,
} from "./elementary/checks.js";
export {
  MOST_PAIRS_JUDGED,
  MOST_PAIRS_TRIED,
  MOST_VALUES_TRIED,
  enforceEqual,
  equalStatus,
  iffStatus,
  intervalStatus,
  keepShared,
  nextAround,
  nonPositiveStatus,
  noteSum,
  refuteEqual,
  valueStatus,
  zeroStatus,
} from "./elementary/compare.js";
export { offerDisjunctions } from "./elementary/disjunctions.js";
export { proofOf } from "./elementary/proof/proof.js";
export { postRefuting } from "./elementary/contrary.js";
export { offerRow } from "./elementary/row.js";
export type { Sum } from "./elementary/sum.js";
export { Fold } from "./elementary/fold.js";
export { gridArcs } from "./elementary/grid.js";
export { Relation, isOneOf, sameAtom } from "./elementary/relation.js";
export { SetDomain } from "./elementary/set-domain.js";
export {
  compareTuples,
  constantsOf,
  countGiven,
  gather,
  inIntegerRange,
  isGiven,
  magnitudeOf,
  requireExact,
} from "./elementary/tables.js";
export { ArcCount, Tally, WeightedTally } from "./elementary/tally.js";
export { Union } from "./elementary/union.js";

export { postExactTotals } from "./algorithms/chain/exact-totals.js";
export {
  postTotalAtLeast,
  postTotalAtMost,
  tableWeight,
  totalOf,
} from "./algorithms/chain/path-totals.js";
export { postWindowSums } from "./algorithms/chain/prefix-sums.js";
export { offerFlags } from "./algorithms/chain/rows.js";
export { postRunSizes } from "./algorithms/chain/run-sizes.js";
export { postStretch } from "./algorithms/chain/stretch.js";
export {
  FORBIDDEN,
  Trellis,
  closeRing,
  fitsTrellis,
  postOnceSmall,
} from "./algorithms/chain/trellis.js";

export { blocksOf } from "./algorithms/decomposed/blocks.js";
export { FactGraph } from "./algorithms/decomposed/fact-graph.js";
export { Gates } from "./algorithms/decomposed/gates.js";
export { groupKeys } from "./algorithms/decomposed/groups.js";
export { Selection } from "./algorithms/decomposed/selection.js";
export { Components } from "./algorithms/sequence/components.js";
export type { Formula } from "./algorithms/sequence/formula.js";
export type { Term } from "./algorithms/sequence/nodes.js";
export { postSequence } from "./algorithms/sequence/post.js";

export { CardinalityFlow } from "./algorithms/equivalence/cardinalities.js";
export { LargestAtMost, SmallestSize } from "./algorithms/equivalence/class-sizes.js";
export { CommonCounts } from "./algorithms/equivalence/common.js";
export { ClassesAtLeast, PairsAtMost } from "./algorithms/equivalence/convex-cost.js";
export { DistinctMatching } from "./algorithms/equivalence/distinct.js";
export { ClassesAtMost } from "./algorithms/equivalence/few-classes.js";
export {
  countWithin,
  postAssignmentCost,
  postFlowCosts,
} from "./algorithms/equivalence/flow-costs.js";
export { LargestAtLeast, PairsAtLeast, PresentCount } from "./algorithms/equivalence/gathering.js";
export { KeyRange, keysOf } from "./algorithms/equivalence/keys.js";
export { Occurrences } from "./algorithms/equivalence/occurrences.js";
export { postKeyRemoval } from "./algorithms/equivalence/key-removal.js";
export { OpenItems, repeatsKey } from "./algorithms/equivalence/open-items.js";
export { PairedAtLeast, PairedAtMost } from "./algorithms/equivalence/pairing.js";
export { SizeSpread } from "./algorithms/equivalence/spread.js";
export { Supports } from "./algorithms/equivalence/supports.js";
export { numberVectors } from "./algorithms/equivalence/vectors.js";

export { postAccumulation } from "./algorithms/function/accumulation.js";
export { limitComponents } from "./algorithms/function/component-limit.js";
export { boundByAssignment, fitLegs, legsOf, postTotal } from "./algorithms/function/legs.js";
export { postSubcircuits } from "./algorithms/function/subcircuits.js";
export { postCircuits } from "./algorithms/function/circuits.js";
export { FunctionId, FunctionNcc, FunctionNscc } from "./algorithms/function/extremes.js";
export { postForest } from "./algorithms/function/forest.js";
export { Fragments } from "./algorithms/function/fragments.js";
export { limitInDegrees } from "./algorithms/function/in-degrees.js";
export { postInverse } from "./algorithms/function/inverse.js";
export {
  KeyIndex,
  MOST_ROWS_COPIED,
  PendingItems,
  areAllFixed,
  areDisjoint,
} from "./algorithms/function/look-up/rows.js";
export { tuplesIn, tuplesOfRows } from "./algorithms/function/look-up/sources.js";
export { MOST_TUPLES_TRIED, Support } from "./algorithms/function/look-up/support.js";
export { postTuples, tuplesOf } from "./algorithms/function/look-up/tuples.js";
export {
  FunctionNarc,
  FunctionNarcNoLoop,
  FunctionNsink,
  FunctionNsource,
  FunctionNtree,
  FunctionNvertex,
} from "./algorithms/function/node-counts.js";
export { postParity } from "./algorithms/function/pairs.js";
export { Labels, forbidLoops, freeSuccessors, pointTo } from "./algorithms/function/successors.js";

export { ArcGraph } from "./algorithms/general/arc-graph.js";
export { MAX_ARCS } from "./algorithms/general/arc-list.js";
export {
  checkAcyclic,
  checkBipartite,
  checkConsecutiveLoopsAreConnected,
  checkEquivalence,
  checkNoLoop,
  checkOneSucc,
  checkSymmetric,
} from "./algorithms/general/classes.js";
export { ComponentView } from "./algorithms/general/component-view.js";
export type { Measure, WeightedMeasure } from "./algorithms/general/measure.js";
export { measureNarc, measureNarcNoLoop } from "./algorithms/general/measures/arcs.js";
export { measureNcc, measureNscc } from "./algorithms/general/measures/component-counts.js";
export {
  measureMaxNcc,
  measureMaxNscc,
  measureMinNcc,
  measureMinNscc,
  measureRangeNcc,
  measureRangeNscc,
} from "./algorithms/general/measures/component-sizes.js";
export {
  measureMaxId,
  measureMaxOd,
  measureMinId,
  measureMinOd,
} from "./algorithms/general/measures/degrees.js";
export { type OrderMeasure, measureOrder } from "./algorithms/general/measures/order.js";
export { measurePathFromTo } from "./algorithms/general/measures/paths.js";
export {
  measureMaxDrg,
  measureMinDrg,
  measureRangeDrg,
} from "./algorithms/general/measures/reduced-distances.js";
export { measureNsinkNsource } from "./algorithms/general/measures/sources-and-sinks.js";
export {
  measureNsink,
  measureNsource,
  measureNtree,
  measureNvertex,
} from "./algorithms/general/measures/vertices.js";
export {
  measureProd,
  measureRange,
  measureSum,
  measureSumWeightArc,
} from "./algorithms/general/measures/weights.js";
export {
  type VertexSets,
  allVertexSets,
  componentSets,
  pathSets,
  predecessorSets,
  successorSets,
} from "./algorithms/general/vertex-sets.js";

export { postBins, postKeyedLoads } from "./algorithms/loaded/keyed-loads.js";
export { Gaps, MOST_SPACED_TASKS } from "./algorithms/loaded/gaps.js";
export { postLevels } from "./algorithms/loaded/levels.js";
export { postSetUps } from "./algorithms/loaded/set-ups.js";
export { postNoOverlap } from "./algorithms/loaded/no-overlap.js";
export { postOverlapLoads } from "./algorithms/loaded/overlap-loads.js";
export { offerSides } from "./algorithms/loaded/orders.js";
export { postPairsApart } from "./algorithms/loaded/pairs-apart.js";
export { postProjections } from "./algorithms/loaded/projections.js";
export { SetLoad } from "./algorithms/loaded/set-load.js";
export { onceNonNegative } from "./algorithms/loaded/waiting.js";

export { postBand } from "./algorithms/order/band.js";
export { postExtremum } from "./algorithms/order/extremum.js";
export { Ranking } from "./algorithms/order/ranking.js";
