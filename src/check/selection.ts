/** A selector such as `Tasks.origin` speaks of each item. A selection gathers the loops it needs. */
import { fail } from "../syntax/diagnostic.js";
import { MAX_NESTING } from "../syntax/limits.js";
import type { Extent } from "../syntax/terms.js";
import { and, forall, not, or } from "./build.js";
import type {
  Attribute,
  Binder,
  Collection,
  Condition,
  IntegerSet,
  Item,
  Loops,
  Reference,
} from "./definition.js";

import { type Namer } from "./namer.js";

const spellings = new WeakMap<Collection | IntegerSet, string>();

/** Selectors on collections that are spelt alike advance together. */
export function noteSpelling(collection: Collection, text: string): void {
  spellings.set(collection, text);
}

export function sameReference(a: Collection | IntegerSet, b: Collection | IntegerSet): boolean {
  if (spellings.has(a)) return spellings.get(a) === spellings.get(b);
  if (a.kind !== "attribute" || b.kind !== "attribute") return a === b;
  if (a.item.kind !== "bound" || b.item.kind !== "bound") return a === b;
  return a.name === b.name && a.item.name === b.item.name;
}

/** `Tasks` gives `task`. */
export function itemName(collection: Collection): string {
  const name = collection.name ?? "";
  const lower =
    name === name.toUpperCase() ? name.toLowerCase() : name[0].toLowerCase() + name.slice(1);
  const singular = lower.replace(/ies(\d*)$/, "y$1").replace(/([^su])s(\d*)$/, "$1$2");
  return singular === lower ? "item" : singular;
}

export class Selection {
  readonly binders: Binder[] = [];
  private readonly elements: { name: string; set: IntegerSet }[] = [];
  private readonly guards = new Map<string, Set<string>>();
  private readonly namer: Namer;
  private readonly skipping: Map<string, Selection> | undefined;

  /**
   * `quantifiers` become a condition, `loops` a `Loops`. With `inner`, they are the quantifiers
   * of one comparison in a graph, where a selector on an argument is most likely a slip.
   */
  constructor(
    scope: { readonly namer: Namer; readonly skipping?: Map<string, Selection> },
    readonly form: "quantifiers" | "inner" | "loops",
  ) {
    this.namer = scope.namer;
    this.skipping = scope.skipping;
  }

  /** Selectors on one collection advance together. */
  select(collection: Collection, at: Extent): Item {
    const shared = this.binders.find((binder) => sameReference(binder.collection, collection));
    return shared ? { kind: "bound", name: shared.name } : this.open(collection, at);
  }

  /** Starts a loop of its own. */
  open(collection: Collection, at: Extent, name = this.namer.fresh(itemName(collection))): Item {
    this.checkRoom(at);
    this.binders.push({ name, collection });
    this.skipping?.set(name, this);
    return { kind: "bound", name };
  }

  selectElement(set: IntegerSet, at: Extent): Reference {
    let element = this.elements.find((each) => sameReference(each.set, set));
    if (!element) {
      this.checkRoom(at);
      element = { name: this.namer.fresh("element"), set };
      this.elements.push(element);
    }
    return { kind: "local", name: element.name, type: { kind: "int" } };
  }

  /** Leaves out the items that lack the attribute. A `where` comes too late to guard a loop. */
  skipWithout(binder: string, attribute: Attribute): boolean {
    if (this.form === "loops" && attribute.type.kind === "collection") return false;
    this.keepOnlyWith(binder, attribute);
    return true;
  }

  keepOnlyWith(binder: string, { name }: Attribute): void {
    this.guards.set(binder, (this.guards.get(binder) ?? new Set<string>()).add(name));
  }

  loops(): Loops {
    const guards = this.binders.flatMap(({ name }) => this.guardOf(name));
    return { binders: this.binders, ...(guards.length > 0 && { where: and(guards) }) };
  }

  forAll(condition: Condition): Condition {
    const innermost = this.elements.reduceRight<Condition>(
      (body, element) => ({ kind: "forallElements", ...element, body }),
      condition,
    );
    return this.binders.reduceRight(
      (body, binder) => forall(binder, or([...this.guardOf(binder.name).map(not), body])),
      innermost,
    );
  }

  exists(condition: Condition): Condition {
    return this.binders.reduceRight<Condition>(
      (body, binder) => ({
        kind: "exists",
        binder,
        body: and([...this.guardOf(binder.name), body]),
      }),
      condition,
    );
  }

  private guardOf(item: string): Condition[] {
    const attributes = [...(this.guards.get(item) ?? [])];
    return attributes.length > 0
      ? [{ kind: "given", item, attributes, count: attributes.length }]
      : [];
  }

  private checkRoom(at: Extent): void {
    if (this.binders.length + this.elements.length < MAX_NESTING) return;
    fail(at, `This needs more than ${MAX_NESTING} nested loops, which is the limit on nesting.`);
  }
}
