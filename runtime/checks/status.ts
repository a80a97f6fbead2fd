/** Checks that need no code of their own for pruning. */
import type { ArcGraph } from "../algorithms/general/arc-graph.js";
import { becauseOf, type ExplainedShape } from "../algorithms/general/reason.js";
import type { Check } from "../contract.js";
import { FAILS, HOLDS, UNKNOWN, type Status } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

/** The part of a `GeneralShape` that gives a status. */
export interface Judge {
  readonly graph: ArcGraph;
  measure(): void;
  status(): Status;
  citeArc?: ExplainedShape["citeArc"];
  citeProperties?: ExplainedShape["citeProperties"];
}

/** A check that prunes nothing. */
export function checkStatus(judge: Judge): Check {
  const status = (): Status => {
    judge.graph.begin();
    judge.graph.touchAll();
    judge.measure();
    return judge.status();
  };
  return {
    status,
    enforce: () => status() !== FAILS,
    refute: () => status() !== HOLDS,
    because: becauseOf(judge),
  };
}

/**
 * Judges conditions by posting them in a trial: they hold if that leaves nothing to do. `post` must
 * make no variable, and no propagator for what is entailed.
 */
export function checkByPosting(store: Store, post: () => boolean): Check {
  let addsPropagator = false;
  const status = (): Status => {
    const propagators = store.propagatorCount();
    const outer = store.beginTrial();
    const succeeded = post();
    addsPropagator = store.propagatorCount() > propagators;
    const isIdle = !addsPropagator && !store.hasNarrowed;
    store.endTrial(outer);
    return !succeeded ? FAILS : isIdle ? HOLDS : UNKNOWN;
  };
  return {
    status,
    enforce: () => status() !== FAILS && (addsPropagator || store.unexplained(post)),
    refute: () => status() !== HOLDS,
  };
}
