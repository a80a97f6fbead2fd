import type { SetDomain } from "../elementary/set-domain.js";
import { LimitError } from "../errors.js";
import { MAXINT, MININT, type Var } from "../kernel/constants.js";
import { Store } from "../kernel/store.js";
import type { IntInput } from "../model/expression.js";
import type { IntVar } from "../model/int-var.js";
import type { SetVar } from "../model/set-var.js";
import type { Constraint } from "./constraint.js";
import { Place } from "./place.js";

/** A store, and what stands in it for the user's variables. */
export class Space {
  readonly store = new Store();
  readonly sets = new Map<SetVar, SetDomain>();
  /** The hidden variables of each constraint that has some. */
  readonly hidden: Var[][] = [];
  failed = false;

  constructor(readonly resolve: (x: IntVar, place: Place) => Var) {}

  /** Records the result of a change at the root. */
  require(succeeded: boolean): void {
    if (!succeeded) this.failed = true;
  }

  post(constraint: Constraint, full: boolean): void {
    const scope = new Scope(this, constraint.name, full);
    const bound = constraint.bind(scope);
    this.require(!this.failed && scope.excludeZeroDivisors() && bound.post());
    if (scope.hidden.length > 0) this.hidden.push(scope.hidden);
  }

  propagate(): boolean {
    this.require(!this.failed && this.store.propagate());
    return !this.failed;
  }
}

/** Lays out the arguments of one constraint in a space, and remembers what they were. */
export class Scope {
  readonly store: Store;
  readonly place: Place;
  readonly variables: Var[] = [];
  readonly hidden: Var[] = [];
  /** The constraint is false where one of these is zero. */
  readonly divisors: Var[] = [];

  constructor(
    readonly space: Space,
    name: string,
    readonly full: boolean,
  ) {
    this.store = space.store;
    this.place = new Place(name);
  }

  variable(input: IntInput): Var {
    if (typeof input === "number") return this.store.constant(input);
    const x = input.variableIn(this);
    this.variables.push(x);
    return x;
  }

  hiddenVariable(): Var {
    const x = this.store.variable(MININT, MAXINT);
    this.hidden.push(x);
    return x;
  }

  /** A variable for the value of an expression, which lies within `min..max`. */
  result(expression: IntInput, min: number, max: number): Var {
    if (min >= MININT && max <= MAXINT) return this.store.variable(min + 0, max + 0);
    throw new LimitError(
      `${this.place.callee}: ${expression} ranges over ${min}..${max}, ` +
        `beyond the limit of ${MININT}..${MAXINT} for a variable`,
    );
  }

  excludeZeroDivisors(): boolean {
    return this.divisors.every((x) => this.store.remove(x, 0));
  }
}
