/**
 * Costs: a sum of weights, where each item's weight is a constant that one of its variables picks.
 * Each item gets a variable for its weight, a leg, and the sum is a linear constraint on the legs. So
 * the sum is bounded by the cheapest and the dearest arc of each item, an arc that would pass a limit
 * goes, and the optimiser learns what each value costs. A branch costs O(1) for each arc removed.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import {
  differenceOf,
  fromLinear,
  linearise,
  partition,
  type Linear,
} from "../../analysis/linear.js";
import { soleGenerator } from "../../analysis/lower.js";
import { asBound } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type { Expression, Property } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, stored } from "../../code/tables.js";
import { expr, lines, literal, must, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Algorithm, type Match } from "../rule.js";
import { atArc, declareSuccessors, functionGraphOf, hasLink, isPermutation } from "./pointers.js";
import type { PointerGraph } from "./pointers.js";
import { solveFor } from "./row-condition.js";

const { isPlainVariable, isVariable, mentions, scalarVariables } = terms;

const ASSIGNMENT: Algorithm = {
  name: "the cheapest assignment of successors, and its reduced costs",
  cost: "O(n²) per item that lost its successor",
  strength: "full",
};

const LEGS: Algorithm = {
  name: "bound each item's weight by its cheapest and dearest value left",
  cost: "O(1) per value removed",
  strength: "fast",
};

/** Statements that declare the legs of a weight under this name, or fall back if they cannot be. */
export type Legs = (scope: Scope, name: Expr, fallback: () => Expr, costOf?: Expr) => Stmts;

function legsFrom(
  alwaysFit: boolean,
  parts: (scope: Scope) => [vars: Expr, base: Expr, cost: Expr],
): Legs {
  return (scope, name, fallback, costOf = scope.unit.temporary("cost of")) => {
    const [vars, base, cost] = parts(scope);
    return stmts`const ${costOf} = (v: number, w: number): number => ${cost};
      ${!alwaysFit && stmts`if (!fitLegs(store, ${vars}, ${base}, ${costOf})) return ${fallback()};`}
      const ${name} = legsOf(store, ${vars}, ${base}, ${costOf});`;
  };
}

/** For a weight on the arcs of `successors`. A vertex whose arc the guard drops adds nothing. */
export function legsOfArcs(graph: PointerGraph, written: Expression): Legs | undefined {
  const solved = solveFor(graph.link.conjunct, "=", isVariable);
  const weight = solved ? terms.replaceTerm(written, solved.x, solved.rest) : written;
  if (isVariable(weight) || isVariable(graph.guard)) return undefined;
  return legsFrom(weight.kind === "attribute", (scope) => {
    const arc = atArc(scope, graph, "v", "w");
    const cost = expr`${arc.test(graph.guard)} ? ${arc.value(weight)} : 0`;
    return [expr`successors.vars`, expr`successors.base`, cost];
  });
}

/** For a weight on loops that looks a variable up in a table of the item's own. */
function legsOfItems(graph: AnalysedGraph, weight: Expression): Legs | undefined {
  const [item] = graph.ends;
  const [x, ...others] = scalarVariables(weight) ?? [];
  const isOwn = (term: terms.Term): boolean =>
    term.kind === "indexed" && isVariable(term.index) && mentions(term.collection, item.name);
  if (!x || others.length > 0 || isVariable(graph.arc) || !mentions(x, item.name)) return undefined;
  if (!terms.subterms(weight).some(isOwn)) return undefined;
  // A restriction keeps the index within the table.
  const isIndex =
    weight.kind === "attribute" &&
    weight.item.kind === "indexed" &&
    linearise(weight.item.index).terms.some(({ atom }) => terms.sameTerm(atom, x)) &&
    linearise(weight.item.index).terms.filter(({ atom }) => isVariable(atom)).length === 1;
  return legsFrom(isIndex && graph.arc.kind === "truth" && graph.arc.value, (scope) => {
    const inner = scope.at(item, "v");
    const cost = expr`${inner.test(graph.arc)} ? ${inner.assuming(x, "w").value(weight)} : 0`;
    return [columnOf(scope, item, x), expr`0`, cost];
  });
}

interface Sum {
  readonly property: Property;
  readonly operator: "=" | "!=" | "<=";
  readonly variables: Linear;
  readonly constant: Expression;
}

function weightOf(atom: Expression): Expression | undefined {
  const isSum = atom.kind === "parameter" && atom.parameter.kind === "sum_weight_arc";
  return isSum && atom.parameter.kind === "sum_weight_arc" ? atom.parameter.weight : undefined;
}

function asSum(property: Property): Sum[] {
  if (property.kind !== "condition" || property.condition.kind !== "compare") return [];
  const { condition } = property;
  const { operator } = condition;
  if (operator !== "=" && operator !== "!=" && operator !== "<=") return [];
  if (terms.contains(condition, "initialArcs") || !terms.contains(condition, "parameter"))
    return [];
  const [variables, rest] = partition(differenceOf(condition), isVariable);
  return [{ property, operator, variables, constant: fromLinear(rest) }];
}

/** The sum as an upper limit on one weight, if it says that and the limit is an argument. */
function asLimit({ property }: Sum): { weight: Expression; limit: Expression }[] {
  const bound = property.kind === "condition" ? asBound(property.condition) : undefined;
  if (bound?.limit.kind !== "argument" || (bound.operator !== "=" && bound.operator !== "<="))
    return [];
  return [{ weight: { kind: "parameter", parameter: bound.parameter }, limit: bound.limit }];
}

export function matchCosts(graph: AnalysedGraph, definition: AnalysedDefinition): Match[] {
  const { facts } = definition;
  const pointing = functionGraphOf(graph, facts);
  const hasArcs = hasLink(pointing) && (pointing.isTotal || pointing.alwaysPoints);
  const hasLoops =
    soleGenerator(graph)?.kind === "self" && graph.ends.length === 1 && graph.inputs.length === 1;
  const legsOf = (atom: Expression): Legs | undefined => {
    const weight = weightOf(atom);
    if (weight && hasArcs) return legsOfArcs(pointing, weight);
    return weight && hasLoops ? legsOfItems(graph, weight) : undefined;
  };
  const sums = graph.properties
    .flatMap(asSum)
    .filter(({ variables }) =>
      variables.terms.every(({ atom }) => isPlainVariable(atom) || legsOf(atom)),
    );
  if (sums.length === 0) return [];
  const assigned = hasArcs && isPermutation(pointing, definition) ? sums.flatMap(asLimit) : [];

  const emit = (scope: Scope, fallback: () => Expr): Stmts => {
    const atoms = sums.flatMap(({ variables }) => variables.terms.map(({ atom }) => atom));
    const weights = terms.uniqueTerms(atoms.filter(weightOf));
    const names = new Map(weights.map((it) => [terms.keyOf(it), scope.unit.temporary("legs")]));
    const costs = new Map(weights.map((it) => [terms.keyOf(it), scope.unit.temporary("cost of")]));
    const post = ({ variables, constant, operator }: Sum): Stmts => {
      const parts = variables.terms.map(({ atom, factor }) =>
        isPlainVariable(atom)
          ? expr`[${factor}, [${stored(scope, atom)}]]`
          : expr`[${factor}, ${names.get(terms.keyOf(atom))}]`,
      );
      return must(
        expr`postTotal(store, [${parts}], ${scope.value(constant)}, ${literal(operator)}, ${scope.unit.full})`,
      );
    };
    return lines(
      hasArcs && declareSuccessors(scope, pointing),
      weights.map((atom) =>
        legsOf(atom)?.(
          scope,
          names.get(terms.keyOf(atom))!,
          fallback,
          costs.get(terms.keyOf(atom)),
        ),
      ),
      sums.map(post),
      assigned.map(
        ({ weight, limit }) => stmts`if (${scope.unit.full})
          boundByAssignment(store, successors, ${costs.get(terms.keyOf(weight))}, ${variableFor(scope, limit)});`,
      ),
      stmts`return true;`,
    );
  };
  return [
    {
      name: "costs",
      facts: ["One variable of each item picks its weight from constants."],
      algorithms: [
        LEGS,
        { name: "sum those bounds", cost: "O(1) per change", strength: "fast" },
        ...(assigned.length > 0 ? [ASSIGNMENT] : []),
      ],
      covers: sums.map(({ property }) => property),
      consistency: NO_CLAIM,
      because: "the cheaper values that are gone",
      emit,
    },
  ];
}
