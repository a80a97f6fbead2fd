/** Plain evaluation: for constants, and for variables that are fixed or have an assumed value. */
import { linearise, type Linear } from "../analysis/linear.js";
import { isVariable } from "../analysis/terms.js";
import type { BinaryOperator, Compare, Condition, Expression } from "../check/definition.js";
import { foldOf } from "./aggregates.js";
import { probeCall } from "./calls.js";
import { conditionalValue } from "./conditionals.js";
import { asMembership } from "./membership.js";
import type { Scope } from "./scope.js";
import {
  atomOf,
  countOf,
  eachItem,
  eachTuple,
  locate,
  relationOf,
  setOf,
  stored,
  tableOf,
} from "./tables.js";
import { and, expr, lines, literal, not, or, plus, repeat, stmts, sum } from "../tree/index.js";
import type { Expr, Stmts } from "../tree/index.js";

/** The runtime's function for each operator that JavaScript defines in another way. */
export const FUNCTIONS: Partial<Record<BinaryOperator, string>> = {
  div: "quotient",
  mod: "modulo",
  rem: "remainder",
};

function atomValue(scope: Scope, atom: Expression): Expr {
  switch (atom.kind) {
    case "argument":
    case "local":
    case "attribute":
      return atom.type.kind === "dvar"
        ? expr`store.min(${stored(scope, atom)})`
        : stored(scope, atom);
    case "integer":
      return literal(atom.value);
    case "key":
      return plus(locate(scope, atom.item).index, 1);
    case "size":
      return countOf(scope, atom.collection);
    case "cardinality":
      return expr`store.min(${setOf(scope, atom.set)}.cardinality)`;
    case "unary":
      return expr`Math.${atom.operator}(${value(scope, atom.operand)})`;
    case "binary": {
      const [left, right] = [value(scope, atom.left), value(scope, atom.right)];
      if (atom.operator === "*") return expr`${left} * ${right}`;
      return expr`${FUNCTIONS[atom.operator] ?? expr`Math.${atom.operator}`}(${left}, ${right})`;
    }
    case "aggregate": {
      const code = expr`${foldOf(scope, atom)}.min`;
      return !isVariable(atom) && scope.isClosed(atom)
        ? scope.unit.constant(atom.operator, code)
        : code;
    }
    case "conditional":
      return conditionalValue(scope, atom);
    case "parameter":
      return expr`${scope.measure(atom.parameter)}.min`;
    case "initialArcs":
      throw new TypeError("the arcs are not counted here");
  }
}

export function linearValue(scope: Scope, { terms, constant }: Linear): Expr {
  const parts = terms.map(
    ({ factor, atom }) => [factor, atomValue(scope, scope.resolve(atom))] as const,
  );
  return sum(...parts, [1, constant]);
}

/** A number. */
export function value(scope: Scope, expression: Expression): Expr {
  return linearValue(scope, linearise(scope.resolve(expression)));
}

function testComparison(scope: Scope, comparison: Compare): Expr {
  const { operator, left, right } = comparison;
  if (operator === "<=" && left.kind === "integer") {
    // The normal form of `x >= 1` is `0 <= x - 1`.
    const { terms, constant } = linearise(right);
    return expr`${linearValue(scope, { terms, constant: 0 })} >= ${left.value - constant}`;
  }
  const [a, b] = [value(scope, left), value(scope, right)];
  if (typeof operator !== "string") return expr`${relationOf(scope, operator)}.holds(${a} - ${b})`;
  const spelt = operator === "=" ? "===" : operator === "!=" ? "!==" : operator;
  return { kind: "binary", operator: spelt, left: a, right: b };
}

/** Runs `onFault` at the first tuple that repeats an earlier one, or is out of order with the last. */
export function scanTuples(
  scope: Scope,
  condition: Condition & { kind: "distinct" | "ordered" },
  onFault: (scope: Scope, values: readonly Expr[]) => Stmts,
): Stmts {
  const memory = scope.unit.temporary(condition.kind === "distinct" ? "seen" : "last");
  const single = condition.values.length === 1;
  const step = (inner: Scope): Stmts => {
    const values = condition.values.map((part) => value(inner, part));
    const tuple = expr`[${values}]`;
    if (condition.kind === "distinct") {
      const key = single ? values[0] : expr`${tuple}.join()`;
      return stmts`if (${memory}.has(${key})) ${onFault(inner, values)}
        ${memory}.add(${key});`;
    }
    const order = expr`compareTuples(${memory}, ${tuple})`;
    const wrong = { "<": expr`${order} >= 0`, "=": expr`${order} !== 0`, ">=": expr`${order} < 0` };
    return stmts`if (${memory} && ${wrong[condition.operator]}) ${onFault(inner, values)}
      ${memory} = ${tuple};`;
  };
  return lines(
    condition.kind === "distinct"
      ? stmts`const ${memory} = new Set<${single ? "number" : "string"}>();`
      : stmts`let ${memory}: number[] | undefined;`,
    eachTuple(scope, condition, step),
  );
}

/** A loop over the values that a set may hold, with each one's `Status` of being in it. */
export function eachElement(
  scope: Scope,
  { name, set }: Condition & { kind: "forallElements" },
  body: (scope: Scope, isIn: Expr, element: Expr) => Stmts,
): Stmts {
  const domain = setOf(scope, set);
  const position = scope.identifier(`${name}' position`);
  const element = expr`${domain}.values[${position}]`;
  const inner = scope.bind(name, { kind: "number", code: element });
  return repeat(
    position,
    expr`${domain}.values.length`,
    body(inner, expr`${domain}.statusAt(${position})`, element),
  );
}

function testLoop(scope: Scope, condition: Condition): Stmts {
  const failUnless = (holds: Expr): Stmts => stmts`if (!${holds}) return false;`;
  switch (condition.kind) {
    case "exists":
      return stmts`${eachItem(scope, condition.binder, (s) => stmts`if (${test(s, condition.body)}) return true;`)}
        return false;`;
    case "forall":
      return stmts`${eachItem(scope, condition.binder, (s) => failUnless(test(s, condition.body)))}
        return true;`;
    case "forallElements": {
      const step = (s: Scope, isIn: Expr): Stmts =>
        failUnless(or(expr`${isIn} !== HOLDS`, test(s, condition.body)));
      return stmts`${eachElement(scope, condition, step)}
        return true;`;
    }
    case "distinct":
    case "ordered":
      return stmts`${scanTuples(scope, condition, () => stmts`return false;`)}
        return true;`;
    default:
      throw new TypeError(`${condition.kind} is no loop`);
  }
}

/** A boolean: whether a normal condition holds. */
export function test(scope: Scope, source: Condition): Expr {
  const condition = scope.resolve(source);
  const membership = asMembership(scope, condition);
  if (membership) {
    const { set, element, negated } = membership;
    const isIn = expr`${set}.statusOf(${value(scope, element)}) === HOLDS`;
    return negated ? not(isIn) : isIn;
  }
  switch (condition.kind) {
    case "truth":
      return literal(condition.value);
    case "compare":
      return testComparison(scope, condition);
    case "sameAtom":
      return expr`sameAtom(${atomOf(scope, condition.left)}, ${atomOf(scope, condition.right)})`;
    case "not":
      return expr`!${test(scope, condition.operand)}`;
    case "and":
      return and(...condition.operands.map((operand) => test(scope, operand)));
    case "or":
      return or(...condition.operands.map((operand) => test(scope, operand)));
    case "iff":
      return expr`Number(${test(scope, condition.left)}) === Number(${test(scope, condition.right)})`;
    case "given": {
      const binding = scope.binding(condition.item);
      if (binding.kind !== "item") throw new TypeError(`${condition.item} is no item`);
      const { object } = tableOf(scope, binding.collection);
      const names = condition.attributes.map((attribute) => literal(attribute));
      if (names.length === 1 && condition.count === 1)
        return expr`isGiven(${object}, ${names}, ${binding.index})`;
      return expr`countGiven(${object}, [${names}], ${binding.index}) >= ${condition.count}`;
    }
    case "call":
      return expr`${probeCall(scope, condition)} === HOLDS`;
    default:
      return scope.helper(
        condition,
        { hint: `test ${condition.kind}`, returns: "boolean" },
        (inner) => testLoop(inner, condition),
      );
  }
}
