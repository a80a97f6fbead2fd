/** Calls to other constraints. */
import type { Call } from "../check/definition.js";
import { keyOf } from "../analysis/terms.js";
import { expr, objectOf, stmts, type Expr } from "../tree/index.js";
import { fit } from "./derive.js";
import type { Scope } from "./scope.js";
import { countOf } from "./tables.js";

function argumentsOf(scope: Scope, call: Call): Expr {
  return objectOf(
    call.callee.arguments.map(({ name, type }, i) => [name, fit(scope, call.arguments[i], type)]),
  );
}

function calleeOf(scope: Scope, { callee, omits }: Call): Expr {
  const implementation = scope.unit.module.callee(callee);
  return omits ? expr`hiding(${implementation})` : implementation;
}

function freshCheck(scope: Scope, call: Call): Expr {
  return expr`${calleeOf(scope, call)}.check(store, ${argumentsOf(scope, call)})`;
}

/** A `Status`, from a check that is built for the question. */
export function probeCall(scope: Scope, call: Call): Expr {
  return expr`probe(store, () => ${freshCheck(scope, call)}.status())`;
}

/** A boolean: posts the callee's own propagators. It must run once in a branch, not at each wake-up. */
export function postCall(scope: Scope, call: Call): Expr {
  const callee = calleeOf(scope, call);
  return expr`postCall(store, ${callee}, ${argumentsOf(scope, call)}, ${scope.unit.full})`;
}

/** A number that tells apart the places where the call is made, if they can be numbered. */
function placeOf(scope: Scope, call: Call): Expr | undefined {
  let place: Expr | undefined;
  const nest = (digit: Expr, radix: Expr): Expr =>
    place ? expr`${digit} + ${radix} * (${place})` : digit;
  for (const [, binding] of scope.needs(call).reverse()) {
    if (binding.kind === "number" || binding.kind === "table") return undefined;
    const count = countOf(scope, binding.collection);
    if (binding.kind === "window") place = nest(binding.size, expr`${count} + 1`);
    place = nest(binding.kind === "item" ? binding.index : binding.first, count);
  }
  return place ?? expr`0`;
}

/** A `Check` that is kept from one wake-up to the next, and that posts the callee when enforced. */
function keptCheck(outer: Scope, call: Call): Expr | undefined {
  if (placeOf(outer, call) === undefined) return undefined;
  return outer.helper(call, { hint: `call ${call.callee.name}`, returns: "Check" }, (scope) => {
    const { unit } = scope;
    const site = expr`new CallSite(store, ${calleeOf(scope, call)}, ${unit.full})`;
    const calls = unit.constant(`${call.callee.name} calls`, site, keyOf(call));
    return stmts`const place = ${placeOf(scope, call)};
      return ${calls}.find(place) ?? ${calls}.add(place, () => (${argumentsOf(scope, call)}));`;
  });
}

export function callStatus(scope: Scope, call: Call): Expr {
  const kept = keptCheck(scope, call);
  return kept ? expr`${kept}.status()` : probeCall(scope, call);
}

export function decideCall(scope: Scope, call: Call, action: "enforce" | "refute"): Expr {
  return expr`${keptCheck(scope, call) ?? freshCheck(scope, call)}.${action}()`;
}
