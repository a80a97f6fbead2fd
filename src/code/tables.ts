/** Code that reaches collections, their items and their attributes. */
import { allOf, conjunctsOf, keyOfItem } from "../analysis/build.js";
import { isPlainVariable, isVariable, keyOf, mentions, sameTerm } from "../analysis/terms.js";
import { typeOfCollection } from "../analysis/terms.js";
import type {
  Atom,
  Binder,
  Collection,
  Condition,
  Expression,
  IntegerSet,
  Item,
  Loops,
  Reference,
  Type,
} from "../check/definition.js";
import { expr, literal, member, objectOf, plus, repeat, stmts, sum } from "../tree/index.js";
import type { Expr, Name, Stmts } from "../tree/index.js";
import type { Hint } from "./names.js";
import type { Scope } from "./scope.js";
import { tsType, type TypeNode } from "../tree/index.js";
import { columnType, isNumeric, storedType } from "./types.js";

/** A `Table`, or for a window a stretch of one. */
export interface TableCode {
  readonly object: Expr;
  readonly size: Expr;
  /** Where a window starts. */
  readonly first?: Expr;
  /** The whole column, also for a window. */
  column(attribute: string): Expr;
}

function nameOf(collection: Collection): string {
  return collection.name ?? "items";
}

export function tableOf(scope: Scope, collection: Collection): TableCode {
  if (collection.kind === "local") {
    const binding = scope.binding(collection.name);
    if (binding.kind === "window") {
      return { ...tableOf(scope, binding.collection), first: binding.first, size: binding.size };
    }
  }
  const code =
    collection.kind === "comprehension" ? scope.derive(collection) : stored(scope, collection);
  const own = nameOf(collection);
  const { attributes } = typeOfCollection(collection);
  const isSole = attributes.length === 1;
  const typeOf = (attribute: string): TypeNode | undefined =>
    attributes.flatMap((it) => (it.name === attribute ? columnType(it.type) : []))[0];
  const hoist = (hint: Hint, part: Expr): Expr =>
    scope.isClosed(collection) ? scope.unit.constant(hint, part) : part;
  const object =
    collection.kind === "argument" ? code : hoist({ hint: own, fuller: `${own} table` }, code);
  return {
    object,
    get size() {
      return hoist({ hint: `${own} count`, type: tsType`number` }, expr`${object}.size`);
    },
    column: (attribute) =>
      hoist(
        { hint: isSole ? own : attribute, fuller: `${own} ${attribute}`, type: typeOf(attribute) },
        member(expr`${object}.columns`, attribute),
      ),
  };
}

/** The number of items. */
export function countOf(scope: Scope, collection: Collection): Expr {
  return tableOf(scope, collection).size;
}

/** What stands for an attribute of an item that does not exist. */
export function filler(scope: Scope, type: Type): Expr {
  if (type.kind === "int") return expr`0`;
  if (type.kind === "atom") return expr`""`;
  if (type.kind === "dvar")
    return scope.unit.constant({ hint: "zero", type: tsType`Var` }, expr`store.constant(0)`);
  if (type.kind !== "collection") return setOf(scope, { kind: "set", values: [] });
  const columns = type.attributes.map(
    (a) => [a.name, isNumeric(a.type) ? expr`new Int32Array()` : expr`[]`] as const,
  );
  return expr`{ size: 0, columns: ${objectOf(columns)} }`;
}

/** An item's collection, and its position there, from 0. A variable index must be fixed. */
export function locate(scope: Scope, item: Item): { table: TableCode; index: Expr } {
  if (item.kind === "indexed") {
    return { table: tableOf(scope, item.collection), index: plus(scope.value(item.index), -1) };
  }
  const binding = scope.binding(item.name);
  if (binding.kind !== "item") throw new TypeError(`${item.name} is no item`);
  return { table: tableOf(scope, binding.collection), index: binding.index };
}

/** What the store or a table holds for a reference: for a `dvar`, its `Var`. */
export function stored(scope: Scope, reference: Reference): Expr {
  if (reference.kind === "argument") {
    const code = member(expr`args`, reference.name);
    return reference.type.kind === "collection"
      ? code
      : scope.unit.constant({ hint: reference.name, type: storedType(reference.type) }, code);
  }
  if (reference.kind === "local") {
    const binding = scope.binding(reference.name);
    if (!("code" in binding)) throw new TypeError(`${reference.name} is no value`);
    return binding.code;
  }
  const { table, index } = locate(scope, reference.item);
  const position = table.first ? sum([1, table.first], [1, index]) : index;
  const cell = expr`${table.column(reference.name)}[${position}]`;
  return reference.item.kind === "bound" ? cell : expr`${cell} ?? ${filler(scope, reference.type)}`;
}

/** A `SetDomain`. */
export function setOf(scope: Scope, set: IntegerSet): Expr {
  if (set.kind !== "set") return stored(scope, set);
  return scope.unit.constant("listed", expr`SetDomain.constant(store, [${set.values}])`);
}

export function atomOf(scope: Scope, atom: Atom): Expr {
  return atom.kind === "atom" ? literal(atom.text) : stored(scope, atom);
}

/** The `Relation` that an atom holds, or its opposite. */
export function relationOf(scope: Scope, atom: Reference, negated = false): Expr {
  const parsed = expr`Relation.of(${stored(scope, atom)})`;
  const code = negated ? expr`${parsed}.negated()` : parsed;
  return scope.isClosed(atom)
    ? scope.unit.constant(negated ? `opposite of ${atom.name}` : `parsed ${atom.name}`, code)
    : code;
}

/** A loop over the items of a binder. */
export function eachItem(
  scope: Scope,
  binder: Binder,
  body: (scope: Scope, index: Name) => Stmts,
): Stmts {
  const index = scope.identifier(binder.name);
  return repeat(index, countOf(scope, binder.collection), body(scope.at(binder, index), index));
}

/** The first and the last key, if the condition says just that, as that of a slice does. */
function keyRange({ name }: Binder, where: Condition | undefined): Expression[] | undefined {
  if (where?.kind !== "and" || where.operands.length !== 2) return undefined;
  const ends = where.operands.flatMap((it, i) => {
    if (it.kind !== "compare" || it.operator !== (i === 0 ? ">=" : "<=")) return [];
    return sameTerm(it.left, keyOfItem(name)) && !mentions(it.right, name) ? [it.right] : [];
  });
  return ends.length === 2 ? ends : undefined;
}

export function eachTuple(
  scope: Scope,
  { binders, where }: Loops,
  body: (scope: Scope) => Stmts,
): Stmts {
  const [binder, ...rest] = binders;
  const range = binder && rest.length === 0 ? keyRange(binder, where) : undefined;
  if (range) {
    const i = scope.identifier(binder.name);
    const [from, to] = range.map((end) => scope.value(end));
    const count = countOf(scope, binder.collection);
    return stmts`for (let ${i} = Math.max(${from}, 1) - 1; ${i} < Math.min(${to}, ${count}); ${i}++) {
      ${body(scope.at(binder, i))}
    }`;
  }
  if (binder) {
    // What the inner loops do not bear on is tested before them.
    const conjuncts = where && rest.length > 0 ? conjunctsOf(where) : [];
    const early = conjuncts.filter((it) => !rest.some(({ name }) => mentions(it, name)));
    const late = conjuncts.filter((it) => !early.includes(it));
    const inside = { binders: rest, where: early.length > 0 ? allOf(late) : where };
    return eachItem(scope, binder, (outer) =>
      early.length > 0
        ? eachTuple(outer, { binders: [], where: allOf(early) }, (inner) =>
            eachTuple(inner, inside, body),
          )
        : eachTuple(outer, inside, body),
    );
  }
  return where
    ? stmts`if (${scope.test(where)}) {
      ${body(scope)}
    }`
    : body(scope);
}

/**
 * An `Int32Array` with, for each item, the `Var` of a plain variable or the value of a constant
 * expression, which must fit 32 bits. The binder's collection must be the same throughout the unit.
 */
export function columnOf(scope: Scope, binder: Binder, cell: Expression): Expr {
  const { collection } = binder;
  if (cell.kind === "attribute" && cell.item.kind === "bound" && cell.item.name === binder.name) {
    return tableOf(scope, collection).column(cell.name);
  }
  if (isVariable(cell) && !isPlainVariable(cell)) throw new TypeError("no column holds that");
  const index = scope.identifier(binder.name);
  const inner = scope.at(binder, index);
  const entry = isPlainVariable(cell) ? stored(inner, cell) : inner.value(cell);

  const code = expr`Int32Array.from({ length: ${countOf(scope, collection)} }, (_, ${index}) => ${entry})`;
  return scope.unit.constant(`${nameOf(collection)} values`, code, keyOf(cell) + keyOf(collection));
}
