import { printList, readConstraint, type Constraint } from "../constraint/constraint.js";
import type { Place } from "../constraint/place.js";
import type { Declared, Scope, Space } from "../constraint/scope.js";
import { StateError } from "../errors.js";
import { END, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { Expression } from "./expression.js";

/** The model that a variable belongs to. */
export interface Owner {
  readonly space: Space;
  readonly variables: readonly IntVar[];
  propagate(): boolean;
  resolve(x: Declared, place: Place): Var;
}

/** An integer variable. Reading its domain first propagates what has been posted. */
export class IntVar extends Expression {
  /** @internal Its place in the model's own store. */
  offset: Var = 0;

  /** @internal */
  constructor(
    /** @internal */
    readonly owner: Owner,
    /** @internal */
    readonly index: number,
    private readonly low: number,
    private readonly high: number,
    private readonly listed: Int32Array | undefined,
    private readonly label: string | undefined,
  ) {
    super();
  }

  get name(): string {
    return this.label ?? `_${this.index + 1}`;
  }

  /** Ascending; empty once the model is known to have no solution. */
  values(): number[] {
    return this.owner.propagate() ? this.owner.space.store.values(this.offset) : [];
  }

  /** The domain as ascending runs of consecutive values, however wide it is. */
  ranges(): [low: number, high: number][] {
    if (!this.owner.propagate()) return [];
    const { store } = this.owner.space;
    const ranges: [number, number][] = [];
    for (let low = store.min(this.offset); low !== END;) {
      const high = store.runEnd(this.offset, low);
      ranges.push([low, high]);
      low = store.next(this.offset, high);
    }
    return ranges;
  }

  size(): number {
    return this.owner.propagate() ? this.owner.space.store.size(this.offset) : 0;
  }

  has(value: number): boolean {
    const { owner } = this;
    return (
      owner.propagate() && Number.isInteger(value) && owner.space.store.has(this.offset, value)
    );
  }

  isFixed(): boolean {
    return this.size() === 1;
  }

  min(): number {
    return this.consistentStore().min(this.offset);
  }

  max(): number {
    return this.consistentStore().max(this.offset);
  }

  /** The one value left. A search leaves variables as it found them: ask its solution. */
  value(): number {
    const min = this.min();
    if (this.isFixed()) return min;
    throw new StateError(
      `${this} is not fixed: it has ${this.size()} values. After a search, use solution.value().`,
    );
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  variableIn(scope: Scope): Var {
    return scope.space.resolve(this, scope.place);
  }

  /** @internal A variable with the domain that this one was declared with. */
  declareIn(store: Store): Var {
    return this.listed ? store.variableOf(this.listed) : store.variable(this.low, this.high);
  }

  /** @internal */
  declaration(): string {
    const { listed, low, high } = this;
    const values = listed && `{${printList(listed.length, (i) => `${listed[i]}`)}}`;
    return `${this} in ${values ?? `${low}..${high}`}`;
  }

  /** @internal */
  isBoolean(): boolean {
    return this.low >= 0 && this.high <= 1;
  }

  private consistentStore(): Store {
    if (this.owner.propagate()) return this.owner.space.store;
    throw new StateError(`${this} has no value: the model has no solution`);
  }
}

/** A constraint, or a variable over 0 and 1, which holds where it is 1. */
export type Condition = Constraint | IntVar;

const booleans = new WeakMap<Constraint, IntVar>();

export function readCondition(value: unknown, place: Place): Constraint {
  if (!(value instanceof IntVar)) return readConstraint(value, place);
  if (!value.isBoolean())
    place.fail(`expected a constraint or a Boolean variable, got ${value.declaration()}`);
  const constraint = value.eq(1);
  booleans.set(constraint, value);
  return constraint;
}

/** What `readCondition` was given. */
export function asGiven(constraint: Constraint): Condition {
  return booleans.get(constraint) ?? constraint;
}
