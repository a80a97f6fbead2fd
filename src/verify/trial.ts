/** Compares a generated constraint with the reference on one instance, in every way that we know. */
import { LimitError, not, reify, SolverError } from "../../runtime/index.js";
import type { Strength } from "../../runtime/index.js";
import { ReasonError, type Audit } from "../../runtime/search/checker.js";
import type { Definition } from "../check/definition.js";
import { brokenPreconditions, MAXINT } from "../reference/index.js";
import { Dice, range } from "./dice.js";
import { Speller, spellGoal } from "./goal.js";
import { ground, repeatsVariable, SetSlot, slotsOf, variablesOf } from "./instance.js";
import type { Domains, Instance } from "./instance.js";
import type { LoadedConstraint } from "./load.js";
import { integersIn, multiplies } from "./mentions.js";
import { countValues, supportedValues, within } from "./oracle.js";
import type { Assignment, Truth } from "./oracle.js";
import { Sandbox } from "./sandbox.js";
import { simplerInstances } from "./shrink.js";

export const STRENGTHS = ["full", "fast", "exhaustive"] as const satisfies readonly Strength[];

export type Consistency = "domain" | "bounds" | "none";

export interface Subject {
  readonly definition: Definition;
  readonly constraint: LoadedConstraint;
  /** What each strength claims, over distinct variables. */
  readonly consistency: { readonly full: Consistency; readonly fast: Consistency };
  /** No key is a tuple of more parts. Numbering a tuple multiplies their ranges. */
  readonly keyParts: number;
  /** Some rule lays out its propagators for the domains that it is posted on. */
  readonly isLaidOut: boolean;
}

/** The generated code and the reference differ. */
export class Disagreement extends Error {
  constructor(
    message: string,
    readonly goal: string,
    readonly strength?: Strength,
  ) {
    super(message);
  }
}

/** How far past its values a variable starts out: enough for each form of domain in the store. */
const MARGINS = [0, 1, 2, 2, 20, 20, 2100, MAXINT];
const MAX_WIDENED_SPAN = 200;

export class Trial {
  private readonly dice: Dice;
  private readonly speller: Speller;
  /** The variables that say whether an element is in a set. */
  private readonly members: ReadonlySet<number>;
  private postAgain?: () => Sandbox;
  private readonly hasDistinctVariables: boolean;
  /** That costs as much as all the rest, and runs no generated code that the rest does not. */
  private readonly searchesExhaustively: boolean;
  /** Where a computed value may fit no variable, a rule settles for less than it claims. */
  private mayBeWeak: boolean;
  private strength: Strength | undefined;
  /** What is being tried, to open the message of a disagreement. */
  private situation = (): string => "";

  constructor(
    private readonly subject: Subject,
    private readonly instance: Instance,
    private readonly truth: Truth,
    private readonly audit: Audit,
  ) {
    this.dice = new Dice(instance.seed);
    this.searchesExhaustively = this.dice.chance(0.1);
    this.mayBeWeak = this.isHuge(0);
    this.speller = new Speller(subject.definition, instance);
    const slots = slotsOf(instance.arguments);
    this.members = new Set(slots.filter((slot) => slot instanceof SetSlot).flatMap(variablesOf));
    this.hasDistinctVariables = !repeatsVariable(instance);
  }

  /** Throws a `Disagreement`, or a `LimitError` if the post was refused. */
  run(): void {
    try {
      this.checkHolds();
      this.checkPreconditions();
      for (const strength of STRENGTHS) {
        this.strength = strength;
        if (strength === "exhaustive" && !this.searchesExhaustively) continue;
        this.checkPost(strength);
        this.checkFixedBeforePost(strength);
        if (strength !== "exhaustive") this.checkNarrowedAfterPost(strength);
      }
      this.strength = this.searchesExhaustively ? "exhaustive" : this.dice.pick(["full", "fast"]);
      this.checkNegation(this.strength);
      this.checkReification(this.strength);
    } catch (error) {
      if (error instanceof Disagreement || error instanceof LimitError) throw error;
      if (error instanceof ReasonError) this.fail(`a reason is wrong. ${error.message}`);
      this.fail(`it throws ${error instanceof Error ? error.stack : String(error)}`);
    }
  }

  private fail(what: string, goal = this.speller.query(this.instance.domains)): never {
    throw new Disagreement(`${this.situation()}, ${what}.`, goal, this.strength);
  }

  /** Whether the definition's sums or products of such values may pass the range of variables. */
  private isHuge(margin: number): boolean {
    if (integersIn(this.subject.definition).some((value) => Math.abs(value) > MAXINT)) return true;
    const factor = multiplies(this.subject.definition) ? Math.sqrt(MAXINT) : MAXINT;
    const limit = Math.min(factor, MAXINT ** (1 / this.subject.keyParts) / 2);
    return this.instance.domains.flat().some((value) => Math.abs(value) + margin > limit);
  }

  private samples(count: number): [Assignment, boolean][] {
    const { solutions, others } = this.truth;
    return [solutions, others].flatMap((group) =>
      range(1, Math.min(count, group.length)).map((): [Assignment, boolean] => [
        this.dice.pick(group),
        group === solutions,
      ]),
    );
  }

  private checkHolds(): void {
    const { definition, constraint } = this.subject;
    this.situation = () => "On ground arguments";
    for (const [assignment, expected] of this.samples(3)) {
      const values = ground(this.instance.arguments, assignment);
      if (constraint.holds(...values) === expected) continue;
      this.fail(
        `holds() is ${!expected}, but the definition says ${expected}`,
        spellGoal(definition, values),
      );
    }
  }

  /** Among the simpler instances, some break a precondition. */
  private checkPreconditions(): void {
    const { definition, constraint } = this.subject;
    const least = ground(
      this.instance.arguments,
      this.instance.domains.map(([value]) => value),
    );
    const neighbours = [...simplerInstances({ arguments: least, domains: [], seed: 0 })];
    for (const neighbour of this.dice.shuffle(neighbours).slice(0, 3)) {
      const values = ground(neighbour.arguments, []);
      const [broken] = brokenPreconditions(definition, values);
      if (!broken) continue;
      try {
        constraint.holds(...values);
      } catch (error) {
        if (error instanceof SolverError) continue;
        throw error;
      }
      this.fail(`breaking ${broken.text} raises no error`, spellGoal(definition, values));
    }
  }

  private posted(domains: Domains, strength: Strength, margins?: (number | undefined)[]): Sandbox {
    this.postAgain = () => this.postedOnce(domains, strength, margins);
    return this.postAgain();
  }

  private postedOnce(
    domains: Domains,
    strength: Strength,
    margins?: (number | undefined)[],
  ): Sandbox {
    const sandbox = new Sandbox(this.instance, domains, margins);
    sandbox.model.post(sandbox.apply(this.subject.constraint), { strength });
    return sandbox;
  }

  /** What propagators without a history leave of these domains. They are laid out as the last were. */
  private afresh(domains: Domains, strength: Strength): Domains | undefined {
    if (!this.subject.isLaidOut) return this.postedOnce(domains, strength).propagate();
    const sandbox = this.postAgain!();
    return sandbox.keep(domains) ? sandbox.propagate() : undefined;
  }

  private checkPost(strength: Strength): void {
    const { domains } = this.instance;
    const { solutions } = this.truth;
    this.situation = () => "After the post";
    const sandbox = this.posted(domains, strength);
    const left = sandbox.propagate();
    this.checkFixpoint(domains, left, strength);
    this.situation = () => "In a search";
    this.checkSolutions(sandbox.solutions(this.dice), solutions);
    this.situation = () => "In a search that learns";
    this.checkSolutions(sandbox.solutions(this.dice, this.audit), solutions);
    if (!left || strength === "exhaustive") return;
    if (String(sandbox.propagate()?.join(";")) !== left.join(";"))
      this.fail("the domains are not restored");
    this.walk(sandbox, left, strength, () => "After a search");
  }

  private checkFixedBeforePost(strength: Strength): void {
    for (const [assignment] of this.samples(1)) {
      const share = this.dice.pick([0.5, 1]);
      const domains = this.instance.domains.map((values, i) =>
        this.dice.chance(share) ? [assignment[i]] : values,
      );
      this.situation = () => `Posted on ${this.speller.domains(domains)}`;
      const found = this.posted(domains, strength).solutions(this.dice);
      this.checkSolutions(found, within(this.truth.solutions, domains));
    }
  }

  private checkNarrowedAfterPost(strength: Strength): void {
    const { domains } = this.instance;
    const margin = this.dice.pick(MARGINS);
    const starts = domains.map((values, i) => (this.members.has(i) ? [0, 1] : values));
    const margins = domains.map((values) => {
      const isFar = margin < MAXINT && values[values.length - 1] - values[0] > MAX_WIDENED_SPAN;
      return isFar || this.dice.chance(0.3) ? undefined : margin;
    });
    const widened = [...margins.keys()].filter(
      (i) => margins[i] !== undefined && !this.members.has(i),
    );
    const names = widened.map((i) => `X${i + 1}`).join(", ") || "no variable";
    this.situation = () =>
      `Posted with ${names} as ranges ${margin} wider each way, and then narrowed`;
    try {
      const sandbox = this.posted(starts, strength, margins);
      this.mayBeWeak = this.isHuge(margin);
      // Over a billion values, a contradiction such as X < X may take a billion steps.
      if (margin === MAXINT && !sandbox.keep(domains))
        return this.checkFixpoint(domains, undefined, strength);
      sandbox.narrow(domains, (left) => {
        this.checkFixpoint(domains, left, strength);
        if (left) this.walk(sandbox, left, strength, this.situation);
      });
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
    this.mayBeWeak = this.isHuge(0);
  }

  /** Removes random values, down a few branches, so that later ones follow backtracking. */
  private walk(
    sandbox: Sandbox,
    domains: Domains,
    strength: Strength,
    history: () => string,
    depth = 0,
  ): void {
    const open = [...domains.keys()].filter((i) => domains[i].length > 1);
    if (open.length === 0) return;
    for (const branch of range(1, depth === 0 || this.dice.chance(0.5 / depth) ? 2 : 1)) {
      const narrowed = [...domains];
      for (const i of this.dice.shuffle(open).slice(0, this.dice.pick([1, 1, 1, 2, 3]))) {
        const value = this.dice.pick(domains[i]);
        narrowed[i] = this.dice.chance(0.3) ? [value] : domains[i].filter((it) => it !== value);
      }
      const step = (): string =>
        `${history()}, ${branch > 1 ? "backtracked and " : ""}narrowed to ${this.speller.domains(narrowed)}`;
      this.situation = step;
      sandbox.narrow(narrowed, (left) => {
        this.checkFixpoint(narrowed, left, strength);
        if (left) this.walk(sandbox, left, strength, step, depth + 1);
      });
    }
  }

  /** `left` is what propagation made of `domains`; undefined if it failed. */
  private checkFixpoint(domains: Domains, left: Domains | undefined, strength: Strength): void {
    const solutions = within(this.truth.solutions, domains);
    const lost = solutions.find((solution) => !left || within([solution], left).length === 0);
    if (lost) this.fail(`${this.speller.assignment(lost)} is lost, but is a solution`);
    if (!left) return;
    const isGround = !this.truth.hides && left.every((values) => values.length === 1);
    if (solutions.length === 0 && isGround) {
      this.fail(`${this.speller.assignment(left.flat())} is accepted, but is no solution`);
    }
    if (strength === "exhaustive" || this.mayBeWeak) return;
    this.checkConsistency(
      left,
      supportedValues(solutions, left),
      this.subject.consistency[strength],
    );
    const fresh = this.afresh(left, strength);
    if (fresh && countValues(fresh) === countValues(left)) return;
    const outcome = fresh ? `leaves ${this.speller.domains(fresh)}` : "fails";
    this.fail(`propagation stops at ${this.speller.domains(left)}, where a fresh post ${outcome}`);
  }

  private checkConsistency(left: Domains, supported: Domains, claim: Consistency): void {
    if (claim === "none" || !this.hasDistinctVariables) return;
    // A bound's support may lie in a hole, of which brute force knows nothing.
    const hasHoles = left.some((values) => values[values.length - 1] - values[0] >= values.length);
    if (claim === "bounds" && hasHoles) return;
    left.forEach((values, i) => {
      const claimed = claim === "domain" ? values : [values[0], values[values.length - 1]];
      const value = claimed.find((it) => !supported[i].includes(it));
      if (value === undefined) return;
      this.fail(
        `${this.speller.value(i, value)} stays though it is in no solution, against the claim of ${claim} consistency`,
      );
    });
  }

  private checkNegation(strength: Strength): void {
    this.situation = () => "Under not()";
    const sandbox = new Sandbox(this.instance, this.instance.domains);
    sandbox.model.post(not(sandbox.apply(this.subject.constraint)), { strength });
    this.checkSolutions(sandbox.solutions(this.dice, this.audit), this.truth.others);
  }

  private checkReification(strength: Strength): void {
    const { solutions, others } = this.truth;
    const sandbox = new Sandbox(this.instance, [...this.instance.domains, [0, 1]]);
    const truthValue = sandbox.variables[this.instance.domains.length];
    this.situation = () => "Under reify()";
    sandbox.model.post(reify(truthValue, sandbox.apply(this.subject.constraint)), { strength });
    const found = sandbox.solutions(this.dice, this.audit);
    [others, solutions].forEach((expected, value) => {
      this.situation = () => `Under reify() with the truth value ${value}`;
      const matching = found.filter((it) => it.at(-1) === value).map((it) => it.slice(0, -1));
      this.checkSolutions(matching, expected);
    });
  }

  private checkSolutions(found: readonly Assignment[], expected: readonly Assignment[]): void {
    if (isSameList(found.toSorted(compareAssignments), expected)) return;
    const lost = firstMissing(expected, found);
    if (lost) this.fail(`${this.speller.assignment(lost)} is lost, but is a solution`);
    const wrong = firstMissing(found, expected);
    if (wrong) this.fail(`${this.speller.assignment(wrong)} is accepted, but is no solution`);
    if (found.length !== expected.length) this.fail("a solution is found twice");
  }
}

function compareAssignments(a: Assignment, b: Assignment): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return 0;
}

/** Brute force lists assignments in ascending order. */
function isSameList(a: readonly Assignment[], b: readonly Assignment[]): boolean {
  return a.length === b.length && a.every((it, i) => compareAssignments(it, b[i]) === 0);
}

function firstMissing(
  wanted: readonly Assignment[],
  among: readonly Assignment[],
): Assignment | undefined {
  const present = new Set(among.map(String));
  return wanted.find((assignment) => !present.has(String(assignment)));
}
