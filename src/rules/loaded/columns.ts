/** Code that gathers, for each item that counts, the variables that the load algorithms work on. */
import { allOf, bound, compare, FALSE, integer, TRUE } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { separate } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Condition, Expression } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf, relationOf } from "../../code/tables.js";
import { and, expr, isTrue, literal, objectOf, stmts, type Expr } from "../../tree/index.js";
import type { SetSum } from "./sums.js";
import type { Timing } from "./timing.js";

/** A `Relation`. */
export function relationFor(scope: Scope, relation: SetSum["relation"]): Expr {
  if (typeof relation !== "string") return relationOf(scope, relation);
  return scope.unit.constant("relation", expr`Relation.of(${literal(relation)})`);
}

/** A boolean: whether a variable can hold every value of the expression. */
export function fitsVariable(outer: Scope, expression: Expression): Expr {
  const small = expression.kind === "integer" && Math.abs(expression.value) < 2 ** 30;
  if (small || terms.isReference(expression)) return expr`true`;
  return outer.helper(expression, { hint: "is in range", returns: "boolean" }, (scope) => {
    const { setup, min, max } = scope.bounds(expression);
    return stmts`
      ${setup}
      return ${min} >= MININT && ${max} <= MAXINT;`;
  });
}

/** A `Var` that equals the height where the filter holds, and else 0. */
function shareFor(outer: Scope, height: Expression, filter: Condition): Expr {
  if (filter.kind === "truth" && filter.value) return variableFor(outer, height);
  if (!terms.isVariable(filter)) {
    return expr`${outer.test(filter)} ? ${variableFor(outer, height)} : store.constant(0)`;
  }
  const whenFalse = integer(0);
  return variableFor(outer, {
    kind: "conditional",
    condition: filter,
    whenTrue: height,
    whenFalse,
  });
}

/** Columns over the items that pass the constant guards. Variable guards make an item optional. */
export class Columns {
  private readonly index: Expr;
  private readonly inner: Scope;
  private readonly constantGuard: Condition;
  private readonly variableGuard: Condition;

  constructor(
    private readonly scope: Scope,
    private readonly item: Binder,
    guards: readonly Condition[],
    /** With them, any test of a 0/1 variable selects by that variable itself. */
    private readonly facts?: Facts,
  ) {
    this.index = scope.identifier(item.name);
    this.inner = scope.at(item, this.index);
    this.constantGuard = allOf(guards.filter((guard) => !terms.isVariable(guard)));
    this.variableGuard = allOf(guards.filter(terms.isVariable));
  }

  /** A boolean: whether variables can hold these expressions of every item. */
  fit(...expressions: readonly (Expression | undefined)[]): Expr {
    const fits = and(...expressions.map((e) => (e ? fitsVariable(this.inner, e) : expr`true`)));
    return isTrue(fits) ? fits : expr`${this.positions()}.every(${this.ofItem(fits)})`;
  }

  /** An `Int32Array` of `Var`. */
  variables(expression: Expression, filter: Condition = allOf([])): Expr {
    const whole = [this.constantGuard, filter].every((c) => c.kind === "truth" && c.value);
    const own =
      expression.kind === "attribute" && terms.sameTerm(expression.item, bound(this.item.name));
    if (whole && own && terms.isPlainVariable(expression)) {
      return columnOf(this.scope, this.item, expression);
    }
    return expr`${this.positions()}.map(${this.ofItem(shareFor(this.inner, expression, filter))})`;
  }

  /** A `TaskVariables`. */
  tasks({ start, length, end }: Timing): Expr {
    const times = Object.entries({ start, length, end }).flatMap(([name, time]) =>
      time ? [[name, this.variables(time)] as const] : [],
    );
    return objectOf(
      terms.isVariable(this.variableGuard) ? [...times, ["only", this.selector()]] : times,
    );
  }

  /** The variable guard, as an equation if it tests a variable that has only the values 0 and 1. */
  private plainGuard(): Condition {
    const { variableGuard: guard, facts, item } = this;
    const [x, ...others] = terms.scalarVariables(guard) ?? [];
    if (!x || others.length > 0 || !facts?.provesRange(item, x, integer(0), integer(1)))
      return guard;
    const meeting = [0, 1].map((value) => normalise(terms.replaceTerm(guard, x, integer(value))));
    const value = meeting.findIndex((it) => terms.sameTerm(it, TRUE));
    return value >= 0 && terms.sameTerm(meeting[1 - value], FALSE)
      ? compare(x, "=", integer(value))
      : guard;
  }

  private selector(): Expr {
    const guard = this.plainGuard();
    const isEquation = guard.kind === "compare" && guard.operator === "=";
    const sides = isEquation ? separate(guard, this.item.name, "") : undefined;
    const direct = sides && terms.isPlainVariable(sides.first) && !terms.isVariable(sides.second);
    return objectOf([
      ["variables", direct ? this.variables(sides.first) : this.variables(integer(1), guard)],
      ["value", direct ? this.scope.value(sides.second) : 1],
    ]);
  }

  private positions(): Expr {
    const all = expr`new Int32Array(${countOf(this.scope, this.item.collection)}).map((_, i) => i)`;
    const counts = this.inner.test(this.constantGuard);
    const code = isTrue(counts) ? all : expr`${all}.filter(${this.ofItem(counts)})`;
    return this.scope.unit.constant("positions", code);
  }

  private ofItem(code: Expr): Expr {
    return expr`(${this.index}) => ${code}`;
  }
}
