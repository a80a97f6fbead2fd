/**
 * A flattener takes `a + 3 ≤ b ∨ b + 2 ≤ a` apart into two Booleans and a clause. This puts them
 * together again for the search, which then decides the order first and treats `a` and `b` as times.
 */
import { deferContested } from "../../../runtime/arithmetic/disjunction.js";
import type { Linear } from "../../../runtime/arithmetic/linear.js";
import type { Space } from "../../../runtime/constraint/scope.js";
import type { Var } from "../../../runtime/kernel/constants.js";
import { AT_LEAST, type Fact } from "../../../runtime/kernel/facts.js";

export class Disjunctions {
  /** The inequality that each Boolean implies. */
  private readonly branches = new Map<Var, Linear>();
  /** The Booleans of each clause that could name two branches. */
  private readonly clauses: Var[][] = [];

  addBranch({ variable, kind, value }: Fact, linear: Linear): void {
    const isBoolean = kind === AT_LEAST && value === 1 && linear.store.size(variable) === 2;
    if (isBoolean && linear.relation === "<=") this.branches.set(variable, linear);
  }

  addClause(facts: readonly Fact[]): void {
    const booleans = facts.filter(({ kind, value }) => kind === AT_LEAST && value === 1);
    if (booleans.length > 1) this.clauses.push(booleans.map(({ variable }) => variable));
  }

  offer({ store, derived }: Space): void {
    const disjunctions = this.clauses
      .map((clause) => clause.filter((x) => this.branches.has(x)))
      .filter(({ length }) => length > 1);
    const branchOf = (x: Var): Linear => this.branches.get(x)!;
    for (const x of disjunctions.flat()) derived.set(x, branchOf(x).variables);
    store.advise((advisor) => {
      for (const booleans of disjunctions) deferContested(advisor, booleans.map(branchOf));
    });
  }
}
