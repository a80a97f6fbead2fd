/** Terms that stand for an integer. */
import { fail } from "../syntax/diagnostic.js";
import { suggest } from "../syntax/suggest.js";
import { argumentsOf, isName, match, type Compound, type Term } from "../syntax/terms.js";
import { functions, measuredParameters } from "../syntax/vocabulary.js";
import { aggregate, aggregators, lookUpReference, size } from "./aggregates.js";
import { boundAggregate } from "./bound.js";
import { binary, conditional, integer } from "./build.js";
import type { BinaryOperator, Expression } from "./definition.js";
import { isDesignator, isPath, resolve } from "./paths.js";
import { readCondition, isDeclared, lookUp, show, type Scope } from "./scope.js";
import { comparisonNamed } from "./types.js";
import { setOf } from "./values.js";
import { extremes, asExpression } from "./integers.js";

const operators = new Map<string, BinaryOperator>([
  ["+", "+"],
  ["-", "-"],
  ["*", "*"],
  ["/", "div"],
  ["//", "div"],
  ["mod", "mod"],
  ["rem", "rem"],
  ["min", "min"],
  ["max", "max"],
]);

function failUnknownFunction(term: Compound, scope: Scope): never {
  const { functor } = term;
  const { name } = functor;
  if (name === "^") {
    const power = term.args.at(1)?.kind === "integer";
    const hint = power ? "Write a power as a product." : "Select an attribute with `.`.";
    fail(functor, "`^` is not an operator.", hint);
  }
  if (name === "div") fail(functor, "`div` is not an operator.", "`/` divides, toward zero.");
  if (comparisonNamed(name) || name.startsWith("#") || name === "in") {
    fail(
      term,
      `${show(scope, term)} is a condition, but an integer is needed.`,
      "`truth(...)` counts a condition as 1 or 0, and `#/\\` joins conditions.",
    );
  }
  if (name === ";")
    fail(
      term,
      `Expected an integer, but found ${show(scope, term)}.`,
      "`if(C, A, B)` chooses between two.",
    );
  if (name === "slice")
    fail(term, `${show(scope, term)} is a collection, but an integer is needed.`);
  if (!/^\p{L}/u.test(name)) fail(term, `Expected an integer, but found ${show(scope, term)}.`);
  if (measuredParameters.includes(name)) {
    fail(functor, `\`${name}\` measures a graph, so it stands only in a property of one.`);
  }
  const known = [
    ...functions,
    ...aggregators.keys(),
    ...(scope.parameter ? measuredParameters : []),
  ];
  return fail(functor, `Unknown function \`${name}\`.`, suggest(name, known));
}

/** A chain would be as deep as it is long. */
function balanced(operator: BinaryOperator, operands: readonly Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  const half = operands.length >> 1;
  const [left, right] = [operands.slice(0, half), operands.slice(half)];
  return binary(operator, balanced(operator, left), balanced(operator, right));
}

function truthOf(term: Term, scope: Scope): Expression {
  return conditional(readCondition(term, scope));
}

function operation(term: Compound, scope: Scope): Expression {
  const { functor, args } = term;
  const { name } = functor;
  const aggregator = aggregators.get(name);
  if (aggregator && args.length === 2 && match(args[0], "in", 2))
    return boundAggregate(aggregator, args, scope, expression);
  const variadic = args.length > 2 && (name === "min" || name === "max");
  const operator = args.length === 2 || variadic ? operators.get(name) : undefined;
  if (operator) {
    const operands = args.map((each) => expression(each, scope));
    return balanced(operator, operands);
  }
  if (aggregator) return aggregate(aggregator, term, scope);
  switch (name) {
    case "+":
      return expression(argumentsOf(term, "+(X)")[0], scope);
    case "-":
    case "abs":
    case "sign": {
      const operand = expression(argumentsOf(term, `${name}(X)`)[0], scope);
      return { kind: "unary", operator: name === "-" ? "negate" : name, operand };
    }
    case "truth":
      return truthOf(argumentsOf(term, "truth(Condition)")[0], scope);
    case "if": {
      const [test, yes, no] = argumentsOf(term, "if(Condition, Then, Else)");
      return conditional(readCondition(test, scope), expression(yes, scope), expression(no, scope));
    }
    case "count":
      return boundAggregate(
        "sum",
        argumentsOf(term, "count(Item in Collection, Condition)"),
        scope,
        truthOf,
      );
    case "size":
      return size(term, scope);
    case "card":
    case "card_set":
      return { kind: "cardinality", set: setOf(argumentsOf(term, `${name}(Set)`)[0], scope) };
    case ".":
      return lookUpReference(term, scope);
    default:
      return failUnknownFunction(term, scope);
  }
}

export function expression(term: Term, scope: Scope): Expression {
  if (term.kind === "integer") return integer(term.value);
  const extreme =
    isName(term) &&
    !isDeclared(term.name, scope) &&
    extremes.get(term.name.replace(/^M..INT$/, (name) => name.toLowerCase()));
  if (extreme) return integer(extreme);
  if (isPath(term, scope)) return asExpression(resolve(term, scope), term, scope);
  const parameter = scope.parameter?.(term, scope);
  if (parameter) return parameter;
  if (isName(term)) return asExpression(lookUp(term, scope), term, scope);
  if (isDesignator(term, scope)) {
    const hint = "A selector, written with `.`, speaks of each value separately.";
    fail(
      term,
      `The designator ${show(scope, term)} is a list of values, but one value is needed.`,
      hint,
    );
  }
  if (term.kind === "compound") return operation(term, scope);
  return fail(term, `Expected an integer, but found ${show(scope, term)}.`);
}
