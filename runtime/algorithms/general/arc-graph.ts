import { UNKNOWN, type Cell, type Status } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { checkArcCount } from "./arc-list.js";
import { groupArcs, PartialGraph, type Adjacency } from "./partial-graph.js";

/**
 * The initial graph of the general shape, with a backtrackable status for each arc.
 *
 * A round is `begin`; `touch` for each vertex that changed; `decide` for each arc of `nextStale`;
 * then measures and checks, which only record demands; then carrying out each of `nextDemand`.
 */
export class ArcGraph extends PartialGraph {
  /** The decided arcs, oldest first. The store keeps how many of them this branch has. */
  private decided!: Int32Array;
  private readonly decidedCount: Cell;
  private readonly started: Cell;

  private readonly touched: Uint8Array;
  private readonly touchedList: Int32Array;
  private touchedCount = 0;
  private allTouched = false;
  /** Where `nextStale` is: the next run of arcs (two per touched vertex), and the current one. */
  private nextRun = 0;
  private staleAt = 0;
  private staleEnd = 0;

  private demands!: Uint8Array;
  private demandList!: Int32Array;
  private demandCount = 0;
  private demandsGiven = 0;

  constructor(
    readonly store: Store,
    vertexCount: number,
  ) {
    super(vertexCount);
    this.decidedCount = store.allocate(1);
    this.started = store.allocate(1);
    this.touched = new Uint8Array(vertexCount);
    this.touchedList = new Int32Array(vertexCount);
  }

  /** Refuses a graph of that many arcs before any is built. */
  static checkSize(arcCount: number): void {
    checkArcCount(arcCount);
  }

  addArc(tail: number, head: number): void {
    this.list.addBinary(tail, head);
  }

  /** A hyperarc on `length` (at least 1) consecutive vertices. */
  addWindow(first: number, length: number): void {
    this.list.addWindow(first, length);
  }

  addHyperarc(ends: readonly number[]): void {
    this.list.addListed(ends);
  }

  /** Ends the adding. Without `dropRepeats`, no arc may have been added twice. */
  seal(dropRepeats = false): void {
    const { list, vertexCount } = this;
    const byTail = (): Adjacency => groupArcs(list.tail, list.head, list.count, vertexCount);
    if (dropRepeats) list.dropRepeats(byTail().arcs, vertexCount);
    list.trim();
    this.layOut(byTail(), groupArcs(list.head, list.tail, list.count, vertexCount));
    for (let arc = 0; arc < list.count; arc++) this.setStatus(arc, UNKNOWN);
    this.decided = new Int32Array(list.count);
    this.demands = new Uint8Array(list.count).fill(UNKNOWN);
    this.demandList = new Int32Array(list.count);
  }

  /** Starts a round: undoes what backtracking has undone, and forgets demands and touches. */
  begin(): void {
    const { store } = this;
    const kept = store.get(this.decidedCount);
    for (let i = this.arcCount - this.undecided - 1; i >= kept; i--) {
      this.setStatus(this.decided[i], UNKNOWN);
    }
    while (this.demandCount > 0) this.demands[this.demandList[--this.demandCount]] = UNKNOWN;
    while (this.touchedCount > 0) this.touched[this.touchedList[--this.touchedCount]] = 0;
    this.demandsGiven = this.nextRun = this.staleAt = this.staleEnd = 0;
    this.allTouched = store.get(this.started) === 0;
    if (this.allTouched) store.set(this.started, 1);
  }

  touch(v: number): void {
    if (this.touched[v] !== 0) return;
    this.touched[v] = 1;
    this.touchedList[this.touchedCount++] = v;
  }

  touchAll(): void {
    this.allTouched = true;
  }

  /** The next undecided arc with a touched end, each once, or −1. */
  nextStale(): number {
    if (this.allTouched || this.list.hasHyperarcs) return this.scanStale();
    for (;;) {
      const leaving = (this.nextRun & 1) === 1;
      const { arcs, far } = leaving ? this.outgoing : this.incoming;
      while (this.staleAt < this.staleEnd) {
        const arc = arcs[this.staleAt++];
        // An arc between two touched vertices is given as it leaves.
        if (this.statuses[arc] === UNKNOWN && (leaving || this.touched[far[arc]] === 0)) return arc;
      }
      if (this.nextRun === 2 * this.touchedCount) return -1;
      const v = this.touchedList[this.nextRun++ >> 1];
      const { start } = leaving ? this.incoming : this.outgoing;
      this.staleAt = start[v];
      this.staleEnd = start[v + 1];
    }
  }

  decide(arc: number, status: Status): void {
    if (status === UNKNOWN || this.statuses[arc] !== UNKNOWN) return;
    this.decided[this.store.add(this.decidedCount, 1) - 1] = arc;
    this.setStatus(arc, status);
  }

  demand(arc: number, status: Status): boolean {
    if (this.statuses[arc] !== UNKNOWN) return this.statuses[arc] === status;
    if (this.demands[arc] !== UNKNOWN) return this.demands[arc] === status;
    this.demands[arc] = status;
    this.demandList[this.demandCount++] = arc;
    return true;
  }

  /** The next undecided arc that was demanded in this round, or −1. */
  nextDemand(): number {
    return this.demandsGiven < this.demandCount ? this.demandList[this.demandsGiven++] : -1;
  }

  demanded(arc: number): Status {
    return this.demands[arc];
  }

  private scanStale(): number {
    while (this.staleAt < this.arcCount) {
      const arc = this.staleAt++;
      if (this.statuses[arc] === UNKNOWN && (this.allTouched || this.isTouched(arc))) return arc;
    }
    return -1;
  }

  private isTouched(arc: number): boolean {
    for (let i = this.list.arity(arc) - 1; i >= 0; i--) {
      if (this.touched[this.list.end(arc, i)] !== 0) return true;
    }
    return false;
  }
}
