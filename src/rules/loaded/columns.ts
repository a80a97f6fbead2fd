/** Code that gathers, for each item that counts, the variables that the load algorithms work on. */
import { allOf, bound, compare, integer } from "../../analysis/build.js";
import { separate } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Condition, Expression, Reference } from "../../check/definition.js";
import { bounds } from "../../code/bounds.js";
import { enforce, refute, status } from "../../code/conditions.js";
import { variableFor } from "../../code/derive.js";
import { test, value } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf, relationOf } from "../../code/tables.js";
import { and, identifiersIn, lines, objectOf, quote, type Code } from "../../code/text.js";
import { watch } from "../../code/watch.js";
import type { SetSum } from "./sums.js";
import type { Timing } from "./timing.js";

/** A `Relation`. */
export function relationFor(scope: Scope, relation: SetSum["relation"]): Code {
  if (typeof relation !== "string") return relationOf(scope, relation);
  return scope.unit.constant("relation", `Relation.of(${quote(relation)})`);
}

/** A boolean: whether a variable can hold every value of the expression. */
export function fitsVariable(outer: Scope, expression: Expression): Code {
  const small = expression.kind === "integer" && Math.abs(expression.value) < 2 ** 30;
  if (small || terms.isReference(expression)) return "true";
  return outer.helper(expression, { hint: "is in range", returns: "boolean" }, (scope) => {
    const { setup, min, max } = bounds(scope, expression);
    return lines(setup, `return ${min} >= MININT && ${max} <= MAXINT;`);
  });
}

/** A `Var` that equals the height where the filter holds, and else 0. */
function shareFor(outer: Scope, height: Expression, filter: Condition): Code {
  if (filter.kind === "truth" && filter.value) return variableFor(outer, height);
  if (!terms.isVariable(filter)) {
    return `(${test(outer, filter)} ? ${variableFor(outer, height)} : store.constant(0))`;
  }
  const whole: Condition = { kind: "and", operands: [filter, compare(height, "=", integer(0))] };
  return outer.helper(whole, { hint: "share for", returns: "Var" }, (scope) => {
    const share: Reference = { kind: "local", name: "share'", type: { kind: "dvar" } };
    const inner = scope.bind(share.name, { kind: "number", code: "x" });
    const equal = normalise(compare(share, "=", height), () => true);
    const { setup, min, max } = bounds(scope, height);
    return lines(
      setup,
      `const x = store.variable(Math.min(${min}, 0), Math.max(${max}, 0));
      const self = store.propagator(CHEAP, () => {
        const passes = ${status(scope, filter)};
        if (passes === HOLDS) return ${enforce(inner, equal)};
        if (passes === FAILS) return store.fix(x, 0);
        if (!store.has(x, 0)) return ${enforce(scope, filter)} && ${enforce(inner, equal)};
        return ${status(inner, equal)} !== FAILS || (store.fix(x, 0) && ${refute(scope, filter)});
      });`,
      watch(inner, { kind: "and", operands: [filter, equal] }, "self"),
      "return x;",
    );
  });
}

/** Columns over the items that pass the constant guards. Variable guards make an item optional. */
export class Columns {
  private readonly index: Code;
  private readonly inner: Scope;
  private readonly constantGuard: Condition;
  private readonly variableGuard: Condition;

  constructor(
    private readonly scope: Scope,
    private readonly item: Binder,
    guards: readonly Condition[],
  ) {
    this.index = scope.identifier(item.name);
    this.inner = scope.at(item, this.index);
    this.constantGuard = allOf(guards.filter((guard) => !terms.isVariable(guard)));
    this.variableGuard = allOf(guards.filter(terms.isVariable));
  }

  /** A boolean: whether variables can hold these expressions of every item. */
  fit(...expressions: readonly (Expression | undefined)[]): Code {
    const fits = and(...expressions.map((e) => (e ? fitsVariable(this.inner, e) : "true")));
    return fits === "true" ? fits : `${this.positions()}.every(${this.ofItem(fits)})`;
  }

  /** An `Int32Array` of `Var`. */
  variables(expression: Expression, filter: Condition = allOf([])): Code {
    const whole = [this.constantGuard, filter].every((c) => c.kind === "truth" && c.value);
    const own =
      expression.kind === "attribute" && terms.sameTerm(expression.item, bound(this.item.name));
    if (whole && own && terms.isPlainVariable(expression)) {
      return columnOf(this.scope, this.item, expression);
    }
    return `${this.positions()}.map(${this.ofItem(shareFor(this.inner, expression, filter))})`;
  }

  /** A `TaskVariables`. */
  tasks({ start, length, end }: Timing): Code {
    const times = Object.entries({ start, length, end }).flatMap(([name, time]) =>
      time ? [[name, this.variables(time)] as const] : [],
    );
    return objectOf(
      terms.isVariable(this.variableGuard) ? [...times, ["only", this.selector()]] : times,
    );
  }

  private selector(): Code {
    const guard = this.variableGuard;
    const isEquation = guard.kind === "compare" && guard.operator === "=";
    const sides = isEquation ? separate(guard, this.item.name, "") : undefined;
    const direct = sides && terms.isPlainVariable(sides.first) && !terms.isVariable(sides.second);
    return objectOf([
      ["variables", direct ? this.variables(sides.first) : this.variables(integer(1), guard)],
      ["value", direct ? value(this.scope, sides.second) : "1"],
    ]);
  }

  private positions(): Code {
    const all = `new Int32Array(${countOf(this.scope, this.item.collection)}).map((_, i) => i)`;
    const counts = test(this.inner, this.constantGuard);
    const code = counts === "true" ? all : `${all}.filter(${this.ofItem(counts)})`;
    return this.scope.unit.constant("positions", code);
  }

  private ofItem(code: Code): Code {
    return `(${identifiersIn(code).includes(this.index) ? this.index : ""}) => ${code}`;
  }
}
