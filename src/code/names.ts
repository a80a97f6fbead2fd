import type { Name } from "../tree/index.js";

/** The names that one module makes up. None can meet a name that a template spells out. */
export class Names {
  private readonly byKey = new Map<string, Name>();
  private count = 0;

  /** The same name whenever the key is the same. A pass turns the hint into its text. */
  of(key: string, hint: string, details?: readonly string[]): Name {
    const name = this.byKey.get(key) ?? this.fresh(hint, details);
    this.byKey.set(key, name);
    return name;
  }

  fresh(hint: string, details?: readonly string[]): Name {
    return { kind: "name", id: `#${this.count++}`, hint, details, isMadeUp: true };
  }
}
