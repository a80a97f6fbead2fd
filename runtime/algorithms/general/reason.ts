/**
 * The reason of the general shape: the sure and the impossible arcs that a bound rests on. A bound
 * holds of every graph between the sure and the possible one, so the arcs that it does not need are
 * found by taking them for undecided, and measuring again.
 */
import { proofOf, type Proof } from "../../elementary/proof/proof.js";
import { FAILS, HOLDS, UNKNOWN, type Status } from "../../kernel/constants.js";
import type { Check } from "../../contract.js";
import type { ArcGraph } from "./arc-graph.js";

/** No reason measures the graph more often. */
const MOST_MEASURES = 24;

export interface ExplainedShape {
  readonly graph: ArcGraph;
  measure(): void;
  status(): Status;
  /** Cites why an arc has its status. */
  citeArc(arc: number): boolean;
  /** Cites the variables that the properties read. */
  citeProperties(): boolean;
}

class Verdict {
  /** The arcs that are decided for some premise, the impossible ones first. */
  private readonly arcs: number[] = [];
  private readonly statuses: Status[] = [];
  private measures = 0;

  constructor(
    private readonly why: Proof,
    private readonly shape: ExplainedShape,
  ) {}

  /** Whether the properties have this status. It runs in a trial. */
  prove(wanted: Status): boolean {
    const { shape, arcs, statuses } = this;
    const { graph } = shape;
    graph.begin();
    graph.touchAll();
    shape.measure();
    if (shape.status() !== wanted) return false;
    arcs.length = statuses.length = this.measures = 0;
    this.gather(FAILS);
    const impossible = arcs.length;
    this.gather(HOLDS);
    const queue = [0, impossible, impossible, arcs.length];
    for (let at = 0; at < queue.length && this.measures < MOST_MEASURES; at += 2) {
      const [from, to] = [queue[at], queue[at + 1]];
      if (from === to || this.canSpare(from, to, wanted) || to - from === 1) continue;
      queue.push(from, (from + to) >> 1, (from + to) >> 1, to);
    }
    for (const arc of arcs) if (graph.status(arc) !== UNKNOWN) shape.citeArc(arc);
    this.restore(0, arcs.length);
    return shape.citeProperties();
  }

  private gather(status: Status): void {
    const { why, shape } = this;
    const { mark } = why;
    for (let arc = 0; arc < shape.graph.arcCount; arc++) {
      if (shape.graph.status(arc) !== status || (shape.citeArc(arc) && why.mark === mark)) continue;
      why.mark = mark;
      this.arcs.push(arc);
      this.statuses.push(status);
    }
  }

  /** Leaves these arcs undecided, if the properties keep their status. */
  private canSpare(from: number, to: number, wanted: Status): boolean {
    const { shape } = this;
    this.measures++;
    for (let at = from; at < to; at++) shape.graph.setStatus(this.arcs[at], UNKNOWN);
    shape.measure();
    if (shape.status() === wanted) return true;
    this.restore(from, to);
    return false;
  }

  private restore(from: number, to: number): void {
    for (let at = from; at < to; at++) this.shape.graph.setStatus(this.arcs[at], this.statuses[at]);
  }
}

function isExplained(shape: Partial<ExplainedShape>): shape is ExplainedShape {
  return shape.citeArc !== undefined;
}

/** Undefined for the shape of a module that has no reasons. */
export function becauseOf(shape: Partial<ExplainedShape>): Check["because"] {
  if (!isExplained(shape)) return undefined;
  const verdict = new Verdict(proofOf(shape.graph.store), shape);
  return (status) => verdict.prove(status);
}
