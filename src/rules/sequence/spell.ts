/** Conditions and expressions as terms of the `Formula` `f`. What is constant stays plain code. */
import { allOf, attributeOf, conjunctsOf } from "../../analysis/build.js";
import { fromLinear, linearise, partition } from "../../analysis/linear.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { isPlainVariable, isVariable } from "../../analysis/terms.js";
import { unfoldAggregate } from "../../analysis/unfold.js";
import type * as ir from "../../check/definition.js";
import { fit } from "../../code/derive.js";
import type { Scope } from "../../code/scope.js";
import { relationOf, setOf, stored } from "../../code/tables.js";
import { expr, objectOf, type Expr } from "../../tree/index.js";
import { eachTerm } from "./loops.js";

const OPERATIONS: Partial<Record<ir.BinaryOperator, string>> = {
  div: "quotient",
  mod: "modulo",
  rem: "remainder",
};

export class Speller {
  /** `ruleOf` gives the function that spells a definition which is called. */
  constructor(private readonly ruleOf: (callee: ir.Definition) => Expr) {}

  /** A term that is 1 if the normal condition holds, else 0. */
  condition(scope: Scope, source: ir.Condition): Expr {
    const condition = scope.resolve(source);
    if (condition.kind === "truth") return expr`${Number(condition.value)}`;
    if (!isVariable(condition)) return expr`Number(${scope.test(condition)})`;
    switch (condition.kind) {
      case "compare":
        return this.comparison(scope, condition);
      case "member":
        return expr`f.among(${this.value(scope, condition.element)}, ${setOf(scope, condition.set)}.values)`;
      case "not":
        return expr`f.not(${this.condition(scope, condition.operand)})`;
      case "and":
      case "or":
        return this.junction(scope, condition);
      case "iff":
        return expr`f.iff(${this.condition(scope, condition.left)}, ${this.condition(scope, condition.right)})`;
      case "forall":
      case "exists":
        return this.quantifier(scope, condition);
      case "forallElements": {
        const element = scope.identifier(condition.name);
        const body = this.condition(
          scope.bind(condition.name, { kind: "number", code: element }),
          condition.body,
        );
        return expr`f.all(Array.from(${setOf(scope, condition.set)}.values, (${element}) => ${body}))`;
      }
      case "call": {
        const { callee } = condition;
        const actual = callee.arguments.map(
          ({ name, type }, i) => [name, fit(scope, condition.arguments[i], type)] as const,
        );
        return expr`${this.ruleOf(callee)}(${objectOf(actual)}, f, store)`;
      }
      default:
        throw new TypeError(`${condition.kind} on variables is not normal`);
    }
  }

  value(scope: Scope, source: ir.Expression): Expr {
    const [{ terms }, constant] = partition(linearise(scope.resolve(source)), isVariable);
    const offset = scope.value(fromLinear(constant));
    if (terms.length === 0) return offset;
    const hasOffset = constant.terms.length > 0 || constant.constant !== 0;
    const parts = [
      ...terms.map(({ atom }) => this.atom(scope, atom)),
      ...(hasOffset ? [offset] : []),
    ];
    const factors = [...terms.map(({ factor }) => factor), ...(hasOffset ? [1] : [])];
    if (factors.some((factor) => factor !== 1)) return expr`f.sum([${parts}], [${factors}])`;
    return parts.length === 1 ? parts[0] : expr`f.sum([${parts}])`;
  }

  private comparison(scope: Scope, { operator, left, right }: ir.Compare): Expr {
    const [a, b] = [this.value(scope, left), this.value(scope, right)];
    if (typeof operator !== "string")
      return expr`f.related(${relationOf(scope, operator)}, ${a}, ${b})`;
    if (operator === "<=") return expr`f.atMost(${a}, ${b})`;
    if (operator === "=" || operator === "!=")
      return expr`f.${operator === "=" ? "equal" : "differ"}(${a}, ${b})`;
    throw new TypeError(`${operator} is not normal`);
  }

  /** The constant operands come first, and may spare the making of the others. */
  private junction(scope: Scope, { kind, operands }: ir.Condition & { kind: "and" | "or" }): Expr {
    const open = operands.filter(isVariable).map((operand) => this.condition(scope, operand));
    const rest = open.length === 1 ? open[0] : expr`f.${kind === "and" ? "all" : "any"}([${open}])`;
    const constants = operands.filter((operand) => !isVariable(operand));
    if (constants.length === 0) return rest;
    const test = scope.test({ kind, operands: constants });
    return kind === "and" ? expr`${test} ? ${rest} : 0` : expr`${test} ? 1 : ${rest}`;
  }

  private quantifier(scope: Scope, quantifier: ir.Condition & { kind: "forall" | "exists" }): Expr {
    const binders: ir.Binder[] = [];
    let body: ir.Condition = quantifier;
    for (; "binder" in body && body.kind === quantifier.kind; body = body.body)
      binders.push(body.binder);
    const turn = quantifier.kind === "exists" ? (it: ir.Condition) => it : negate;
    const each = eachTerm(scope, { binders }, conjunctsOf(turn(body)), (inner, rest) =>
      this.condition(inner, turn(allOf(rest))),
    );
    return expr`f.${quantifier.kind === "exists" ? "any" : "all"}(${each})`;
  }

  private atom(scope: Scope, atom: ir.Expression): Expr {
    if (isPlainVariable(atom)) return expr`f.of(${stored(scope, atom)})`;
    switch (atom.kind) {
      case "attribute": {
        const { collection, index } = atom.item as ir.Item & { kind: "indexed" };
        const row = { name: scope.freshName("row"), collection };
        const entries = eachTerm(scope, { binders: [row] }, [], (inner) =>
          this.value(inner, attributeOf(row, atom.name)),
        );
        return expr`f.entry(${this.value(scope, index)}, ${entries})`;
      }
      case "unary":
        return expr`f.${atom.operator}(${this.value(scope, atom.operand)})`;
      case "binary": {
        const operands = [atom.left, atom.right].map((operand) => this.value(scope, operand));
        const operation = OPERATIONS[atom.operator];
        if (operation) return expr`f.${operation}(${operands})`;
        return expr`f.${atom.operator === "*" ? "prod" : atom.operator}([${operands}])`;
      }
      case "conditional": {
        const condition = normalise(atom.condition);
        const [then, otherwise] = [atom.whenTrue, atom.whenFalse].map((it) =>
          this.value(scope, it),
        );
        if (!isVariable(condition)) return expr`${scope.test(condition)} ? ${then} : ${otherwise}`;
        return expr`f.choose(${this.condition(scope, condition)}, ${then}, ${otherwise})`;
      }
      case "aggregate": {
        const lists = unfoldAggregate(atom).map((part) =>
          eachTerm(scope, part, [], (inner) => this.value(inner, part.value)),
        );
        const list =
          lists.length === 1
            ? lists[0]
            : expr`[${lists.map((operand): Expr => ({ kind: "unary", operator: "...", operand }))}]`;
        return expr`f.${atom.operator}(${list})`;
      }
      case "parameter":
        return scope.measure(atom.parameter);
      default:
        throw new TypeError(`${atom.kind} is no integer variable`);
    }
  }
}
