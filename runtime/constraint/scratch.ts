import type { Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { DepthFirst } from "../search/depth-first.js";
import type { Place } from "./place.js";
import { Space, type Bindable, type Declared } from "./scope.js";

/** A space that makes its own copy of each variable when a constraint first mentions it. */
export function scratchSpace(copy: (x: Declared, store: Store, place: Place) => Var): Space {
  const copies = new Map<Declared, Var>();
  const space: Space = new Space((x, place) => {
    if (!copies.has(x)) copies.set(x, copy(x, space.store, place));
    return copies.get(x)!;
  });
  return space;
}

/** Tells whether the hidden variables can be given values, once all others are fixed. */
export function completer(space: Space): () => boolean {
  if (space.hidden.length === 0) return () => space.store.propagate();
  const search = new DepthFirst(space.store, { stages: [[], [], ...space.hidden] });
  return () => search.succeeds();
}

const MOST_COPIED_VALUES = 65536;

function copyDomain(x: Var, from: Store, to: Store): Var {
  const isRange = from.size(x) === from.max(x) - from.min(x) + 1;
  if (isRange || from.size(x) > MOST_COPIED_VALUES) return to.variable(from.min(x), from.max(x));
  return to.variableOf(from.values(x));
}

/** Decides a constraint on ground tuples, in a store of its own. */
export class GroundTest {
  /** The distinct variables that the constraint mentions, in the outer store. */
  readonly variables: Var[] = [];
  private readonly copies: Var[] = [];
  private readonly space: Space;
  private readonly completes: () => boolean;

  constructor(outer: Space, constraint: Bindable) {
    this.space = scratchSpace((x, store, place) => {
      const original = outer.resolve(x, place);
      const copy = copyDomain(original, outer.store, store);
      this.variables.push(original);
      this.copies.push(copy);
      return copy;
    });
    this.space.post(constraint, false);
    this.completes = completer(this.space);
  }

  holds(tuple: Int32Array): boolean {
    const { copies, space } = this;
    if (!space.propagate()) return false;
    space.store.push();
    let holds = true;
    for (let i = 0; holds && i < copies.length; i++) holds = space.store.fix(copies[i], tuple[i]);
    holds &&= this.completes();
    space.store.pop();
    return holds;
  }
}
