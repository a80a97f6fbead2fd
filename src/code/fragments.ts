/** Joins the compilers of each kind of term, which reach one another through a scope. */
import { because } from "./because.js";
import { bounds, narrow } from "./bounds.js";
import { enforce, status } from "./conditions.js";
import { derive } from "./derive.js";
import { test, value } from "./ground.js";
import { Scope, type Fragments } from "./scope.js";
import type { Unit } from "./unit.js";

const FRAGMENTS: Fragments = { value, test, bounds, narrow, status, enforce, because, derive };

/** The scope at the top of a function. */
export function scopeOf(unit: Unit): Scope {
  return new Scope(unit, FRAGMENTS);
}
