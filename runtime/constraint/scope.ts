import { Creep } from "../arithmetic/creep.js";
import type { Linear } from "../arithmetic/linear.js";
import { postLinear } from "../arithmetic/post.js";
import type { Interval } from "../arithmetic/terms.js";
import type { Check } from "../contract.js";
import type { SetDomain } from "../elementary/set-domain.js";
import { LimitError } from "../errors.js";
import { FAILS, MAXINT, MININT, UNKNOWN, type Var } from "../kernel/constants.js";
import type { Fact } from "../kernel/facts.js";
import { Store } from "../kernel/store.js";
import { Place } from "./place.js";

/** The propagator runs between two looks at a limit. */
const SLICE = 64;

/** Something that a variable can stand for. */
export interface Operand {
  /** @internal */
  variableIn(scope: Scope): Var;
}

/** A user's variable, which each space maps to one of its own. */
export interface Declared extends Operand {
  isFixed(): boolean;
  value(): number;
  /** @internal */
  declareIn(store: Store): Var;
  /** @internal */
  declaration(): string;
}

/** A constraint whose arguments have been laid out in one store. */
export interface Bound {
  post(): boolean;
  /** A fact that is true exactly if the constraint holds. A compiled one asks `reify` for it. */
  literal(reify: Reifier): Fact;
  /** The constraint itself, if it is linear. */
  readonly linear?: Linear;
}

/** A compiled constraint, on given arguments. */
export interface Applied {
  readonly constraint: Bindable;
  post(): boolean;
  check(): Check;
  readonly negation?: () => boolean;
}

/** The connectives bring it, so that a bundle without them has none of its code. */
export type Reifier = (scope: Scope, applied: Applied) => Fact;

export interface Bindable {
  readonly name: string;
  /** @internal */
  readonly bind: (scope: Scope) => Bound;
}

/** A store, and what stands in it for the user's variables. */
export class Space {
  readonly store = new Store();
  readonly sets = new Map<object, SetDomain>();
  /** The hidden variables of each constraint that has some. */
  readonly hidden: Var[][] = [];
  /** The variables of each constraint, with those inside its expressions. */
  readonly scopes: Var[][] = [];
  /** The variable of each expression, and the variables that it is computed from. */
  readonly derived = new Map<Var, readonly Var[]>();
  /** The linear constraints that hold without condition. */
  readonly linears: Linear[] = [];
  failed = false;
  /** Equal expressions are one node. */
  private readonly nodes = new Map<string, Var>();
  /** The keys of those made below the root. */
  private readonly supposed: string[] = [];

  constructor(readonly resolve: (x: Declared, place: Place) => Var) {
    this.store.makeObserver = (credit) => new Creep(this.store, credit);
  }

  /** Records the result of a change at the root. */
  require(succeeded: boolean): void {
    if (!succeeded) this.failed = true;
  }

  post(constraint: Bindable, full: boolean): void {
    this.store.openGroup();
    const scope = new Scope(this, constraint.name, full);
    const bound = constraint.bind(scope);
    this.require(!this.failed && scope.excludeZeroDivisors() && bound.post());
    this.store.group = 0;
    if (scope.hidden.length > 0) this.hidden.push(scope.hidden);
    this.scopes.push(scope.variables);
  }

  postLinear(linear: Linear, full: boolean): boolean {
    if (linear.variables.length > 1) this.linears.push(linear);
    return postLinear(linear, full);
  }

  /** Goes on to the fixpoint, unless it must stop. */
  propagate(mustStop?: () => boolean): boolean {
    for (let status = UNKNOWN; status === UNKNOWN && !this.failed && !mustStop?.();)
      this.require((status = this.store.propagateFor(SLICE)) !== FAILS);
    return !this.failed;
  }

  /** The variable for an operation on operands, made once. `make` is a constraint of its own. */
  derive(operation: string, operands: readonly Var[], make: () => Var): Var {
    const key = `${operation}(${operands.join()})`;
    return this.nodes.get(key) ?? this.remember(key, this.define(operands, make));
  }

  define(operands: readonly Var[], make: () => Var): Var {
    const { store } = this;
    const outer = store.openGroup();
    for (const x of operands) store.include(x);
    const result = make();
    store.group = outer;
    this.derived.set(result, operands);
    return result;
  }

  /** Opens a choice point, and gives the function that takes back all that is added from then on. */
  suppose(): () => void {
    const { store, failed } = this;
    const { depth, top } = store;
    const sizes = [this.hidden.length, this.scopes.length, this.linears.length];
    store.push();
    return () => {
      while (store.depth > depth) store.pop();
      [this.hidden.length, this.scopes.length, this.linears.length] = sizes;
      for (const key of this.supposed.splice(0)) this.nodes.delete(key);
      for (const x of this.derived.keys()) if (x >= top) this.derived.delete(x);
      this.failed = failed;
    };
  }

  private remember(key: string, x: Var): Var {
    if (this.store.depth > 0) this.supposed.push(key);
    this.nodes.set(key, x);
    return x;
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

  variable(input: Operand | number): Var {
    const { store } = this;
    if (typeof input === "number") return store.constant(input);
    // The constraint reads the value of an expression, and not its operands.
    const { group } = store;
    store.group = 0;
    const x = input.variableIn(this);
    store.group = group;
    return this.read(x);
  }

  read(x: Var): Var {
    this.variables.push(x);
    this.store.include(x);
    return x;
  }

  hiddenVariable(): Var {
    const x = this.store.variable(MININT, MAXINT);
    this.hidden.push(x);
    return x;
  }

  /** The range of an expression, which must not pass the limit. */
  limited(expression: Operand | number, range: Interval, limit: number): Interval {
    if (range[0] >= -limit && range[1] <= limit) return range;
    throw new LimitError(
      `${this.place.callee}: ${expression} ranges over ${range.join("..")}, ` +
        `beyond the limit of ${-limit}..${limit} for ${limit > MAXINT ? "exact arithmetic" : "a variable"}`,
    );
  }

  excludeZeroDivisors(): boolean {
    return this.divisors.every((x) => this.store.remove(x, 0));
  }
}
