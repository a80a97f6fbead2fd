/**
 * The linear relaxation as a propagator of the search that learns, which wakes it once a node.
 * Equations are always in the simplex, and other rows only while they are tight.
 *
 * Its effort is counted in work. It gets a small share of the search's own, and more for each node
 * at which it prunes. Out of credit, it sleeps until the search has restarted.
 */
import type { Objective } from "../kernel/advice.js";
import { COSTLY, type Propagator } from "../kernel/constants.js";
import { AT_LEAST, AT_MOST, EQUALS, fact, type Fact } from "../kernel/facts.js";
import { FALLBACK } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import { Certificates } from "./certificate.js";
import { Program, type ProgramRow } from "./program.js";
import { WHOLE, type RowList, type Statement } from "./rows.js";
import { Outcome, Simplex } from "./simplex.js";

/** The simplex's units of work in one of the search's. */
const UNITS = 40;
/** Without an objective, most searches end before the relaxation could help. */
const FIRST_CREDIT = [3e5, 4e6];
const SHARE = 0.15;
/** How many average solves a failure pays for. */
const REWARD = 8;
/** The most work between two looks at the clock. */
const SLICE = 4e6;
/** What it costs to build the program, for each term. */
const BUILDING = 150;
const MOST_CUTS = 2000;
/** A row goes once it has been loose at this many changes of the rows. */
const MOST_IDLE = 8;

/** Propagation alone draws all that follows from such rows. */
function isDifference({ terms }: Statement): boolean {
  return terms.length === 6 && terms[0] === -terms[3] && terms[2] === WHOLE && terms[5] === WHOLE;
}

export class Relaxation {
  /** Whether it may run. A strategy may turn it off for a while. */
  enabled = true;
  private program: Program | undefined;
  private simplex!: Simplex<ProgramRow>;
  private objective: Objective | undefined;
  private multiples = new Float64Array(0);
  /** For each column, how much the objective has risen when it was decided, for each unit moved. */
  private gains = this.multiples;
  private readonly certificates: Certificates;
  private readonly self: Propagator;
  private readonly given: Statement[];
  private readonly building: number;
  private firstCut = 0;
  /** The work of building, scanning, and of earlier programs. */
  private spent = 0;
  private earned: number;
  private credit = 0;
  private meanCost = 0;
  private isAwake = false;
  /** Whether the node is yet to be solved, and whether its optimum is known. */
  private isDue = true;
  private isOptimal = false;
  private wasStopped = false;
  private isRootOpen = true;
  /** The last decision: its column, how far that must move, and the objective before. */
  private decided: [column: number, distance: number, before: number] | undefined;

  constructor(
    private readonly store: Store,
    private readonly rows: RowList,
    private readonly objectives: readonly Objective[],
  ) {
    this.building = BUILDING * rows.size;
    this.given = rows.take();
    this.certificates = new Certificates(store);
    const run = (): boolean => !this.isAwake || this.run();
    this.self = store.propagator(COSTLY, run, false, FALLBACK);
    const isFutile = this.given.length < 2 || this.given.every(isDifference);
    this.earned = isFutile ? -Infinity : FIRST_CREDIT[Math.sign(objectives.length)];
  }

  /** In the search's units. */
  get work(): number {
    return Math.round(this.units / UNITS);
  }

  /** Likewise, that of the next run. */
  get typicalWork(): number {
    return Math.round((this.wasStopped ? SLICE : this.meanCost) / UNITS);
  }

  /** The search has moved to another node. */
  invalidate(): void {
    this.isDue = true;
    this.isOptimal = false;
  }

  /** At a fixpoint: schedules a run if one is due and can be afforded. `isTop` is before any decision. */
  wake(searchWork: number, isTop: boolean, decides: boolean): boolean {
    if (!this.isDue || !this.enabled || (!decides && this.isRootSolved())) return false;
    this.credit = this.earned + SHARE * UNITS * searchWork - this.units;
    const stake = !this.program
      ? this.building
      : this.isRootOpen
        ? 0
        : Math.min(20 * this.meanCost, SLICE);
    this.isAwake = isTop ? this.credit > stake : this.isAwake && this.credit > 0;
    if (!this.isAwake || (!this.program && this.store.log.level > 0)) return false;
    this.store.schedule(this.self);
    return true;
  }

  /** A fact that cuts the optimum off, or else one that it meets; undefined without an optimum. */
  decision(): Fact | undefined {
    const { program, simplex, gains, objective } = this;
    if (!this.isOptimal || !program || !objective) return undefined;
    let chosen = 0;
    let best = 0;
    for (let j = 1; j < program.variables.length; j++) {
      const value = simplex.value[j];
      const part = value - Math.floor(value);
      const isFractional = part > 1e-4 && part < 1 - 1e-4;
      if (program.variables[j] < 0 || (!isFractional && (best > 0 || value < 0.5))) continue;
      if (value <= program.min(j) + 1e-4 || Math.ceil(value - 1e-4) > program.max(j)) continue;
      const isBinary = program.upper[j] - program.lower[j] === 1;
      const score = isFractional ? 1 + part * (1 - part) * gains[j] * (isBinary ? 1 : 1e-3) : 0.5;
      if (score > best) [chosen, best] = [j, score];
    }
    if (chosen === 0) return undefined;
    const x = program.variables[chosen];
    const value = simplex.value[chosen];
    const isWhole = program.values[chosen] === WHOLE;
    const target = Math.round(value);
    const isUp = target > value - 1e-4;
    if (best >= 1) this.decided = [chosen, Math.abs(target - value), simplex.value[0]];
    if (isWhole) return fact(x, isUp ? AT_LEAST : AT_MOST, target);
    return fact(x, isUp ? EQUALS : EQUALS ^ 1, program.values[chosen]);
  }

  private isRootSolved(): boolean {
    const { program } = this;
    const isAsItWas = (min: number, j: number): boolean =>
      min === program!.min(j) && program!.upper[j] === program!.max(j);
    return !this.isRootOpen && program!.lower.every(isAsItWas);
  }

  private get units(): number {
    return this.spent + (this.program ? this.simplex.work : 0);
  }

  private run(): boolean {
    const { store } = this;
    const isRoot = store.log.level === 0;
    if (isRoot && this.isOutdated()) this.build();
    const { simplex, objective } = this;
    const program = this.program!;
    const before = this.units;
    this.readBounds(program, isRoot);
    const cutOff = objective ? objective.sign * program.end(0, -objective.sign) + 0.1 : Infinity;
    const limit = before + Math.min(SLICE, Math.max(this.credit, 0) + 2 * this.meanCost);
    let outcome;
    do outcome = simplex.solve(cutOff, limit - this.spent);
    while (outcome === Outcome.Optimal && this.addBrokenRows(program));
    this.isOptimal = outcome === Outcome.Optimal;
    this.isDue = this.wasStopped = outcome === Outcome.Stopped && this.units >= limit;
    if (isRoot) this.isRootOpen = this.wasStopped;
    if (this.decided) {
      const [j, distance, from] = this.decided;
      const rise = this.isOptimal
        ? Math.abs(simplex.value[0] - from)
        : cutOff - objective!.sign * from;
      this.gains[j] += (Math.max(rise, 0) / distance - this.gains[j]) / 2;
      this.decided = undefined;
    }

    const { multiples } = this;
    simplex.rows.forEach(({ slack }, i) => {
      multiples[i] = outcome === Outcome.Infeasible ? simplex.ray[i] : simplex.reduced[slack];
    });
    const { pruned } = this.certificates;
    const proves = objective !== undefined || outcome === Outcome.Infeasible;
    const holds = !proves || this.certificates.enforce(program, simplex.rows, multiples);
    this.spent += 10 * program.variables.length + 200;
    this.meanCost += (this.units - before - this.meanCost) / 16;
    if (!holds) this.earned += REWARD * this.meanCost;
    else if (isRoot && this.certificates.pruned > pruned) this.earned += this.units - before;
    return holds;
  }

  /** Whether a program for what is left at the root would be much smaller, or has another objective. */
  private isOutdated(): boolean {
    const { program } = this;
    if (!program || this.objective !== this.openObjective()) return true;
    const open = program.variables.filter((_, j) => program.min(j) < program.max(j)).length;
    return (
      1.5 * open + 20 < program.variables.length ||
      program.rows.length - this.firstCut > MOST_CUTS / 2
    );
  }

  private openObjective(): Objective | undefined {
    return this.objectives.find(({ variable }) => !this.store.isFixed(variable));
  }

  private build(): void {
    const { store, rows } = this;
    const tight = new Set(this.simplex?.rows.map(({ statement }) => statement));
    const cuts = this.program?.rows.slice(this.firstCut).filter(({ slack }) => slack >= 0) ?? [];
    this.spent = this.units + this.building;
    const objective = (this.objective = this.openObjective());
    const program = (this.program = new Program(
      store,
      this.given,
      objective?.variable ?? rows.extra(),
    ));
    this.firstCut = program.rows.length;
    for (const { statement } of cuts) program.addRow(statement);
    const count = program.variables.length;
    this.multiples = new Float64Array(program.rows.length + MOST_CUTS);
    this.gains = new Float64Array(count).fill(1);
    // Small costs on the other columns break ties, and together move the objective by less than 0.1.
    const cost = new Float64Array(count + this.multiples.length);
    for (let j = 1; j < count; j++) {
      const span = program.upper[j] - program.lower[j];
      cost[j] = (0.02 * (1 + ((j * 0.618034) % 1))) / (count + 1000) / span;
    }
    cost[0] = objective?.sign ?? 0;
    const simplex = (this.simplex = new Simplex<ProgramRow>(count, cost));
    this.readBounds(program, true);
    // The objective's own bounds would hide the dual values of the rows.
    simplex.lower[0] = program.min(0) - 1;
    simplex.upper[0] = program.max(0) + 1;
    simplex.setRows(program.rows.filter((row) => row.low === row.high || tight.has(row.statement)));
  }

  private readBounds(program: Program, isRoot: boolean): void {
    const { lower, upper } = this.simplex;
    for (let j = 0; j < program.variables.length; j++) {
      const min = program.min(j);
      const max = program.max(j);
      if (isRoot) [program.lower[j], program.upper[j]] = [min, max];
      if (j === 0) continue;
      lower[j] = min;
      upper[j] = max;
    }
  }

  /** Gives the simplex the rows that its solution breaks, or failing those, new cuts. */
  private addBrokenRows(program: Program): boolean {
    const { simplex, rows } = this;
    const { value, isBasic } = simplex;
    const isBroken = ({ slack, columns, coefficients, low, high, scale }: ProgramRow): boolean => {
      if (slack >= 0) return false;
      let sum = 0;
      for (let k = 0; k < columns.length; k++) sum += coefficients[k] * value[columns[k]];
      this.spent += columns.length + 5;
      return Math.max(low - sum, sum - high) * scale > 1e-4;
    };
    let broken = program.rows.filter(isBroken);
    if (broken.length === 0) {
      const known = program.rows.length;
      for (const separate of rows.separators) {
        separate((x, own = WHOLE) => {
          const [constant, factor, j] = program.meaningOf(x, own) ?? [0, 0, 0];
          this.spent += 60;
          return constant + factor * value[j];
        });
      }
      for (const cut of rows.take()) {
        this.spent += (BUILDING * cut.terms.length) / 3;
        if (program.rows.length < this.firstCut + MOST_CUTS) program.addRow(cut);
      }
      broken = program.rows.slice(known).filter(isBroken);
    }
    if (broken.length === 0) return false;
    const kept = simplex.rows.filter((row) => {
      row.idle = isBasic[row.slack] && row.low < row.high ? row.idle + 1 : 0;
      return row.idle < MOST_IDLE;
    });
    for (const row of broken) row.idle = 0;
    simplex.setRows(kept.concat(broken));
    return true;
  }
}
