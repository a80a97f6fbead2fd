/** The names that a checked definition uses. */
import { fail } from "../syntax/diagnostic.js";
import type { Name } from "../syntax/terms.js";

/** Gives each binder of a statement a name of its own. */
export class Namer {
  private readonly taken = new Set<string>();
  private readonly suffixes = new Map<string, number>();

  constructor(private readonly outer?: Namer) {}

  fresh(base: string): string {
    let [name, suffix] = [base, this.lastSuffix(base)];
    while (this.has(name)) name = `${base}${++suffix}`;
    this.suffixes.set(base, suffix);
    this.taken.add(name);
    return name;
  }

  private lastSuffix(base: string): number {
    return this.suffixes.get(base) ?? this.outer?.lastSuffix(base) ?? 1;
  }

  private has(name: string): boolean {
    return this.taken.has(name) || (this.outer?.has(name) ?? false);
  }
}

/** Names reach generated code, so they are kept to letters, digits and underscores. */
export function checkIdentifier(term: Name): string {
  const { name } = term;
  if (name === "__proto__") fail(term, "JavaScript reserves the name `__proto__`.");
  if (/^[\p{L}_][\p{L}\p{M}\d_]*$/u.test(name) && /^\p{IDC}+$/u.test(name)) return name;
  return fail(term, "A name is made of letters, digits and underscores.");
}
