/** Plain evaluation: for constants, and for variables that are fixed or have an assumed value. */
import { linearise, type Linear } from "../analysis/linear.js";
import { isVariable } from "../analysis/terms.js";
import type { BinaryOperator, Compare, Condition, Expression } from "../check/definition.js";
import { foldOf } from "./aggregates.js";
import { probeCall } from "./calls.js";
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
import { and, lines, or, plus, quote, repeat, sum, type Code } from "./text.js";

export const FUNCTIONS: Partial<Record<BinaryOperator, Code>> = {
  div: "quotient",
  mod: "modulo",
  rem: "remainder",
  min: "Math.min",
  max: "Math.max",
};

function atomValue(scope: Scope, atom: Expression): Code {
  switch (atom.kind) {
    case "argument":
    case "local":
    case "attribute":
      return atom.type.kind === "dvar" ? `store.min(${stored(scope, atom)})` : stored(scope, atom);
    case "integer":
      return `${atom.value}`;
    case "key":
      return plus(locate(scope, atom.item).index, 1);
    case "size":
      return countOf(scope, atom.collection);
    case "cardinality":
      return `store.min(${setOf(scope, atom.set)}.cardinality)`;
    case "unary":
      return `Math.${atom.operator}(${value(scope, atom.operand)})`;
    case "binary": {
      const [left, right] = [value(scope, atom.left), value(scope, atom.right)];
      return atom.operator === "*"
        ? `(${left} * ${right})`
        : `${FUNCTIONS[atom.operator]}(${left}, ${right})`;
    }
    case "aggregate": {
      const code = `${foldOf(scope, atom)}.min`;
      return !isVariable(atom) && scope.isClosed(atom)
        ? scope.unit.constant(atom.operator, code)
        : code;
    }
    case "parameter":
      return `${scope.measure(atom.parameter)}.min`;
    case "initialArcs":
      throw new TypeError("the arcs are not counted here");
  }
}

export function linearValue(scope: Scope, { terms, constant }: Linear): Code {
  return sum(...terms.map(({ factor, atom }) => [factor, atomValue(scope, atom)] as const), [
    constant,
    "1",
  ]);
}

/** A number. */
export function value(scope: Scope, expression: Expression): Code {
  return linearValue(scope, linearise(scope.resolve(expression)));
}

function testComparison(scope: Scope, comparison: Compare): Code {
  const { operator, left, right } = comparison;
  if (operator === "<=" && left.kind === "integer") {
    // The normal form of `x >= 1` is `0 <= x - 1`.
    const { terms, constant } = linearise(right);
    return `(${linearValue(scope, { terms, constant: 0 })} >= ${left.value - constant})`;
  }
  const [a, b] = [value(scope, left), value(scope, right)];
  if (typeof operator !== "string") return `${relationOf(scope, operator)}.holds(${a} - ${b})`;
  return `(${a} ${operator === "=" || operator === "!=" ? `${operator}=`.padEnd(3, "=") : operator} ${b})`;
}

/** Runs `onFault` at the first tuple that repeats an earlier one, or is out of order with the last. */
export function scanTuples(
  scope: Scope,
  condition: Condition & { kind: "distinct" | "ordered" },
  onFault: (scope: Scope, values: readonly Code[]) => Code,
): Code {
  const memory = scope.unit.temporary(condition.kind === "distinct" ? "seen" : "last");
  const single = condition.values.length === 1;
  const step = (inner: Scope): Code => {
    const values = condition.values.map((part) => value(inner, part));
    const tuple = `[${values.join(", ")}]`;
    if (condition.kind === "distinct") {
      const key = single ? values[0] : `${tuple}.join()`;
      return `if (${memory}.has(${key})) ${onFault(inner, values)}\n${memory}.add(${key});`;
    }
    const wrong = { "<": ">= 0", "=": "!== 0", ">=": "< 0" }[condition.operator];
    return `if (${memory} && compareTuples(${memory}, ${tuple}) ${wrong}) ${onFault(inner, values)}\n${memory} = ${tuple};`;
  };
  return lines(
    condition.kind === "distinct"
      ? `const ${memory} = new Set<${single ? "number" : "string"}>();`
      : `let ${memory}: number[] | undefined;`,
    eachTuple(scope, condition, step),
  );
}

/** A loop over the values that a set may hold, with each one's `Status` of being in it. */
export function eachElement(
  scope: Scope,
  { name, set }: Condition & { kind: "forallElements" },
  body: (scope: Scope, isIn: Code, element: Code) => Code,
): Code {
  const domain = setOf(scope, set);
  const position = scope.identifier(`${name}' position`);
  const element = `${domain}.values[${position}]`;
  const inner = scope.bind(name, { kind: "number", code: element });
  return repeat(
    position,
    `${domain}.values.length`,
    body(inner, `${domain}.statusAt(${position})`, element),
  );
}

function testLoop(scope: Scope, condition: Condition): Code {
  const failUnless = (holds: Code): Code => `if (!(${holds})) return false;`;
  switch (condition.kind) {
    case "exists":
      return `${eachItem(scope, condition.binder, (s) => `if (${test(s, condition.body)}) return true;`)}\nreturn false;`;
    case "forall":
      return `${eachItem(scope, condition.binder, (s) => failUnless(test(s, condition.body)))}\nreturn true;`;
    case "forallElements": {
      const step = (s: Scope, isIn: Code): Code =>
        failUnless(or(`${isIn} !== HOLDS`, test(s, condition.body)));
      return `${eachElement(scope, condition, step)}\nreturn true;`;
    }
    case "distinct":
    case "ordered":
      return `${scanTuples(scope, condition, () => "return false;")}\nreturn true;`;
    default:
      throw new TypeError(`${condition.kind} is no loop`);
  }
}

/** A boolean: whether a normal condition holds. */
export function test(scope: Scope, source: Condition): Code {
  const condition = scope.resolve(source);
  const membership = asMembership(scope, condition);
  if (membership) {
    const { set, element, negated } = membership;
    return `(${set}.statusOf(${value(scope, element)}) ${negated ? "!==" : "==="} HOLDS)`;
  }
  switch (condition.kind) {
    case "truth":
      return `${condition.value}`;
    case "compare":
      return testComparison(scope, condition);
    case "sameAtom":
      return `sameAtom(${atomOf(scope, condition.left)}, ${atomOf(scope, condition.right)})`;
    case "not":
      return `!(${test(scope, condition.operand)})`;
    case "and":
      return and(...condition.operands.map((operand) => test(scope, operand)));
    case "or":
      return or(...condition.operands.map((operand) => test(scope, operand)));
    case "iff":
      return `(Number(${test(scope, condition.left)}) === Number(${test(scope, condition.right)}))`;
    case "given": {
      const binding = scope.binding(condition.item);
      if (binding.kind !== "item") throw new TypeError(`${condition.item} is no item`);
      const { object } = tableOf(scope, binding.collection);
      const given = condition.attributes.map(
        (a) => `Number(isGiven(${object}, ${quote(a)}, ${binding.index}))`,
      );
      return `(${given.join(" + ") || "0"} >= ${condition.count})`;
    }
    case "call":
      return `(${probeCall(scope, condition)} === HOLDS)`;
    default:
      return scope.helper(
        condition,
        { hint: `test ${condition.kind}`, returns: "boolean" },
        (inner) => testLoop(inner, condition),
      );
  }
}
