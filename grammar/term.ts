/** Offsets into the text; `end` is exclusive. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface Name extends Extent {
  readonly kind: "atom" | "variable";
  readonly name: string;
}

/** `f(X, Y)`, `Ctr(X, Y)`, or an operator with its operands. */
export interface Compound extends Extent {
  readonly kind: "compound";
  readonly functor: Name;
  readonly args: readonly Term[];
}

export type Term =
  | Name
  | Compound
  | (Extent & { readonly kind: "integer"; readonly value: number })
  | (Extent & { readonly kind: "list"; readonly items: readonly Term[] })
  /** `{a, b ; c, d}` has two rows. */
  | (Extent & { readonly kind: "braces"; readonly rows: readonly (readonly Term[])[] });

export interface SyntaxFault extends Extent {
  readonly message: string;
  readonly hint?: string;
}

export function children(term: Term): readonly Term[] {
  switch (term.kind) {
    case "compound":
      return term.args;
    case "list":
      return term.items;
    case "braces":
      return term.rows.flat();
    default:
      return [];
  }
}
