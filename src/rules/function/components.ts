/**
 * Totals over components: in a graph in which every node has an arc, a limit on a sum, a count or a
 * number of values in each component, such as the load of each route. The fixed arcs bound each
 * total, and an arc goes if it would join fragments that are too much together.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { compare, conjunctsOf, integer, parameter, sizeOf, TRUE } from "../../analysis/build.js";
import { differenceOf, fromLinear, partition, scale } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import { asBound } from "../../analysis/properties.js";
import { contains, isPlainVariable, isVariable, mentions } from "../../analysis/terms.js";
import { renameItem, subterms } from "../../analysis/terms.js";
import type { Condition, Expression, Property } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import type { Scope } from "../../code/scope.js";
import { eachItem } from "../../code/tables.js";
import { expr, lines, literal, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match } from "../rule.js";
import { legsOfArcs, type Legs } from "./costs.js";
import { declareSuccessors, functionGraphOf, hasLink, isPermutation, itemOf } from "./pointers.js";
import type { PointerGraph } from "./pointers.js";

/** A weight for each node: a value of its item where that passes a filter, or the leg of its arc. */
type Weights =
  | { readonly kind: "sum" | "nval"; readonly value: Expression; readonly where: Condition }
  | { readonly kind: "sum"; readonly legs: Legs };

interface Total {
  readonly weights: Weights;
  readonly signs: readonly number[];
  readonly limit: Expression;
}

const COUNTED: Weights = { kind: "sum", value: integer(1), where: TRUE };

function weightsOfGraph(atom: Expression, graph: PointerGraph): Weights | undefined {
  if (atom.kind !== "parameter") return undefined;
  const { parameter } = atom;
  if (parameter.kind === "nvertex" || parameter.kind === "narc") return COUNTED;
  if (parameter.kind === "sum") {
    const value = renameItem(parameter.value, parameter.vertex.name, graph.pairing.items.name);
    return { kind: "sum", value, where: TRUE };
  }
  const legs = parameter.kind === "sum_weight_arc" && legsOfArcs(graph, parameter.weight);
  return legs ? { kind: "sum", legs } : undefined;
}

function weightsOfSet(atom: Expression, set: string, graph: PointerGraph): Weights | undefined {
  if (atom.kind === "size") return atom.collection.kind === "local" ? COUNTED : undefined;
  if (atom.kind !== "aggregate" || atom.binders.length !== 1) return undefined;
  const { operator, binders, value, where = TRUE } = atom;
  const [{ name, collection }] = binders;
  // A key counts within the set.
  const isOwn = [value, where].every(
    (term) =>
      !mentions(term, set) && !subterms(term).some((t) => t.kind === "key" && mentions(t, name)),
  );
  const fits = operator === "sum" || (operator === "nval" && !atom.where);
  if (collection.kind !== "local" || !isOwn || !fits) return undefined;
  const weights = { kind: operator, value, where: normalise(where) };
  return renameItem(weights, name, graph.pairing.items.name) as Weights;
}

function totalOf(
  condition: Condition,
  isTotal: (atom: Expression) => boolean,
  weightsOf: (atom: Expression) => Weights | undefined,
): Total | undefined {
  if (condition.kind !== "compare" || contains(condition, "initialArcs")) return undefined;
  if (condition.operator !== "<=" && condition.operator !== "=") return undefined;
  const [{ terms }, rest] = partition(differenceOf(condition), isTotal);
  if (terms.length !== 1 || Math.abs(terms[0].factor) !== 1) return undefined;
  const [{ factor, atom }] = terms;
  const weights = weightsOf(atom);
  const signs = condition.operator === "=" ? [1, -1] : [factor];
  return weights && { weights, signs, limit: fromLinear(scale(rest, -factor)) };
}

/** What the property says of each component, with a gap for each part that is something else. */
function totalsOf(
  property: Property,
  graph: PointerGraph,
  isCyclic: boolean,
): (Total | undefined)[] {
  const ofGraph = (condition: Condition): Total | undefined =>
    totalOf(
      condition,
      (atom) => contains(atom, "parameter"),
      (atom) => weightsOfGraph(atom, graph),
    );
  if (property.kind === "eachComponent") return [ofGraph(property.condition)];
  if (property.kind === "eachSet" && property.generator.kind === "cc") {
    const { name } = property.members;
    return conjunctsOf(property.condition).map((condition) =>
      totalOf(
        condition,
        (atom) => mentions(atom, name),
        (atom) => weightsOfSet(atom, name, graph),
      ),
    );
  }
  // A bound on the largest or the smallest component is one on each.
  const bound = property.kind === "condition" ? asBound(property.condition) : undefined;
  const [extreme, of] = bound?.parameter.kind.split("_") ?? [];
  const side = extreme === "max" ? "<=" : extreme === "min" ? ">=" : undefined;
  const applies = side && (of === "ncc" || (of === "nscc" && isCyclic));
  if (!applies || (bound?.operator !== side && bound?.operator !== "=")) return [undefined];
  return [
    ofGraph(normalise(compare(parameter("nvertex"), side, bound.limit), () => true)),
    undefined,
  ];
}

/** Statements that leave the property to the general shape if no variable could hold the value. */
function unlessInRange(scope: Scope, value: Expression, fallback: () => Expr): Stmts {
  const isSmall = value.kind === "integer" && Math.abs(value.value) < 2 ** 30;
  if (isSmall || isPlainVariable(value) || value.kind === "argument") return [];
  if (value.kind === "attribute" && !isVariable(value)) return [];
  const { setup, min, max } = scope.bounds(value);
  return stmts`
    ${setup}
    if (${min} < MININT || ${max} > MAXINT) return ${fallback()};`;
}

export function matchComponents(source: AnalysedGraph, definition: AnalysedDefinition): Match[] {
  const graph = functionGraphOf(source, definition.facts);
  if (!hasLink(graph) || !graph.isTotal) return [];
  const isCyclic = isPermutation(graph, definition);
  const { items } = graph.pairing;
  return source.properties.flatMap((property): Match[] => {
    const parts = totalsOf(property, graph, isCyclic);
    const totals = parts.filter((total) => total !== undefined);
    // One component through all nodes has better rules.
    const isWhole = (total: Total): boolean =>
      property.kind === "condition" &&
      definition.facts.proves(compare(total.limit, "=", sizeOf(items.collection)));
    if (totals.length === 0 || totals.some(isWhole)) return [];
    const isExact = totals.length === parts.length;
    const emit = (scope: Scope, general: () => Expr): Stmts => {
      const fallback = isExact ? general : (): Expr => expr`true`;
      const post = ({ weights, signs, limit }: Total): Stmts => {
        const [column, bound] = ["weights", "limit"].map((hint) => scope.unit.temporary(hint));
        const node = scope.at(items, itemOf(scope, graph, "v"));
        return lines(
          unlessInRange(scope, limit, fallback),
          "legs" in weights
            ? weights.legs(scope, column, fallback)
            : stmts`
              ${eachItem(scope, items, (inner) => unlessInRange(inner, weights.value, fallback))}
              const ${column} = successors.vars.map((_, v) =>
                ${node.test(weights.where)} ? ${variableFor(node, weights.value)} : store.constant(0));`,
          stmts`const ${bound} = ${variableFor(scope, limit)};`,
          signs.map(
            (sign) => stmts`limitComponents(store, successors, {
              kind: ${literal(weights.kind)}, weights: ${column}, sign: ${sign}, limit: ${bound}, isPermutation: ${isCyclic} });`,
          ),
        );
      };
      return lines(declareSuccessors(scope, graph), totals.map(post), stmts`return true;`);
    };
    return [
      {
        name: "component totals",
        facts: [
          `One arc leaves each vertex, and \`${property.text}\` limits a total in each component.`,
        ],
        algorithms: [
          {
            name: "total the fragments of fixed arcs, and remove the arcs that would join too much",
            cost: "O(n) per run, and per fragment near the limit",
            strength: "fast",
          },
        ],
        covers: isExact ? [property] : [],
        consistency: NO_CLAIM,
        because: "the fixed arcs of the fragments that are too much",
        emit,
      },
    ];
  });
}
