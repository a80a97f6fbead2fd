/** How the selectors in the pattern of a derived collection advance. */
import type { Extent } from "../syntax/terms.js";
import { and, compare } from "./build.js";
import { hasValue } from "./definedness.js";
import type { Collection, Comparison, Condition, Expression, Item, Loops } from "./definition.js";
import type { Scope } from "./scope.js";
import { sameReference, Selection } from "./selection.js";

const keyOf = (item: Item): Expression => ({ kind: "key", item });

abstract class PatternSelection extends Selection {
  protected readonly conditions: Condition[] = [];
  protected readonly selected: { collection: Collection; item: Item }[] = [];

  constructor(scope: Scope) {
    super(scope, "loops");
  }

  override loops(): Loops {
    const { binders, conditions } = this;
    return { binders, ...(conditions.length > 0 && { where: and(conditions) }) };
  }

  /** It belongs to an item that this pattern selected. */
  protected isNested(collection: Collection): boolean {
    return (
      collection.kind === "attribute" && this.selected.some(({ item }) => item === collection.item)
    );
  }
}

/** Together: the first collection has the loop, and its key indexes the others. */
export class ZippedSelection extends PatternSelection {
  /** Those that need a loop of their own, since a loop within an item that may be missing is unsafe. */
  readonly unindexable: Collection[] = [];

  constructor(
    scope: Scope,
    private readonly looped: readonly Collection[] = [],
  ) {
    super(scope);
  }

  override select(collection: Collection, at: Extent): Item {
    const known = this.selected.find((each) => sameReference(each.collection, collection));
    if (known) return known.item;
    const item = this.advance(collection, at);
    this.selected.push({ collection, item });
    return item;
  }

  private advance(collection: Collection, at: Extent): Item {
    if (this.isNested(collection) || this.selected.length === 0) {
      const owner = collection.kind === "attribute" ? collection.item : undefined;
      if (owner?.kind === "indexed") this.unindexable.push(owner.collection);
      return this.open(collection, at);
    }
    const index = keyOf(this.selected[0].item);
    // Of a collection that is undefined, the test of the size would only leave no items.
    const isIndexable = hasValue(collection).length === 0;
    if (isIndexable && !this.looped.some((each) => sameReference(each, collection))) {
      this.conditions.push(compare("<=", index, { kind: "size", collection }));
      return { kind: "indexed", collection, index };
    }
    const item = this.open(collection, at);
    this.conditions.push(compare("=", index, keyOf(item)));
    return item;
  }
}

/** Each in a loop of its own, with the keys of successive selectors in a comparison. */
export class PairedSelection extends PatternSelection {
  private previous?: Item;

  constructor(
    scope: Scope,
    private readonly comparison: Comparison,
  ) {
    super(scope);
  }

  override select(collection: Collection, at: Extent): Item {
    const item = this.open(collection, at);
    this.selected.push({ collection, item });
    if (this.isNested(collection)) return item;
    if (this.previous)
      this.conditions.push(compare(this.comparison, keyOf(this.previous), keyOf(item)));
    this.previous = item;
    return item;
  }
}
