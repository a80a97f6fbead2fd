/**
 * The linear relaxation as a propagator of the search that learns, which wakes it once a node.
 * Equations are always in the simplex, and other rows only while they are tight.
 */
import type { Objective } from "../kernel/advice.js";
import { COSTLY, type Propagator } from "../kernel/constants.js";
import type { Fact } from "../kernel/facts.js";
import { FALLBACK } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import { Allowance, SLICE, UNITS } from "./allowance.js";
import { Branching } from "./branching.js";
import { Certificates } from "./certificate.js";
import { Program, type ProgramRow } from "./program.js";
import { WHOLE, type RowList, type Statement } from "./rows.js";
import { Outcome, Simplex } from "./simplex.js";

/** Without an objective and with one. Most searches without one end before it could help. */
const FIRST_CREDIT = [3e5, 4e6];
/** For the root alone, once there is a solution to be bounded. */
const ROOT_GRANT = 2e8;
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
  /** A strategy may turn it off for a while. */
  enabled = true;
  /** Until the search has a solution, it is left to its preferred values, which get there sooner. */
  hasSolution = false;
  private program: Program | undefined;
  private simplex!: Simplex<ProgramRow>;
  private branching!: Branching;
  private objective: Objective | undefined;
  private multiples = new Float64Array(0);
  private readonly certificates: Certificates;
  private readonly self: Propagator;
  private readonly given: Statement[];
  private readonly building: number;
  private readonly isFutile: boolean;
  private firstCut = 0;
  /** The work of building, scanning, and of earlier programs. */
  private spent = 0;
  private readonly allowance: Allowance;
  private isScheduled = false;
  private grant: number;
  /** Whether the node is yet to be solved, and whether its optimum is known. */
  private isDue = true;
  private isOptimal = false;
  private isRootOpen = true;

  constructor(
    private readonly store: Store,
    private readonly rows: RowList,
    private readonly objectives: readonly Objective[],
  ) {
    const optimises = Math.sign(objectives.length);
    this.building = BUILDING * rows.size;
    this.given = rows.take();
    this.allowance = new Allowance(FIRST_CREDIT[optimises]);
    this.grant = optimises * ROOT_GRANT;
    this.certificates = new Certificates(store);
    this.isFutile = this.given.length < 2 || this.given.every(isDifference);
    this.self = store.explained(COSTLY, FALLBACK, () => !this.isScheduled || this.run());
  }

  /** In the search's units. */
  get work(): number {
    return Math.round(this.units / UNITS);
  }

  /** The search has moved to another node. */
  invalidate(): void {
    this.isDue = true;
    this.isOptimal = false;
  }

  /** Whether the root has changed since it was solved. The store must be there. */
  isRootDue(): boolean {
    const { program } = this;
    const hasChanged = (min: number, j: number): boolean =>
      min !== program!.min(j) || program!.upper[j] !== program!.max(j);
    return this.isRootOpen || program!.lower.some(hasChanged);
  }

  /** At a fixpoint: schedules a run if one is due and affordable. `isTop` is before any decision. */
  wake(searchWork: number, isTop: boolean): boolean {
    const { program, store, allowance } = this;
    if (!this.isDue || !this.enabled || this.isFutile || (!program && store.log.level > 0))
      return false;
    const stake = !program
      ? this.building
      : store.log.level === 0 && this.isRootOpen
        ? 0
        : undefined;
    const isGranted = this.granted > (program ? 0 : this.building);
    if (!allowance.allows(searchWork, isTop, stake) && !isGranted) return false;
    this.isScheduled = true;
    store.schedule(this.self);
    return true;
  }

  /** Undefined unless the optimum of this node is known. */
  decision(): Fact | undefined {
    return (
      (this.isOptimal && this.hasSolution && this.objective && this.branching.decide()) || undefined
    );
  }

  private get granted(): number {
    return this.hasSolution && this.store.log.level === 0 ? Math.max(this.grant, 0) : 0;
  }

  private get units(): number {
    return this.spent + (this.program ? this.simplex.work : 0);
  }

  private run(): boolean {
    const { store, certificates, allowance, granted, units: before } = this;
    const isRoot = store.log.level === 0;
    this.isScheduled = false;
    if (isRoot && this.isOutdated()) this.build();
    const { simplex, objective, multiples } = this;
    const program = this.program!;
    this.readBounds(program, isRoot);
    const worst = objective ? program.end(0, -objective.sign) : 0;
    const cutOff = objective ? objective.sign * worst + 0.1 : Infinity;
    const credit = Math.max(allowance.credit, granted) + 2 * allowance.meanCost;
    const limit = this.units + Math.min(SLICE, credit);
    let outcome;
    do outcome = simplex.solve(cutOff, limit - this.spent);
    while (outcome === Outcome.Optimal && this.addBrokenRows(program));
    this.isOptimal = outcome === Outcome.Optimal;
    this.isDue = outcome === Outcome.Stopped && this.units >= limit;
    if (isRoot) this.isRootOpen = this.isDue;
    if (!this.isDue) this.branching.observe(this.isOptimal ? simplex.value[0] : worst);

    simplex.rows.forEach(({ slack }, i) => {
      multiples[i] = outcome === Outcome.Infeasible ? simplex.ray[i] : simplex.reduced[slack];
    });
    const { pruned } = certificates;
    const proves = objective !== undefined || outcome === Outcome.Infeasible;
    const holds = !proves || certificates.enforce(program, simplex.rows, multiples);
    this.spent += 10 * program.variables.length + 200;
    const cost = this.units - before;
    // What narrows the root is worth its cost.
    if (granted > 0) this.grant -= cost;
    else if (!isRoot || certificates.pruned === pruned) allowance.charge(cost, isRoot, !holds);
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
    // Small costs on the other columns break ties, and together move the objective by less than 0.1.
    const cost = new Float64Array(count + this.multiples.length);
    for (let j = 1; j < count; j++) {
      const span = program.upper[j] - program.lower[j];
      cost[j] = (0.02 * (1 + ((j * 0.618034) % 1))) / (count + 1000) / span;
    }
    cost[0] = objective?.sign ?? 0;
    const simplex = (this.simplex = new Simplex<ProgramRow>(count, cost));
    this.branching = new Branching(program, simplex.value);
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
