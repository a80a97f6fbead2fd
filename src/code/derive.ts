/** Code that builds collections, and fits values to the types that a callee or a derived item has. */
import { allOf, compare } from "../analysis/build.js";
import { againstZero } from "../analysis/comparisons.js";
import { differenceOf } from "../analysis/linear.js";
import { normalise } from "../analysis/normalise.js";
import { isPlainVariable, isVariable, layoutOf, typeOfCollection } from "../analysis/terms.js";
import { scalarVariables, subterms, type Term } from "../analysis/terms.js";
import type {
  Atom,
  Attribute,
  Collection,
  CollectionType,
  Compare,
  Comprehension,
  Expression,
  IntegerSet,
  Reference,
  Type,
  Value,
} from "../check/definition.js";
import {
  and,
  expr,
  lines,
  literal,
  member,
  objectOf,
  or,
  stmts,
  type Expr,
  type Stmts,
} from "../tree/index.js";
import { reasonToEnforce } from "./proof.js";
import type { Scope } from "./scope.js";
import { variablesToTry } from "./supports.js";
import { atomOf, eachTuple, filler, setOf, stored, tableOf, type TableCode } from "./tables.js";
import { isNumeric, storedType } from "./types.js";
import { watch } from "./watch.js";

function checkedValue(scope: Scope, expression: Expression): Expr {
  const computed = ["binary", "unary", "aggregate", "conditional"].includes(expression.kind);
  const large = expression.kind === "integer" && Math.abs(expression.value) >= 2 ** 30;
  return computed || large
    ? expr`inIntegerRange(${scope.value(expression)})`
    : scope.value(expression);
}

/** Whether its bounds try the values of a variable, which enforcing does only at "full". */
function triesValues(scope: Scope, expression: Expression): boolean {
  const isPlain = (_: Scope, comparison: Compare): boolean =>
    differenceOf(comparison).terms.every(
      ({ factor, atom }) => !isVariable(atom) || (isPlainVariable(atom) && Math.abs(factor) === 1),
    );
  const isTried = (term: Term): boolean =>
    term.kind === "conditional" && variablesToTry(scope, term.condition, isPlain).length > 0;
  return scalarVariables(expression)?.length === 1 && subterms(expression).some(isTried);
}

function keepWithinBounds(outer: Scope, result: Reference, expression: Expression): Expr {
  const outline = { hint: "keep within bounds", returns: "boolean" };
  return outer.helper(compare(result, "=", expression), outline, (scope) => {
    const { setup, min, max } = scope.bounds(expression);
    return stmts`
      ${setup}
      return store.setRange(${stored(scope, result)}, ${min}, ${max});`;
  });
}

/** A `Var` that equals the expression: a new one, tied to it by a propagator, if need be. */
export function variableFor(outer: Scope, source: Expression): Expr {
  const expression = outer.resolve(source);
  if (isPlainVariable(expression)) return stored(outer, expression);
  if (!isVariable(expression)) return expr`store.constant(${checkedValue(outer, expression)})`;
  if (outer.namer) return outer.namer(outer, expression);
  return outer.helper(expression, { hint: "variable for", returns: "Var" }, (scope) => {
    const name = scope.freshName("result");
    const result: Reference = { kind: "local", name, type: { kind: "dvar" } };
    const { setup, min, max } = scope.bounds(expression);
    const equal = compare(result, "=", expression);
    // The cases of a conditional, at "fast", would not keep up with its bounds.
    const tie = allOf([againstZero(differenceOf(equal), "="), normalise(equal, () => true)]);
    const inner = scope.bind(name, { kind: "number", code: expr`x` });
    const step = triesValues(scope, expression)
      ? and(or(scope.unit.full, keepWithinBounds(inner, result, expression)), inner.enforce(tie))
      : inner.enforce(tie);
    return stmts`
      ${setup}
      const x = store.variable(inIntegerRange(${min}), inIntegerRange(${max}));
      const reason = ${reasonToEnforce(inner, tie)};
      const self = store.explained(URGENT, reason, () => ${step});
      ${watch(inner, tie, "self")}
      return x;`;
  });
}

function sourceOf(
  from: CollectionType,
  to: CollectionType,
  wanted: Attribute,
): Attribute | undefined {
  const onlyOne = from.attributes.length === 1 && to.attributes.length === 1;
  return onlyOne ? from.attributes[0] : from.attributes.find((a) => a.name === wanted.name);
}

/** The column of an attribute that a call leaves out. */
function emptyColumn(scope: Scope, size: Expr, type: Type): Expr {
  if (isNumeric(type)) return expr`new Int32Array(${size})`;
  return expr`Array.from({ length: ${size} }, () => (${filler(scope, type)}))`;
}

function fitsAsItIs(from: Type, to: Type): boolean {
  if (from.kind !== "collection" || to.kind !== "collection")
    return from.kind !== "int" || to.kind === "int";
  return to.attributes.every((wanted) => {
    const source = sourceOf(from, to, wanted);
    return source?.name === wanted.name && fitsAsItIs(source.type, wanted.type);
  });
}

function fitTable(scope: Scope, table: TableCode, from: CollectionType, to: CollectionType): Expr {
  if (!table.first && fitsAsItIs(from, to)) return table.object;
  const columns = to.attributes.map((wanted) => {
    const source = sourceOf(from, to, wanted);
    if (!source) return [wanted.name, emptyColumn(scope, table.size, wanted.type)] as const;
    const { name, type } = source;
    const cut = isNumeric(type) ? "subarray" : "slice";
    const { first, size } = table;
    const whole = table.column(name);
    const column = first ? expr`${whole}.${cut}(${first}, ${first} + ${size})` : whole;
    if (fitsAsItIs(type, wanted.type)) return [wanted.name, column] as const;
    if (type.kind !== "collection" || wanted.type.kind !== "collection") {
      return [wanted.name, expr`constantsOf(store, ${column})`] as const;
    }
    const inner = {
      object: expr`inner`,
      size: expr`inner.size`,
      column: (a: string) => member(expr`inner.columns`, a),
    };
    return [
      wanted.name,
      expr`${column}.map((inner) => (${fitTable(scope, inner, type, wanted.type)}))`,
    ] as const;
  });
  const omitted = to.attributes
    .filter((it) => !sourceOf(from, to, it))
    .map((it) => literal(it.name));
  return objectOf([
    ["size", table.size],
    ["columns", objectOf(columns)],
    ["absent", omitted.length > 0 ? expr`absentFromAll(${table.size}, [${omitted}])` : undefined],
  ]);
}

/** The value in the form in which a `type` is stored. The checker has seen that it fits. */
export function fit(scope: Scope, source: Value, type: Type): Expr {
  switch (type.kind) {
    case "int":
      return checkedValue(scope, source as Expression);
    case "dvar":
      return variableFor(scope, source as Expression);
    case "atom":
      return atomOf(scope, source as Atom);
    case "sint":
    case "svar":
      return setOf(scope, source as IntegerSet);
    case "collection":
      return fitTable(
        scope,
        tableOf(scope, source as Collection),
        typeOfCollection(source as Collection),
        type,
      );
  }
}

/** Some columns of one table, perhaps under other names, need no copy. */
function asProjection(scope: Scope, { type, parts }: Comprehension): Expr | undefined {
  const [part, ...others] = parts;
  if (!part || others.length > 0 || part.where || part.binders.length !== 1) return undefined;
  const [{ name, collection }] = part.binders;
  const sources = part.values.flatMap((value, i) => {
    const isOwn =
      value.kind === "attribute" && value.item.kind === "bound" && value.item.name === name;
    return isOwn && layoutOf(value.type) === layoutOf(type.attributes[i].type) ? value.name : [];
  });
  if (sources.length < part.values.length || collection.kind === "comprehension") return undefined;
  const table = tableOf(scope, collection);
  if (table.first) return undefined;
  const columns = sources.map(
    (source, i) => [type.attributes[i].name, table.column(source)] as const,
  );
  return expr`{ size: ${table.size}, columns: ${objectOf(columns)} }`;
}

export function derive(outer: Scope, comprehension: Comprehension): Expr {
  const projection = asProjection(outer, comprehension);
  if (projection) return projection;
  const { type, parts } = comprehension;
  const outline = { hint: `derive ${comprehension.name ?? "items"}`, returns: storedType(type) };
  // Built a second time, it would have variables of its own that nobody watches.
  return outer.withinEnumeration(false).helper(comprehension, outline, (scope) => {
    const lists = type.attributes.map(({ name }) =>
      scope.unit.module.names.of(`list ${name}`, `${name} list`),
    );
    const addItem = (inner: Scope, values: readonly Value[]): Stmts =>
      lines(
        values.map((v, i) => stmts`${lists[i]}.push(${fit(inner, v, type.attributes[i].type)});`),
        lists.length === 0 && stmts`size++;`,
      );
    const columns = type.attributes.map(
      ({ name, type: cell }, i) =>
        [name, isNumeric(cell) ? expr`Int32Array.from(${lists[i]})` : lists[i]] as const,
    );
    return lines(
      type.attributes.map(
        (attribute, i) => stmts`const ${lists[i]}: ${storedType(attribute.type)}[] = [];`,
      ),
      lists.length === 0 && stmts`let size = 0;`,
      parts.map((part) => eachTuple(scope, part, (inner) => addItem(inner, part.values))),
      stmts`return { size: ${lists.length > 0 ? expr`${lists[0]}.length` : "size"}, columns: ${objectOf(columns)} };`,
    );
  });
}
