import type { Advisor, Costs, Neighbourhood, Seeker } from "../kernel/advice.js";
import type { Var } from "../kernel/constants.js";
import type { Fact } from "../kernel/facts.js";
import { Header } from "../kernel/layout.js";
import type { Store } from "../kernel/store.js";
import { Precedences } from "../learning/precedences.js";
import { expandObjective } from "../relaxation/objective.js";
import { RowList } from "../relaxation/rows.js";
import { Turn } from "./activity.js";
import type { Plan } from "./plan.js";

const MOST_DECISIONS = 60_000;

/** All that the constraints tell a search that learns, as it starts. */
export class Briefing implements Advisor {
  /** The variables that may be decided. */
  readonly turns = new Map<Var, Turn>();
  /** Those among them that the constraints brought in, and what each is about. */
  readonly decisions = new Map<Var, readonly Var[]>();
  readonly preferences = new Map<Var, () => number>();
  readonly clauses: (readonly Fact[])[] = [];
  readonly precedences: Precedences;
  readonly sequences: Var[][] = [];
  readonly binnings: Var[][] = [];
  readonly starts = new Set<Var>();
  /** For a variable that belongs to one task, its start. */
  readonly taskOf = new Map<Var, Var>();
  readonly neighbourhoods: Neighbourhood[] = [];
  readonly seekers: Seeker[] = [];
  readonly rows = new RowList();
  private expansion: Costs | undefined;

  constructor(
    store: Store,
    private readonly plan: Plan,
  ) {
    this.precedences = new Precedences(store);
    for (const stage of plan.stages) for (const x of stage) this.turns.set(x, Turn.Early);
    for (const x of plan.derived?.keys() ?? []) this.turns.set(x, Turn.Early);
    // Advice may post constraints that give more.
    for (let i = 0; i < store.get(Header.AdviceCount); i++) store.advice[i](this);
    // The relaxation takes the rows.
    this.costs();
    for (const { variable } of plan.objectives ?? []) this.defer(variable);
  }

  costs(): Costs | undefined {
    const objective = this.plan.objectives?.[0];
    return (this.expansion ??= objective && expandObjective(this.rows.statements, objective));
  }

  decide(x: Var, prefer?: () => number, about: readonly Var[] = []): void {
    if (!this.turns.has(x)) this.decisions.set(x, about);
    this.turns.set(x, Turn.Early);
    if (prefer) this.preferences.set(x, prefer);
  }

  defer(x: Var): void {
    if (this.turns.has(x)) this.turns.set(x, Turn.Late);
  }

  hasRoom(decisions: number): boolean {
    return this.decisions.size + decisions <= MOST_DECISIONS;
  }

  clause(facts: readonly Fact[]): void {
    this.clauses.push(facts);
  }

  precedence(x: Var, gap: number, y: Var, when = 0, value = 1): void {
    this.precedences.add(x, gap, y, when, value);
  }

  sequence(xs: ArrayLike<Var>): void {
    this.sequences.push(Array.from(xs));
  }

  bins(xs: ArrayLike<Var>): void {
    this.binnings.push(Array.from(xs));
  }

  tasks(starts: ArrayLike<Var>, traits: readonly ArrayLike<Var>[] = []): void {
    for (const column of traits) Array.from(column, (x, i) => this.taskOf.set(x, starts[i]));
    for (let i = 0; i < starts.length; i++) this.starts.add(starts[i]);
  }

  seeker(seeker: Seeker): void {
    this.seekers.push(seeker);
  }

  neighbourhood(neighbourhood: Neighbourhood): void {
    this.neighbourhoods.push(neighbourhood);
  }
}
