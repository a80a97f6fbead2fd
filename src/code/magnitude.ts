/** How large the arithmetic of a term can get, so that a post can refuse what would be inexact. */
import { loopsTo, withBindersOf } from "../analysis/dependencies.js";
import * as terms from "../analysis/terms.js";
import type {
  Binder,
  Collection,
  Comprehension,
  Expression,
  GraphParameter,
  Reference,
} from "../check/definition.js";
import { expr, lines, literal, stmts, type Expr } from "../tree/index.js";
import type { Scope } from "./scope.js";
import { countOf, eachTuple, stored } from "./tables.js";

/** What names range over; a window or a set of vertices, like an item, over its input. */
export type Ranges = ReadonlyMap<string, Collection>;

export interface Reach {
  readonly scope: Scope;
  readonly ranges: Ranges;
  /** The inputs of the graph, if the term is part of one. */
  readonly inputs: readonly Collection[];
  /** Whether that graph has no more arcs than vertices. */
  readonly isSparse?: boolean;
}

/** A bound that is known now, and code for the one that holds at a post. */
interface Magnitude {
  readonly most: number;
  readonly code: () => Expr;
}

const LARGEST_VALUE = 2 ** 30;
/** More items than fit in memory beside their variables. */
const MOST_ITEMS = 2 ** 22;

function known(most: number): Magnitude {
  return { most, code: () => literal(most) };
}

function combine(operator: "+" | "*" | "**", a: Magnitude, b: Magnitude): Magnitude {
  // A factor of 0 must not hide the size of the other.
  const [x, y] = [Math.max(a.most, 1), Math.max(b.most, 1)];
  const most = { "+": a.most + b.most, "*": x * y, "**": x ** y }[operator];
  return { most, code: () => ({ kind: "binary", operator, left: a.code(), right: b.code() }) };
}

/** The largest value, or the largest size of a collection. At least 1. */
function largest({ scope, ranges }: Reach, source: Reference, product = false): Expr {
  const { binders, reference } = loopsTo(source, ranges);
  const roots = binders.length > 0 ? binders[0].collection : reference;
  if (terms.freeNames(roots).length > 0) return literal(LARGEST_VALUE);
  const of = (inner: Scope): Expr => {
    if (reference.type.kind === "collection") return countOf(inner, reference);
    const cell = stored(inner, reference);
    return reference.type.kind === "dvar"
      ? expr`magnitudeOf(store, ${cell})`
      : expr`Math.max(1, Math.abs(${cell}))`;
  };
  if (binders.length === 0) return of(scope);
  const key = [...binders.map((binder) => binder.collection), reference].map(terms.keyOf).join();
  const name = scope.unit.helper(
    key,
    `${product ? "product of" : "largest"} ${reference.name}`,
    () => ({
      parameters: [],
      returns: "number",
      body: lines(
        stmts`let most = 1;`,
        eachTuple(scope, { binders }, (inner) =>
          product ? stmts`most *= ${of(inner)};` : stmts`most = Math.max(most, ${of(inner)});`,
        ),
        stmts`return most;`,
      ),
    }),
  );
  return expr`${name}()`;
}

function total(parts: readonly Magnitude[]): Magnitude {
  return parts.length > 0 ? parts.reduce((a, b) => combine("+", a, b)) : known(0);
}

/** It differs from arc to arc, so that a post cannot look at it. */
function isGathered(collection: Collection | undefined): collection is Comprehension {
  return collection?.kind === "comprehension" && terms.freeNames(collection).length > 0;
}

function tupleCount(reach: Reach, binders: readonly Binder[]): Magnitude {
  const counts = binders.map(({ collection }) => itemCount(reach, [collection]));
  return counts.length > 0 ? counts.reduce((a, b) => combine("*", a, b)) : known(1);
}

function itemCount(reach: Reach, collections: readonly Collection[]): Magnitude {
  const count = (collection: Collection): Magnitude => {
    if (isGathered(collection)) {
      const inner = { ...reach, ranges: withBindersOf(collection, reach.ranges) };
      return total(collection.parts.map(({ binders }) => tupleCount(inner, binders)));
    }
    const code = (): Expr =>
      collection.kind === "attribute"
        ? largest(reach, collection)
        : countOf(reach.scope, collection);
    return { most: MOST_ITEMS, code };
  };
  return total([...collections.map(count), known(1)]);
}

function attributeMagnitude(reach: Reach, reference: Reference & { kind: "attribute" }): Magnitude {
  const { item, name } = reference;
  const collection = item.kind === "indexed" ? item.collection : reach.ranges.get(item.name);
  if (!isGathered(collection))
    return { most: LARGEST_VALUE, code: () => largest(reach, reference) };
  const inner = { ...reach, ranges: withBindersOf(collection, reach.ranges) };
  const column = collection.type.attributes.findIndex((it) => it.name === name);
  const cells = collection.parts.map(({ values }) =>
    magnitudeOf(inner, values[column] as Expression),
  );
  return total([...cells, known(1)]);
}

function folded(
  reach: Reach,
  operator: string,
  count: Magnitude,
  value: Expression,
  single?: Binder,
): Magnitude {
  const each = magnitudeOf(reach, value);
  if (operator === "nval") return combine("+", count, each);
  if (operator === "sum") return combine("*", count, each);
  if (operator !== "prod") return combine("*", known(operator === "range" ? 3 : 1), each);
  const isColumn =
    value.kind === "attribute" &&
    value.item.kind === "bound" &&
    value.item.name === single?.name &&
    terms.freeNames(single.collection).length === 0;
  return isColumn
    ? { most: Infinity, code: () => largest(reach, value, true) }
    : combine("**", each, count);
}

function parameterMagnitude(reach: Reach, parameter: GraphParameter): Magnitude {
  const vertices = itemCount(reach, reach.inputs);
  const arcs = {
    ...(reach.isSparse ? vertices : combine("*", vertices, vertices)),
    most: MOST_ITEMS,
  };
  if (parameter.kind === "sum_weight_arc") return folded(reach, "sum", arcs, parameter.weight);
  if (parameter.kind === "order")
    return combine(
      "+",
      magnitudeOf(reach, parameter.value),
      magnitudeOf(reach, parameter.otherwise),
    );
  if (!("value" in parameter)) return arcs;
  const { name } = parameter.vertex;
  const collection = reach.ranges.get(name);
  return folded(
    reach,
    parameter.kind,
    vertices,
    parameter.value,
    collection && { name, collection },
  );
}

function magnitudeOf(reach: Reach, expression: Expression): Magnitude {
  switch (expression.kind) {
    case "integer":
      return known(Math.abs(expression.value));
    case "argument":
    case "local":
      return { most: LARGEST_VALUE, code: () => largest(reach, expression) };
    case "attribute":
      return attributeMagnitude(reach, expression);
    case "size":
      return itemCount(reach, [expression.collection]);
    case "key": {
      const { item } = expression;
      if (item.kind === "indexed") return magnitudeOf(reach, item.index);
      const collection = reach.ranges.get(item.name);
      return collection ? itemCount(reach, [collection]) : known(MOST_ITEMS);
    }
    case "cardinality":
    case "initialArcs":
      return known(MOST_ITEMS);
    case "unary":
      return expression.operator === "sign" ? known(1) : magnitudeOf(reach, expression.operand);
    case "binary": {
      const [left, right] = [
        magnitudeOf(reach, expression.left),
        magnitudeOf(reach, expression.right),
      ];
      if (expression.operator === "div") return left;
      if (expression.operator === "mod" || expression.operator === "rem") return right;
      return combine(expression.operator === "*" ? "*" : "+", left, right);
    }
    case "conditional":
      return total([expression.whenTrue, expression.whenFalse].map((it) => magnitudeOf(reach, it)));
    case "aggregate": {
      const { binders, operator, value } = expression;
      const inner = { ...reach, ranges: withBindersOf(expression, reach.ranges) };
      const count = tupleCount(inner, binders);
      return folded(inner, operator, count, value, binders.length === 1 ? binders[0] : undefined);
    }
    case "parameter":
      return parameterMagnitude(reach, expression.parameter);
  }
}

function candidates(reach: Reach, term: terms.Term): Magnitude[] {
  const inner = { ...reach, ranges: withBindersOf(term, reach.ranges) };
  const own = (): Magnitude | undefined => {
    if (term.kind === "compare")
      return combine("+", magnitudeOf(reach, term.left), magnitudeOf(reach, term.right));
    return term.kind === "binary" || term.kind === "aggregate"
      ? magnitudeOf(reach, term)
      : undefined;
  };
  const outer = own();
  const within = terms.partsOf(term).flatMap((part) => candidates(inner, part));
  // A sum or a product is no smaller than its parts.
  const hides = terms
    .subterms(term)
    .some(
      (part) =>
        part.kind === "indexed" ||
        part.kind === "conditional" ||
        ("operator" in part && ["div", "mod", "rem", "sign"].includes(`${part.operator}`)),
    );
  return outer ? [outer, ...(hides ? within : [])] : within;
}

/** Code for the size of each computation in the term that could pass 2^53. */
export function riskyMagnitudes(reach: Reach, term: terms.Term): Expr[] {
  return candidates(reach, term)
    .filter(({ most }) => most > Number.MAX_SAFE_INTEGER)
    .map(({ code }) => code());
}
