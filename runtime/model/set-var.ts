import { isOne } from "../arithmetic/clause.js";
import { postMembership } from "../arithmetic/membership.js";
import { Constraint } from "../constraint/constraint.js";
import { Place } from "../constraint/place.js";
import type { Bound, Scope } from "../constraint/scope.js";
import { SetDomain } from "../elementary/set-domain.js";
import { Derived, Sum, readOperand, type Expression, type IntInput } from "./expression.js";
import { Printable } from "../printable.js";
import type { IntVar } from "./int-var.js";

/** What an `svar` takes. */
export type SetInput = SetVar | readonly number[];

/** A variable whose value is a set of integers. */
export class SetVar extends Printable {
  /** The number of elements. */
  readonly cardinality: Expression = new Derived(
    (scope) => this.domainIn(scope).cardinality,
    () => `|${this}|`,
  );

  /** @internal */
  constructor(
    readonly name: string,
    private readonly universe: Int32Array,
    /** @internal A 0/1 variable for each value of the universe. */
    readonly members: readonly IntVar[],
  ) {
    super();
  }

  /** The values that are surely in the set. */
  required(): number[] {
    return this.select((member) => member.min() === 1);
  }

  /** The values that may be in the set. */
  possible(): number[] {
    return this.select((member) => member.has(1));
  }

  isFixed(): boolean {
    return this.members.every((member) => member.isFixed());
  }

  value(): number[] {
    return this.select((member) => member.value() === 1);
  }

  contains(element: IntInput): Constraint {
    const operand = readOperand(element, new Place("contains"));
    const bind = (scope: Scope): Bound => {
      const { store } = scope;
      const set = this.domainIn(scope);
      const x = scope.variable(operand);
      return {
        post() {
          postMembership(store, x, set, store.constant(1));
          return true;
        },
        literal() {
          const truth = store.variable(0, 1);
          postMembership(store, x, set, truth);
          scope.space.derived.set(truth, scope.variables);
          return isOne(truth);
        },
      };
    };
    return new Constraint("contains", bind, () => `${operand} in ${this}`);
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  select(keep: (member: IntVar) => boolean): number[] {
    return [...this.universe].filter((_, i) => keep(this.members[i]));
  }

  /** @internal */
  domainIn(scope: Scope): SetDomain {
    const members = Int32Array.from(this.members, (member) => scope.variable(member));
    let domain = scope.space.sets.get(this);
    if (!domain) {
      const ones = this.members.map(() => 1);
      const cardinality = new Sum(ones, this.members).variableIn(scope);
      domain = new SetDomain(scope.store, this.universe, members, cardinality);
      scope.space.sets.set(this, domain);
    }
    scope.read(domain.cardinality);
    return domain;
  }
}
