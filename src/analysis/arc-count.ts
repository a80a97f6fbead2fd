/** The number of arcs of an initial graph, as an expression in the sizes. */
import type { Expression, Generator } from "../check/definition.js";
import { binary, integer, sizeOf } from "./build.js";
import { sizeExpression, type Facts } from "./facts.js";
import type { NormalGraph } from "./lower.js";
import { isVariable, keyOf } from "./terms.js";

function atLeastZero(value: Expression): Expression {
  return binary(value, "max", integer(0));
}

function countOf(generator: Generator, n: Expression, m: Expression): Expression | undefined {
  const timesNext = (step: number): Expression => binary(n, "*", binary(n, "+", integer(step)));
  const half = (value: Expression): Expression => binary(value, "div", integer(2));
  switch (generator.kind) {
    case "void":
      return integer(0);
    case "self":
    case "loop":
    case "circuit":
    case "path_1":
      return n;
    case "path_n":
      return half(timesNext(1));
    case "path": {
      const windows = atLeastZero(binary(binary(n, "-", generator.arity), "+", integer(1)));
      const positive = generator.arity.kind === "integer" && generator.arity.value > 0;
      const hasArcs = binary(atLeastZero(generator.arity), "min", integer(1));
      return positive ? windows : binary(windows, "*", hasArcs);
    }
    case "stride": {
      const { arity, step } = generator;
      const room = atLeastZero(binary(binary(n, "-", arity), "+", step));
      const hasArcs = binary(atLeastZero(binary(arity, "min", step)), "min", integer(1));
      const windows = binary(room, "div", binary(step, "max", integer(1)));
      const written = [arity, step].every((it) => it.kind === "integer" && it.value > 0);
      return written ? binary(room, "div", step) : binary(windows, "*", hasArcs);
    }
    case "chain":
      return binary(integer(2), "*", atLeastZero(binary(n, "-", integer(1))));
    case "clique": {
      const { arity, comparison } = generator;
      if (arity !== 2) return undefined;
      if (comparison === "=") return n;
      if (comparison === "!=") return timesNext(-1);
      return comparison ? half(timesNext(comparison.endsWith("=") ? 1 : -1)) : timesNext(0);
    }
    case "product": {
      const { comparison, symmetric, within } = generator;
      if (within || (comparison && comparison !== "=")) return undefined;
      const forward = binary(n, comparison ? "min" : "*", m);
      return symmetric ? binary(integer(2), "*", forward) : forward;
    }
    case "cycle":
    case "grid":
      return undefined;
  }
}

/** Exact for every size; undefined where there is no simple formula. */
export function arcCount({ generators, inputs }: NormalGraph): Expression | undefined {
  const [n, m = n] = inputs.map(sizeOf);
  const kinds = generators.map((generator) => generator.kind).sort();
  const counts = generators.map((generator) => countOf(generator, n, m));
  if (counts.length === 1) return counts[0];
  const disjoint = ["loop,path", "chain,loop"].includes(kinds.join());
  return disjoint && counts[0] && counts[1] ? binary(counts[0], "+", counts[1]) : undefined;
}

const OPERATIONS = {
  "+": (a: number, b: number) => a + b,
  "-": (a: number, b: number) => a - b,
  "*": (a: number, b: number) => a * b,
  div: (a: number, b: number) => Math.trunc(a / b),
  mod: (a: number, b: number) => a % b,
  rem: (a: number, b: number) => a % b,
  min: Math.min,
  max: Math.max,
};

/**
 * Whether two constant expressions are one polynomial in large enough sizes, judged at sample
 * points. It is a guess, and whoever acts on it checks the two values when the constraint is posted.
 */
export function agreeOnLargeSizes(a: Expression, b: Expression, facts: Facts): boolean {
  if (isVariable(a) || isVariable(b)) return false;
  return [1009, 2203, 4801].every((step) => {
    const sizes: (Expression & { kind: "size" })[] = [];
    const others: string[] = [];
    const sample = (expression: Expression): number => {
      if (expression.kind === "integer") return expression.value;
      if (expression.kind === "binary") {
        return OPERATIONS[expression.operator](sample(expression.left), sample(expression.right));
      }
      if (expression.kind === "unary" && expression.operator === "negate") {
        return -sample(expression.operand);
      }
      if (expression.kind !== "size") {
        if (!others.includes(keyOf(expression))) others.push(keyOf(expression));
        return (step % 17) + 3 + 7 * others.indexOf(keyOf(expression));
      }
      const plain = sizeExpression(expression.collection);
      if (plain.kind !== "size") return sample(plain);
      if (facts.hasOneItem(plain.collection)) return 1;
      const equal = sizes.findIndex((size) => facts.sameSize(size.collection, plain.collection));
      return step * (equal < 0 ? sizes.push(plain) : equal + 1) ** 2;
    };
    return sample(a) === sample(b);
  });
}
