/** How the selectors in the pattern of a derived collection advance. */
import { fail } from "../syntax/diagnostic.js";
import type { Extent } from "../syntax/terms.js";
import { and, compare } from "./build.js";
import type { Collection, Comparison, Condition, Expression, Item, Loops } from "./definition.js";
import type { Scope } from "./scope.js";
import { sameReference, Selection } from "./selection.js";

const keyOf = (item: Item): Expression => ({ kind: "key", item });

abstract class PatternSelection extends Selection {
  protected readonly conditions: Condition[] = [];
  /** How many selections lead to each item that this pattern selected. */
  protected readonly depths = new Map<Item, number>();

  constructor(scope: Scope) {
    super(scope, "loops");
  }

  override loops(): Loops {
    const { binders, conditions } = this;
    return { binders, ...(conditions.length > 0 && { where: and(conditions) }) };
  }

  protected depthOf(collection: Collection): number {
    return collection.kind === "attribute" ? (this.depths.get(collection.item) ?? 0) : 0;
  }
}

/** Together: one loop for each depth, whose key indexes the other collections of that depth. */
export class ZippedSelection extends PatternSelection {
  private readonly selected: { collection: Collection; item: Item }[] = [];
  private readonly leaders: Item[] = [];

  override select(collection: Collection, at: Extent): Item {
    const known = this.selected.find((each) => sameReference(each.collection, collection));
    if (known) return known.item;
    const depth = this.depthOf(collection);
    let item: Item;
    if (depth < this.leaders.length) {
      const index = keyOf(this.leaders[depth]);
      item = { kind: "indexed", collection, index };
      this.conditions.push(compare("<=", index, { kind: "size", collection }));
    } else if (collection.kind === "attribute" && collection.item.kind === "indexed") {
      fail(at, "In a pattern, the most deeply nested selector comes first.");
    } else {
      item = this.open(collection, at);
      this.leaders.push(item);
    }
    this.selected.push({ collection, item });
    this.depths.set(item, depth + 1);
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
    const depth = this.depthOf(collection);
    const item = this.open(collection, at);
    this.depths.set(item, depth + 1);
    if (depth > 0) return item;
    if (this.previous)
      this.conditions.push(compare(this.comparison, keyOf(this.previous), keyOf(item)));
    this.previous = item;
    return item;
  }
}
