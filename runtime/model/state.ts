import type { Constraint, Strength } from "../constraint/constraint.js";
import { postExhaustive } from "../constraint/exhaustive.js";
import type { Place } from "../constraint/place.js";
import { Scope, Space, type Declared } from "../constraint/scope.js";
import { StateError } from "../errors.js";
import type { Var } from "../kernel/constants.js";
import { IntVar } from "./int-var.js";
import type { SetVar } from "./set-var.js";

export interface Posted {
  readonly constraint: Constraint;
  readonly strength: Strength;
  /** The name given when it was posted. */
  readonly name?: string;
}

interface OpenSearch {
  /** Ends it, if it is one that may be left unfinished. */
  displace(): void;
}

function postTo(space: Space, { constraint, strength }: Posted): void {
  if (strength === "exhaustive") postExhaustive(space, constraint);
  else space.post(constraint, strength === "full");
}

/** What a model has been told, and the space that follows from it. */
export class State {
  readonly variables: IntVar[] = [];
  readonly posted: Posted[] = [];
  space = this.emptySpace();
  /** The search that is open. */
  run: OpenSearch | undefined;
  readonly sets: SetVar[] = [];

  resolve(x: Declared, place: Place): Var {
    return x instanceof IntVar && x.owner === this
      ? x.offset
      : place.fail(`${x} belongs to another model`);
  }

  addVariable(min: number, max: number, listed?: Int32Array, name?: string): IntVar {
    this.requireIdle("make a variable");
    const x = new IntVar(this, this.variables.length, min, max, listed, name);
    x.offset = x.declareIn(this.space.store);
    this.variables.push(x);
    return x;
  }

  addSet(set: SetVar): void {
    this.declareSet(set);
    this.sets.push(set);
  }

  /** All of them or, if one throws, none. */
  post(all: readonly Posted[]): void {
    this.requireIdle(`post ${all.at(0)?.constraint.name ?? "anything"}`);
    this.guard(() => all.forEach((posted) => postTo(this.space, posted)));
    for (const posted of all) this.posted.push(posted);
  }

  propagate(mustStop?: () => boolean): boolean {
    return this.run ? !this.space.failed : this.guard(() => this.space.propagate(mustStop));
  }

  requireIdle(action: string): void {
    if (!this.run) return;
    throw new StateError(`cannot ${action} during a search: finish it, or leave its loop, first`);
  }

  /**
   * Nothing is trailed at the root, so after an error the space is built anew from what the model
   * had accepted. That keeps the cost away from the calls that succeed.
   */
  rebuild(): void {
    this.run = undefined;
    this.space = this.emptySpace();
    for (const x of this.variables) x.offset = x.declareIn(this.space.store);
    for (const set of this.sets) this.declareSet(set);
    for (const posted of this.posted) postTo(this.space, posted);
  }

  private guard<Result>(change: () => Result): Result {
    try {
      return change();
    } catch (error) {
      this.rebuild();
      throw error;
    }
  }

  private declareSet(set: SetVar): void {
    set.domainIn(new Scope(this.space, "setVar", false));
  }

  private emptySpace(): Space {
    return new Space((x, place) => this.resolve(x, place));
  }
}
