/** The part of or-tools-wasm's CP-SAT interface that the models use. It is no dependency of ours. */
type Operand = PeerTerm | number;
type Opaque = object;

export interface PeerTerm {
  /** Of a variable. */
  readonly index: number;
  /** Of a sum: the index and the coefficient of each variable, and the constant. */
  readonly terms?: Iterable<[number, number]>;
  readonly offset: number;
  plus(other: Operand): PeerTerm;
  minus(other: Operand): PeerTerm;
  times(factor: number): PeerTerm;
  neg(): PeerTerm;
  negated(): PeerTerm;
  eq(other: Operand): Opaque;
  le(other: Operand): Opaque;
}

export interface PeerSums {
  sum(terms: PeerTerm[]): PeerTerm;
  weightedSum(terms: PeerTerm[], weights: number[]): PeerTerm;
}

export interface PeerModel {
  newBoolVar(): PeerTerm;
  newIntVar(min: number, max: number): PeerTerm;
  newFixedSizeIntervalVar(start: PeerTerm, size: number): Opaque;
  newOptionalFixedSizeIntervalVar(start: PeerTerm, size: number, present: PeerTerm): Opaque;
  add(comparison: Opaque): void;
  addLinearConstraint(sum: PeerTerm, min: number, max: number): void;
  addBoolOr(literals: PeerTerm[]): void;
  addAtMostOne(literals: PeerTerm[]): void;
  addExactlyOne(literals: PeerTerm[]): void;
  addImplication(condition: PeerTerm, consequence: PeerTerm): void;
  addElement(index: PeerTerm, values: number[], result: PeerTerm): void;
  addAutomaton(word: PeerTerm[], start: number, finals: number[], moves: number[][]): void;
  addCircuit(arcs: (readonly [number, number, PeerTerm])[]): void;
  addNoOverlap(intervals: Opaque[]): void;
  addCumulative(intervals: Opaque[], heights: number[], capacity: number): void;
  minimize(objective: PeerTerm): void;
  proto(): Opaque;
}

export interface PeerSolver {
  solve(
    model: PeerModel,
    options: { numWorkers: number; maxTimeInSeconds?: number },
  ): Promise<number>;
  statusName(status: number): string;
  value(term: PeerTerm | number): number;
}

export interface PeerModule {
  CpModel: new () => PeerModel;
  CpSolver: new () => PeerSolver;
  LinearExpr: PeerSums;
}
