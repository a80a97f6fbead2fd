/**
 * Code that turns keys into columns of variables. A variable plus a constant is used as it is, and
 * so is a guard that only excepts one value. Any other key gets a variable of its own.
 */
import { binary, conjunctsOf, integer } from "../../analysis/build.js";
import * as linear from "../../analysis/linear.js";
import { isPlainVariable, isVariable, sameTerm, typeOfCollection } from "../../analysis/terms.js";
import type { Binder, Collection, Expression, Reference } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf, eachItem } from "../../code/tables.js";
import { expr, lines, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { linkKeys } from "./channel.js";
import { areIndependent, isGuarded, type Key } from "./relation.js";

/** The parts of a run-time `Keys`; those left out are its defaults. */
export interface Column {
  readonly vars: Expr;
  readonly offsets?: Expr;
  readonly absent?: Expr;
}

export interface KeyCode {
  readonly setup: Stmts;
  readonly columns: readonly Column[];
}

export function keysOf({ vars, offsets, absent }: Column): Expr {
  const rest = absent ? [offsets ?? expr`undefined`, absent] : offsets ? [offsets] : [];
  return expr`keysOf(${[vars, ...rest]})`;
}

/** The `x` and `c` of a guard `x != c`, where `c` is the same for every item. */
function exception(scope: Scope, { guard, binder }: Key, x: Reference): Expr | undefined {
  if (guard.kind !== "compare" || guard.operator !== "!=") return undefined;
  const [{ terms }, rest] = linear.partition(linear.differenceOf(guard), isVariable);
  if (terms.length !== 1 || Math.abs(terms[0].factor) !== 1) return undefined;
  const excepted = linear.fromLinear(linear.scale(rest, -terms[0].factor));
  const inner = scope.at(binder, "i");
  return sameTerm(terms[0].atom, x) && inner.isClosed(excepted) ? scope.value(excepted) : undefined;
}

/** A column of constants, or the way out if one of them is too large. */
export function constantColumn(
  scope: Scope,
  { binder }: Pick<Key, "binder">,
  cell: Expression,
  giveUp: () => Expr,
): { setup: Stmts; code: Expr } {
  if (cell.kind === "attribute" || cell.kind === "key") {
    return { setup: [], code: columnOf(scope, binder, cell) };
  }
  const code = scope.unit.temporary("offsets");
  const fill = (inner: Scope, index: Expr): Stmts =>
    stmts`const cell = ${inner.value(cell)};
      if (Math.abs(cell) > MAXINT) return ${giveUp()};
      ${code}[${index}] = cell;`;
  const declaration = stmts`const ${code} = new Int32Array(${countOf(scope, binder.collection)});`;
  return { setup: lines(declaration, eachItem(scope, binder, fill)), code };
}

function asView(scope: Scope, key: Key, giveUp: () => Expr): KeyCode | undefined {
  if (key.block) return undefined;
  const [{ terms }, rest] = linear.partition(linear.linearise(key.parts[0]), isVariable);
  const x = terms[0]?.atom;
  if (terms.length !== 1 || terms[0].factor !== 1 || !isPlainVariable(x)) return undefined;
  const absent = exception(scope, key, x);
  if (isGuarded(key) && absent === undefined) return undefined;
  const offset = linear.fromLinear(rest);
  const offsets = sameTerm(offset, integer(0))
    ? undefined
    : constantColumn(scope, key, offset, giveUp);
  const column = { vars: columnOf(scope, key.binder, x), offsets: offsets?.code, absent };
  return { setup: offsets?.setup ?? [], columns: [column] };
}

/** Statements that widen a `KeyRange` to an expression's bounds, for each item. */
function include(scope: Scope, range: Expr, { binder }: Key, part: Expression): Stmts {
  return eachItem(scope, binder, (inner) => {
    const { setup, min, max } = inner.bounds(part);
    return stmts`
      ${setup}
      ${range}.include(${min}, ${max});`;
  });
}

function withOwnVariables(scope: Scope, key: Key, giveUp: () => Expr): KeyCode {
  const [range, vars] = ["key range", "key vars"].map((hint) => scope.unit.temporary(hint));
  const count = countOf(scope, key.binder.collection);
  const column = { vars, absent: isGuarded(key) ? expr`${range}.spare` : undefined };
  const setup = lines(
    stmts`const ${range} = new KeyRange();`,
    key.block
      ? stmts`${range}.include(0, ${countOf(scope, key.block.binder.collection)});`
      : include(scope, range, key, key.parts[0]),
    stmts`if (!${range}.fits) return ${giveUp()};
      const ${vars} = ${range}.variables(store, ${count}, ${isGuarded(key)});`,
    linkKeys(scope, key, column, !areIndependent([key])),
  );
  return { setup, columns: [column] };
}

/** Numbers tuples in mixed radix, with a variable part last so that it may stay a view. */
function numberTuples(outer: Scope, keys: readonly Key[]): [Scope, Stmts, Key[]] {
  const [{ parts }] = keys;
  if (parts.length <= 1) return [outer, [], [...keys]];
  const weight = (i: number): number => Number(keys.some((key) => isVariable(key.parts[i])));
  const order = [...parts.keys()].sort((i, j) => weight(i) - weight(j));
  let scope = outer;
  const number = (hint: string, code: Expr): Expression => {
    const name = scope.freshName(hint);
    scope = scope.bind(name, { kind: "number", code });
    return { kind: "local", name, type: { kind: "int" } };
  };
  const digits = order.map((i) => {
    const range = outer.unit.temporary("part range");
    const setup = stmts`
      const ${range} = new KeyRange();
      ${keys.map((key) => include(outer, range, key, key.parts[i]))}`;
    const least = number("least", expr`${range}.first`);
    return { i, setup, least, width: number("width", expr`${range}.width`) };
  });
  const numbered = ({ parts: own }: Key): Expression =>
    digits.reduce<Expression>(
      (high, { i, least, width }) =>
        binary(binary(high, "*", width), "+", binary(own[i], "-", least)),
      integer(0),
    );
  const setup = lines(digits.map((digit) => digit.setup));
  return [scope, setup, keys.map((key) => ({ ...key, parts: [linear.canonical(numbered(key))] }))];
}

/** Negates a part of every key if its plain variables are all subtracted. */
function upright(keys: readonly Key[]): Key[] {
  const flips = keys[0].parts.map((_, i) => {
    const terms = keys.map(({ parts }) => linear.linearise(parts[i]).terms);
    const [own = []] = terms
      .map((all) => all.filter(({ atom }) => isVariable(atom)))
      .filter((variables) => variables.length > 0);
    const plain = own.filter(({ atom }) => isPlainVariable(atom));
    return (plain.length > 0 ? plain : own).every(({ factor }) => factor < 0);
  });
  const flipped = (part: Expression, i: number): Expression =>
    flips[i] ? linear.fromLinear(linear.scale(linear.linearise(part), -1)) : part;
  return keys.map((key) => ({ ...key, parts: key.parts.map(flipped) }));
}

/** The column of a key of one part, with its very values. */
export function exactKeyCode(scope: Scope, key: Key, giveUp: () => Expr): KeyCode {
  return asView(scope, key, giveUp) ?? withOwnVariables(scope, key, giveUp);
}

function vectorCode(scope: Scope, binder: Binder, vector: Collection, giveUp: () => Expr): KeyCode {
  const vars = scope.unit.temporary("key vars");
  const [{ name }] = typeOfCollection(vector).attributes;
  const vectors = expr`${columnOf(scope, binder, vector as Reference)}.map((vector) => vector.columns.${name})`;
  const setup = stmts`
    const ${vars} = numberVectors(store, ${vectors});
    if (!${vars}) return ${giveUp()};`;
  return { setup, columns: [{ vars }] };
}

/** Columns whose keys are equal exactly where the given ones are. */
export function keyCode(outer: Scope, keys: readonly Key[], giveUp: () => Expr): KeyCode {
  if (keys[0].vector) return vectorCode(outer, keys[0].binder, keys[0].vector, giveUp);
  const [scope, numbering, numbered] = numberTuples(outer, upright(keys));
  const each = numbered.map((key) => exactKeyCode(scope, key, giveUp));
  return {
    setup: lines(
      numbering,
      each.map(({ setup }) => setup),
    ),
    columns: each.flatMap(({ columns }) => columns),
  };
}

/** A sentence on what the keys are, for the author of the definition. */
export function describeKeys(keys: readonly Key[]): string {
  const guarded = keys.some((key) => conjunctsOf(key.guard).length > 0);
  const same = keys[0].block ? "lie in the same block" : "have equal keys";
  return `An arc stays if its ends ${same}${guarded ? " and each meets a condition of its own" : ""}.`;
}
