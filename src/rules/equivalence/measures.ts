/**
 * What the graph parameters of an equivalence come down to: a few measures of how many items have
 * each key. A measure is a variable, which the properties constrain as they would any other, and
 * which the run-time filters tie to the keys from the side, or sides, that the properties need.
 */
import { allOf } from "../../analysis/build.js";
import { differenceOf, fromLinear, partition, scale } from "../../analysis/linear.js";
import { isPlainVariable, isVariable, mentions, sameTerm } from "../../analysis/terms.js";
import type { Condition, Expression, Reference } from "../../check/definition.js";
import { force } from "../../code/force.js";
import type { Scope } from "../../code/scope.js";
import { stored } from "../../code/tables.js";
import { expr, lines, stmts, type Expr, type Stmts } from "../../tree/index.js";
import type { Algorithm } from "../rule.js";
import { FILTERS, type Filter, type MeasureName, type Side } from "./filters.js";
import { keysOf, type Column } from "./key-code.js";

export function measure(name: MeasureName): Reference {
  return { kind: "local", name: `${name}'`, type: { kind: "dvar" } };
}

/** The sides from which a condition bounds a variable. */
function sidesOf(condition: Condition, x: Reference): Side[] {
  if (!mentions(condition, x.name)) return [];
  if (condition.kind === "and" || condition.kind === "or") {
    return condition.operands.flatMap((operand) => sidesOf(operand, x));
  }
  if (condition.kind === "compare" && condition.operator === "<=") {
    const own = differenceOf(condition).terms.filter(({ atom }) => mentions(atom, x.name));
    if (own.length === 1 && sameTerm(own[0].atom, x)) return [own[0].factor > 0 ? "most" : "least"];
  }
  return ["most", "least"];
}

/** The variable that the only condition on `x` compares it with, if that can stand in for it. */
export function standIn(conditions: readonly Condition[], x: Reference): Reference | undefined {
  const [only, ...others] = conditions.filter((condition) => mentions(condition, x.name));
  if (only?.kind !== "compare" || others.length > 0) return undefined;
  const [own, rest] = partition(differenceOf(only), (atom) => mentions(atom, x.name));
  const [{ factor, atom }] = own.terms;
  if (own.terms.length > 1 || Math.abs(factor) !== 1 || !sameTerm(atom, x)) return undefined;
  const limit: Expression = fromLinear(scale(rest, -factor));
  const isOrder = only.operator === "=" || only.operator === "<=";
  return isOrder && isPlainVariable(limit) && limit.kind !== "local" ? limit : undefined;
}

/** The filters that some conditions on measures call for. */
export class Measures {
  readonly filters: readonly Filter[];

  constructor(private readonly conditions: readonly Condition[]) {
    const sides = (name: MeasureName): Side[] => sidesOf(allOf(conditions), measure(name));
    this.filters = FILTERS.filter(({ measures, side }) =>
      measures.some((name) => (side ? sides(name).includes(side) : sides(name).length > 0)),
    );
  }

  get algorithms(): Algorithm[] {
    return this.filters.flatMap((filter) => filter.algorithms);
  }

  /** One filter that is domain consistent, under bounds by sums of arguments that each occur once. */
  get isDomainConsistent(): boolean {
    if (this.filters.length !== 1 || !this.filters[0].isExact) return false;
    const x = measure(this.filters[0].measures[0]);
    const others = this.conditions.map((condition) =>
      condition.kind === "compare" && condition.operator === "<="
        ? differenceOf(condition).terms.filter(({ atom }) => isVariable(atom) && !sameTerm(atom, x))
        : undefined,
    );
    const limits = others.flatMap((terms) => terms ?? [undefined]);
    return limits.length <= 1 && limits.every((term) => term?.atom.kind === "argument");
  }

  /** Statements. */
  post(outer: Scope, columns: readonly Column[], giveUp: () => Expr): Stmts {
    const { unit } = outer;
    let scope = outer;
    let left = this.conditions;
    const variables = new Map<MeasureName, Expr>();
    const declarations = this.filters.flatMap(({ measures, side }) =>
      measures.map((name) => {
        if (variables.has(name)) return [];
        const x = measure(name);
        const limit = standIn(this.conditions, x);
        const isEqual = sidesOf(allOf(this.conditions), x).length > 1;
        if (limit && (side || isEqual)) {
          left = left.filter((condition) => !mentions(condition, x.name));
          variables.set(name, stored(outer, limit));
          return [];
        }
        const code = unit.temporary(name);
        variables.set(name, code);
        scope = scope.bind(x.name, { kind: "number", code });
        const count = expr`${columns[name === "sinks" ? 1 : 0].vars}.length`;
        if (name !== "pairs") return stmts`const ${code} = store.variable(0, ${count});`;
        return stmts`const mostPairs = Math.max(0, (${count} * (${count} - 1)) / 2);
          if (mostPairs > MAXINT) return ${giveUp()};
          const ${code} = store.variable(0, mostPairs);`;
      }),
    );
    const keys = columns.map(() => unit.temporary("keys"));
    const postFilter = ({ type, measures, side, isGraded, isExact }: Filter): Stmts => {
      const [filter, self] = [type, `${type} propagator`].map((hint) => unit.temporary(hint));
      const limits = measures.map((name) => variables.get(name));
      const passed = ["store", ...keys, ...limits, ...(isGraded ? [unit.full] : [])];
      const idempotent = isExact ? (isGraded ? unit.full : true) : undefined;
      const events = { most: "ON_MAX", least: "ON_MIN", both: "ON_BOUNDS" }[side ?? "both"];
      return stmts`
        const ${filter} = new ${type}(${passed});
        const ${self} = postRefuting(store, ${filter}, ${idempotent});
        ${columns.map(({ vars }) => stmts`store.watchAll(${self}, ${vars}, ON_DOMAIN);`)}
        ${limits.map((limit) => stmts`store.watch(${self}, ${limit}, ${events});`)}`;
    };
    return lines(
      declarations,
      left.map((condition) => force(scope, condition)),
      columns.map((column, i) => stmts`const ${keys[i]} = ${keysOf(column)};`),
      this.filters.map(postFilter),
    );
  }
}
