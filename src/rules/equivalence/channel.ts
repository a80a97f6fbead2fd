/**
 * The propagator that ties each item's variables to the variable of its key. It tries every tuple
 * of values, which is domain consistent, or reasons on bounds while they are too many.
 */
import { allOf, anyOf, compare } from "../../analysis/build.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { contains } from "../../analysis/terms.js";
import type { Condition, Expression, Reference } from "../../check/definition.js";
import { variableOf } from "../../code/bounds.js";
import { citeDomains, orDomains, reasonOf } from "../../code/proof.js";
import type { Scope } from "../../code/scope.js";
import { countOf, eachItem } from "../../code/tables.js";
import {
  and,
  eachChange,
  eachValue,
  expr,
  isTrue,
  lines,
  must,
  name,
  not,
  product,
  repeat,
  stmts,
} from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import { watch } from "../../code/watch.js";

import { isGuarded, variablesOfKey, type Key } from "./relation.js";

const KEY: Reference = { kind: "local", name: "own key'", type: { kind: "dvar" } };
const NO_KEY: Reference = { kind: "local", name: "no key'", type: { kind: "int" } };

function tieOf(key: Key): Condition {
  const equals = (other: Expression): Condition => normalise(compare(KEY, "=", other), () => true);
  if (key.block) return key.block.test;
  if (!isGuarded(key)) return equals(key.parts[0]);
  const [own, none] = [equals(key.parts[0]), equals(NO_KEY)];
  const tie = anyOf([allOf([key.guard, own]), allOf([negate(key.guard), none])]);
  // A branch with a call cannot be tried, so the union needs a disjunction without it.
  return contains(key.guard, "call") ? allOf([anyOf([own, none]), tie]) : tie;
}

/** The key, or `absent`, in a scope that gives each variable a value. */
function groundKey(scope: Scope, { parts, block, guard }: Key, absent = expr`END`): Expr {
  const own = block
    ? scope.helper(
        { kind: "exists", binder: block.binder, body: scope.resolve(block.test) },
        { hint: "only block", returns: "number", numbers: { absent } },
        (inner) => {
          const passes = (at: Scope, index: Expr): Stmts =>
            stmts`if (!${at.test(scope.resolve(block.test))}) continue;
              if (found !== absent) return absent;
              found = ${index};`;
          return stmts`
            let found = absent;
            ${eachItem(inner, block.binder, passes)}
            return found;`;
        },
      )
    : scope.value(parts[0]);
  const present = scope.test(guard);
  return isTrue(present) ? own : expr`${present} ? ${own} : ${absent}`;
}

function tryTuples(scope: Scope, key: Key, variables: readonly Expression[], absent?: Expr): Stmts {
  const supports = (hint: string): Expr =>
    scope.unit.constant("supports", expr`new Supports(store)`, hint);
  const slots = variables.map((_, k) => ({
    x: `x${k + 1}`,
    v: name(`v${k + 1}`),
    of: supports(`${k}`),
  }));
  const keys = supports("key");
  const ground = variables.reduce((inner, x, k) => inner.assuming(x, slots[k].v), scope);
  const own = stmts`const own = ${groundKey(ground, key, absent)};`;
  if (slots.length === 0)
    return stmts`${own}
      return store.fix(key, own);`;
  const [{ x, v }] = slots;
  const tracked = slots.length > 1 ? slots : [];
  const marks = stmts`
    ${keys}.add(own);
    ${tracked.map((it) => stmts`${it.of}.add(${it.v});`)}`;
  const step =
    slots.length > 1
      ? stmts`${own}
        if (!store.has(key, own)) continue;
        ${marks}`
      : stmts`${own}
        if (store.has(key, own)) ${marks}
        else if (!store.remove(${x}, ${v})) return false;`;
  return stmts`
    ${keys}.begin(key);
    ${tracked.map((it) => stmts`${it.of}.begin(${it.x});`)}
    ${slots.reduceRight((body, it) => eachValue(it.v, it.x, body), step)}
    return ${and(expr`${keys}.keep()`, ...tracked.map((it) => expr`${it.of}.keep()`))};`;
}

/** Statements. Tuples are `dear` where items share variables, so that one change touches many. */
export function linkKeys(
  outer: Scope,
  key: Key,
  { vars, absent }: { vars: Expr; absent?: Expr },
  dear: boolean,
): Stmts {
  const [link, self, reason] = ["link", "linker", "link reason"].map((hint) =>
    outer.unit.temporary(hint),
  );
  // Only the union keeps a key that may be absent within what its item allows.
  const scope = outer
    .alwaysUniting()
    .at(key.binder, "i")
    .bind(KEY.name, { kind: "number", code: expr`${vars}[i]` })
    .bind(NO_KEY.name, { kind: "number", code: absent ?? expr`END` });
  const tie = tieOf(key);
  const variables = variablesOfKey(key);
  const byBounds = (): Stmts =>
    stmts`return ${key.block ? true : scope.withinEnumeration().enforce(tie)};`;
  let body: Stmts;
  if (!variables || (dear && variables.length > 1 && !key.block)) {
    body = stmts`return ${(variables ? scope.withinEnumeration() : scope).enforce(tie)};`;
  } else {
    const tuples = product(variables.map((_, k) => expr`store.size(${`x${k + 1}`})`));
    const cheapOnly = variables.length > 1 && !key.block && not(outer.unit.full);
    body = stmts`
      const key = ${vars}[i];
      ${variables.map((x, k) => stmts`const ${`x${k + 1}`} = ${variableOf(scope, x)};`)}
      ${variables.length > 0 && stmts`if (${cheapOnly} || ${tuples} > MOST_VALUES_TRIED) ${byBounds()}`}
      ${tryTuples(scope, key, variables, absent)}`;
  }
  const proof = key.block
    ? and(...[KEY, ...(variables ?? [])].map((x) => citeDomains(scope, x)))
    : orDomains(scope, scope.because(negate(tie)), tie);
  const watched = key.block
    ? [KEY, ...(variables ?? [])].map((x) => watch(scope, x, self, { tag: "i" }))
    : [watch(scope, tie, self, { tag: "i" })];
  return stmts`
    const ${link} = (i: number): boolean => {
      ${body}
    };
    const ${reason} = ${reasonOf(scope, proof, "i")};
    const ${self} = store.explained(CHEAP, ${reason}, () => {
      ${eachChange("i", must(expr`store.because(${reason}, i) && ${link}(i)`))}
      return true;
    });
    ${repeat("i", countOf(outer, key.binder.collection), lines(watched, must(expr`${link}(i)`)))}`;
}
