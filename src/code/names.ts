import type { Name } from "../tree/index.js";

/** The words that a name would like to be called by, if need be with more to choose from. */
export type Hint = string | Pick<Name, "hint" | "details" | "fuller" | "type">;

/** The names that one module makes up. None can meet a name that a template spells out. */
export class Names {
  private readonly byKey = new Map<string, Name>();
  private count = 0;

  /** The same name whenever the key is the same. A pass turns the hint into its text. */
  of(key: string, hint: Hint): Name {
    const name = this.byKey.get(key) ?? this.fresh(hint);
    this.byKey.set(key, name);
    return name;
  }

  fresh(hint: Hint): Name {
    const words = typeof hint === "string" ? { hint } : hint;
    return { kind: "name", id: `#${this.count++}`, ...words, isMadeUp: true };
  }
}
