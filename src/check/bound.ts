/** Expressions over a bound item, `sum(X in Xs, ...)` and its kin, and slices of a collection. */
import { fail } from "../syntax/diagnostic.js";
import { argumentsOf, match, textOf } from "../syntax/terms.js";
import type { Compound, Extent, Name, Term } from "../syntax/terms.js";
import { and, compare } from "./build.js";
import { hasValue } from "./definedness.js";
import type { Aggregator, Collection, Comprehension, Expression } from "./definition.js";
import type { IntegerSet, Item, Reference } from "./definition.js";
import { itemIn } from "./paths.js";
import { readCollection, bind, boundItem, declare, show, type Scope } from "./scope.js";
import { noteSpelling, Selection } from "./selection.js";
import { itemType } from "./types.js";
import { constant } from "./integers.js";
import { assemble, fieldsOfItem } from "./rows.js";

/** The two sides of `Item in Collection`. */
export function readBinder(term: Term): [item: Name, collection: Term] {
  const [item, over] = match(term, "in", 2) ?? [];
  return item?.kind === "variable" ? [item, over] : fail(term, "Expected `Item in Collection`.");
}

function mentionsItem(node: unknown, name: string): boolean {
  if (typeof node !== "object" || node === null) return false;
  if ("kind" in node && node.kind === "bound") return "name" in node && node.name === name;
  return Object.entries(node).some(
    ([field, part]) => field !== "type" && field !== "callee" && mentionsItem(part, name),
  );
}

/** Hands each selector to the statement around the aggregate, which cannot see the bound item. */
class OuterSelection extends Selection {
  constructor(
    private readonly scope: Scope,
    private readonly outer: Selection,
    private readonly item: string,
  ) {
    super(scope, outer.form);
  }

  override select(collection: Collection, at: Extent): Item {
    this.refuseOwn(collection, at);
    return this.outer.select(collection, at);
  }

  override selectElement(set: IntegerSet, at: Extent): Reference {
    this.refuseOwn(set, at);
    return this.outer.selectElement(set, at);
  }

  private refuseOwn(values: Collection | IntegerSet, at: Extent): void {
    if (!mentionsItem(values, this.item)) return;
    fail(
      at,
      `${show(this.scope, at)} has several values for each item, but one is needed here.`,
      "Put it inside an aggregate or a quantifier of its own.",
    );
  }
}

/** `operator(Item in Collection, Body)`, where `read` gives the value that the body stands for. */
export function boundAggregate(
  operator: Aggregator,
  [binder, body]: readonly Term[],
  outer: Scope,
  read: (body: Term, scope: Scope) => Expression,
): Expression {
  const [item, over] = readBinder(binder);
  const scope = { ...outer, parameter: undefined };
  const collection = readCollection(over, scope);
  const loops = new Selection(scope, "loops");
  const name = declare(item, scope);
  loops.open(collection, over, name);
  const selection = scope.selection && new OuterSelection(scope, scope.selection, name);
  const inner = bind({ ...scope, selection }, item.name, boundItem(name, itemType(collection)));
  const value = read(body, inner);
  return { kind: "aggregate", operator, ...loops.loops(), value };
}

/** `slice(Collection, From, To)` */
export function slice(term: Compound, scope: Scope): Comprehension {
  const [whole, ...ends] = argumentsOf(term, "slice(Collection, From, To)");
  const [from, to] = ends.map((end) => constant(end, scope, "An end of a slice"));
  const loops = new Selection(scope, "loops");
  const collection = readCollection(whole, scope);
  // A `where` without a value would only be false, so such an end is also an item to loop over.
  for (const operand of [from, to].filter((end) => hasValue(end).length > 0)) {
    const fields = new Map([["end", { kind: "unary", operator: "sign", operand } as const]]);
    loops.open(assemble([{ binders: [], fields, at: term }], undefined), term);
  }
  const item = itemIn(collection, loops, whole);
  const key: Expression = { kind: "key", item: item.item };
  const where = and([compare(">=", key, from), compare("<=", key, to)]);
  const row = { binders: loops.binders, where, fields: fieldsOfItem(item, scope), at: term };
  const sliced = assemble([row], item.type);
  noteSpelling(sliced, textOf(scope.reporter.source, term).replace(/\s+/g, ""));
  return sliced;
}
