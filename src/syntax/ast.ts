/** What both readers give: a definition in its parts, each still a term in the syntax of ADL. */
import type { Diagnostic } from "./diagnostic.js";
import type { Source } from "./source.js";
import type { Extent, Name, Term } from "./terms.js";

/** `Name-Type` */
export interface Typed {
  readonly name: Name;
  readonly type: Term;
}

export interface DerivedNode extends Typed {
  readonly patterns: Term;
}

export interface GraphNode {
  readonly forEach?: { readonly name: Name; readonly collection: Term };
  readonly inputs: Term;
  readonly generators: readonly Term[];
  /** `{A;B}`, or one name for the collection of all ends. */
  readonly ends: Term;
  readonly arc: Term;
  readonly properties: readonly Term[];
  readonly at: Extent;
}

export interface Declaration {
  readonly source: Source;
  /** Catalog files are not the user's to improve, so they get no advice. */
  readonly dialect: "adl" | "catalog";
  /** Its text has a slip whose meaning is plain: it is checked, but makes no definition. */
  readonly faulty?: boolean;
  readonly name: Name;
  readonly doc?: string;
  /** The arguments, in order. */
  readonly head: readonly Name[];
  readonly types: readonly Typed[];
  readonly arguments: readonly Typed[];
  /** The types that some arguments had when other modules were compiled against them. */
  readonly formerly?: readonly Typed[];
  readonly restrictions: readonly Term[];
  readonly derived: readonly DerivedNode[];
  readonly graphs: readonly GraphNode[];
  readonly examples: readonly { readonly holds: boolean; readonly goal: Term }[];
  readonly at: Extent;
}

export interface Reading {
  readonly declarations: Declaration[];
  /** Constraints that could not be read. A call to one is not a second mistake. */
  readonly unreadable: string[];
  readonly diagnostics: Diagnostic[];
}
