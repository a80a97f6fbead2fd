/**
 * Accumulation: each item has a successor, and the arc demands that a variable of its head be at
 * least, at most or exactly that of its tail plus a constant, as loads and arrival times do along a
 * route. The arc may also limit either variable, and constants may choose among such demands.
 * Prunes the variables by bounds, and the arcs whose demands those cannot meet, in O(n) per change.
 */
import { allOf, anyOf, conjunctsOf, disjunctsOf, TRUE } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { differenceOf, fromLinear, partition, scale, type Linear } from "../../analysis/linear.js";
import { negate } from "../../analysis/normalise.js";
import { isVariable, sameTerm } from "../../analysis/terms.js";
import type { Condition, Expression } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { tableOf } from "../../code/tables.js";
import { expr, lines, must, objectOf, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Algorithm, type Match } from "../rule.js";
import type { Demand } from "./demand.js";
import { applyGuard, beyond, labelsOf, pointerOf } from "./links.js";
import { atArc, declareSuccessors, itemOf, type Pointing } from "./pointers.js";

export const ACCUMULATION: Algorithm = {
  name: "carry bounds along the arcs, and remove the arcs that they rule out",
  cost: "O(n) per change",
  strength: "fast",
};

/** What the arc demands, `when` some constants agree, of `sign` times an attribute. */
interface Limit {
  readonly attribute: string;
  readonly sign: number;
  readonly kind: "step" | "ceiling" | "floor";
  readonly when: Condition;
  readonly amount: Expression;
}

export interface Accumulations {
  /** What an arc needs of constants. */
  readonly guard: Condition;
  readonly limits: readonly Limit[];
  /** Whether these say all that the arc constraint does. */
  readonly isExact: boolean;
}

interface Clause {
  readonly when: Condition;
  readonly then: Condition;
}

function constantPart(condition: Condition): Condition {
  return allOf(conjunctsOf(condition).filter((conjunct) => !isVariable(conjunct)));
}

/** The condition as implications from constants. */
function clausesOf(condition: Condition, when: Condition): Clause[] {
  if (!isVariable(condition)) return [{ when, then: condition }];
  if (condition.kind === "and") return conjunctsOf(condition).flatMap((c) => clausesOf(c, when));
  const branches = disjunctsOf(condition).filter(isVariable);
  const escapes = disjunctsOf(condition).filter((branch) => !isVariable(branch));
  const needed = allOf([when, negate(anyOf(escapes))]);
  if (branches.length === 1 && escapes.length > 0) return clausesOf(branches[0], needed);
  const cases = branches.map(constantPart);
  const excludes = (a: Condition, b: Condition): boolean =>
    conjunctsOf(a).some((c) => conjunctsOf(b).some((d) => sameTerm(negate(c), d)));
  const areApart = cases.every((a, i) => cases.slice(0, i).every((b) => excludes(a, b)));
  if (branches.length < 2 || !areApart) return [{ when, then: condition }];
  return [
    { when: needed, then: anyOf(cases) },
    ...branches.flatMap((branch, i) =>
      conjunctsOf(branch)
        .filter(isVariable)
        .flatMap((part) => clausesOf(part, allOf([needed, cases[i]]))),
    ),
  ];
}

/** Reads `form ≤ 0` as a limit on one attribute of the arc's ends. */
function limitOf(form: Linear, when: Condition, { pairing }: Pointing): Limit | undefined {
  const [{ terms }, rest] = partition(form, isVariable);
  const ends = terms.flatMap(({ atom, factor }) =>
    atom.kind === "attribute" && atom.item.kind === "bound" && Math.abs(factor) === 1
      ? [{ attribute: atom.name, item: atom.item.name, factor }]
      : [],
  );
  const [tail, head] = [pairing.items, pairing.rows].map(({ name }) =>
    ends.find(({ item }) => item === name),
  );
  if (terms.length !== [tail, head].filter(Boolean).length) return undefined;
  const amount = fromLinear(tail && !head ? scale(rest, -1) : rest);
  if (!tail) return head && { ...head, sign: -head.factor, kind: "floor", when, amount };
  if (head && (head.attribute !== tail.attribute || head.factor === tail.factor)) return undefined;
  return { ...tail, sign: tail.factor, kind: head ? "step" : "ceiling", when, amount };
}

/** Undefined unless the arc has a step. */
export function accumulationsOf(graph: Pointing): Accumulations | undefined {
  const guards: Condition[] = [];
  const limits: Limit[] = [];
  let isExact = true;
  for (const { when, then } of clausesOf(beyond(graph.pairing.condition, [graph.link]), TRUE)) {
    if (!isVariable(then)) guards.push(anyOf([negate(when), then]));
    else if (then.kind === "compare" && (then.operator === "<=" || then.operator === "=")) {
      for (const sign of then.operator === "=" ? [1, -1] : [1]) {
        const limit = limitOf(scale(differenceOf(then), sign), when, graph);
        if (limit) limits.push(limit);
        else isExact = false;
      }
    } else isExact = false;
  }
  const hasStep = limits.some(({ kind }) => kind === "step");
  return hasStep ? { guard: allOf(guards), limits, isExact } : undefined;
}

/** Statements that post them on `successors`. */
export function postAccumulations(scope: Scope, graph: Pointing, found: Accumulations): Stmts {
  const { pairing, link } = graph;
  const arc = atArc(scope, graph, "v", "w");
  const levels = [...new Map(found.limits.map((it) => [it.attribute + it.sign, it])).values()];
  const post = ({ attribute, sign }: Limit): Stmts => {
    const tightest = (kind: Limit["kind"]): Expr | undefined => {
      const none = kind === "ceiling" ? expr`Infinity` : expr`-Infinity`;
      const amounts = found.limits
        .filter((it) => it.attribute === attribute && it.sign === sign && it.kind === kind)
        .map(({ when, amount }) => {
          // The guard keeps the amount defined.
          const applies = arc.test(allOf([found.guard, when]));
          return expr`${applies} ? ${arc.value(amount)} : ${none}`;
        });
      if (amounts.length === 0) return undefined;
      const all = expr`Math.${kind === "ceiling" ? "min" : "max"}(${amounts})`;
      return expr`(v, w) => ${amounts.length > 1 ? all : amounts[0]}`;
    };
    const kinds = ["step", "ceiling", "floor"] as const;
    const demands = objectOf(kinds.map((kind) => [kind, tightest(kind)]));
    const column = tableOf(scope, pairing.items.collection).column(attribute);
    const item = itemOf(scope, graph, "v");
    const byNode =
      item.kind === "name" ? column : expr`${column}.map((_, v) => ${column}[${item}])`;
    return must(expr`postAccumulation(store, successors, ${byNode}, ${sign}, ${demands})`);
  };
  const guarded = { ...pairing, condition: found.guard };
  return lines(
    applyGuard(scope, expr`successors`, guarded, link, labelsOf(scope, pairing.rows, link)),
    levels.map(post),
  );
}

export function matchAccumulations(demand: Demand, facts: Facts): Match[] {
  const link = pointerOf(demand, facts);
  if (!link || !sameTerm(demand.items.collection, demand.rows.collection)) return [];
  const graph = { pairing: demand, link };
  const found = accumulationsOf(graph);
  if (!found) return [];
  return [
    {
      name: "accumulation",
      facts: [
        `\`${demand.property.text}\` gives each item a successor, and \`${found.limits[0].attribute}\` builds up along the arcs.`,
      ],
      algorithms: [ACCUMULATION],
      covers: found.isExact ? [demand.property] : [],
      consistency: NO_CLAIM,
      because: "the arc, and the bound at its other end",
      emit: (scope) =>
        lines(
          declareSuccessors(scope, graph),
          postAccumulations(scope, graph, found),
          stmts`return true;`,
        ),
    },
  ];
}
