/** Joins the generated parts of the general shape. */
import type { Check } from "../contract.js";
import type { ArcGraph } from "../algorithms/general/arc-graph.js";
import { becauseOf, type ExplainedShape } from "../algorithms/general/reason.js";
import { COSTLY, FAILS, HOLDS, UNKNOWN, type Propagator } from "../kernel/constants.js";
import { FALLBACK, type Reason } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import { proofOf } from "./proof/proof.js";

/** Its `Check` speaks of the properties, as of the last `measure`. */
export interface GeneralShape extends Check {
  /** Absent if the arcs are only counted, so that nothing is kept about them. */
  readonly graph?: ArcGraph;
  /** Brings the stale arcs and every parameter up to date. */
  measure(): void;
  /** Enforces or refutes the arcs that the properties demanded. */
  obey(): boolean;
  /** Tags a variable with its vertex, or with the vertex count if it bears on every arc. */
  watch(p: Propagator): void;
  /** With these, it has a reason of its own. */
  citeArc?: ExplainedShape["citeArc"];
  citeProperties?: ExplainedShape["citeProperties"];
}

function reasonOf(store: Store, shape: GeneralShape): Reason {
  const because = becauseOf(shape);
  return because ? proofOf(store).trialReason(() => because(FAILS)) : FALLBACK;
}

export function postShape(store: Store, shape: GeneralShape): boolean {
  const { graph } = shape;
  const p = store.explained(COSTLY, reasonOf(store, shape), () => {
    graph?.begin();
    for (let vertex = store.nextChange(); vertex >= 0; vertex = store.nextChange()) {
      if (graph && vertex < graph.vertexCount) graph.touch(vertex);
      else graph?.touchAll();
    }
    shape.measure();
    return shape.enforce() && shape.obey();
  });
  shape.watch(p);
  return true;
}

export function checkShape(shape: GeneralShape): Check {
  const measure = (): true => {
    shape.graph?.begin();
    shape.graph?.touchAll();
    shape.measure();
    return true;
  };
  return {
    status: () => measure() && shape.status(),
    enforce: () => measure() && shape.enforce() && shape.obey(),
    refute: () => measure() && shape.refute() && shape.obey(),
    because: becauseOf(shape),
  };
}

export function checkAll(checks: readonly Check[]): Check {
  if (checks.length === 1) return checks[0];
  return {
    parts: checks.flatMap((check) => check.parts ?? check),
    status() {
      let status = HOLDS;
      for (let i = 0; i < checks.length && status !== FAILS; i++) {
        status = Math.min(status, checks[i].status());
      }
      return status;
    },
    because(status) {
      const proves = (check: Check): boolean => check.because?.(status) ?? false;
      return status === FAILS ? checks.some(proves) : checks.every(proves);
    },
    enforce() {
      for (const check of checks) if (!check.enforce()) return false;
      return true;
    },
    refute() {
      let open: Check | undefined;
      for (const check of checks) {
        const status = check.status();
        if (status === FAILS || (status === UNKNOWN && open)) return true;
        if (status === UNKNOWN) open = check;
      }
      return open !== undefined && open.refute();
    },
  };
}

/** Whether a step succeeds for each index below `count`. */
export function everyIndex(count: number, step: (index: number) => boolean): boolean {
  for (let index = 0; index < count; index++) if (!step(index)) return false;
  return true;
}
