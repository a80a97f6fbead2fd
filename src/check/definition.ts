/**
 * A checked definition: what the checker hands to every later stage.
 *
 * Names are resolved, selectors are explicit quantifiers, and derived collections stand inline.
 * Within one definition, no binder is nested inside another of the same name.
 */
import type { Span } from "../syntax/source.js";

// Types

export type Type = ScalarType | CollectionType;

export interface ScalarType {
  readonly kind: "int" | "dvar" | "atom" | "sint" | "svar";
}

export interface CollectionType {
  readonly kind: "collection";
  readonly attributes: readonly Attribute[];
  /** Declared as `list(T)`: one attribute, named `value`, which users never spell. */
  readonly list?: boolean;
}

export interface Attribute {
  readonly name: string;
  readonly type: Type;
  /**
   * An item may lack it. An absent `dvar` is a hidden variable. An attribute of another type is
   * optional only if every place that reads it is guarded by `given`.
   */
  readonly optional: boolean;
}

// Terms

/** An item of a collection. A variable index is allowed only to reach an `int` or a `dvar`. */
export type Item =
  | { readonly kind: "bound"; readonly name: string }
  | { readonly kind: "indexed"; readonly collection: Collection; readonly index: Expression };

/** A name for a value of any type. A `local` is a window, a vertex set or an element of a set. */
export type Reference =
  | { readonly kind: "argument"; readonly name: string; readonly type: Type }
  | { readonly kind: "local"; readonly name: string; readonly type: Type }
  | { readonly kind: "attribute"; readonly item: Item; readonly name: string; readonly type: Type };

/** Names each item of a collection in turn. */
export interface Binder {
  readonly name: string;
  readonly collection: Collection;
}

/** Nested loops, the first outermost. `where` mentions no variable. */
export interface Loops {
  readonly binders: readonly Binder[];
  readonly where?: Condition;
}

/** A derived, inline or projected collection: the items of each part, one part after another. */
export interface Comprehension {
  readonly kind: "comprehension";
  /** The name of a derived collection. */
  readonly name?: string;
  /** An attribute that any part fills from a variable has a variable type. None is optional. */
  readonly type: CollectionType;
  /** `values` follow the order of `type.attributes`. */
  readonly parts: readonly (Loops & { readonly values: readonly Value[] })[];
}

export type Collection = Reference | Comprehension;

export type IntegerSet = Reference | { readonly kind: "set"; readonly values: readonly number[] };

/** A comparison used as an atom is spelt as in `Comparison`. */
export type Atom = Reference | { readonly kind: "atom"; readonly text: string };

export type Value = Expression | Collection | IntegerSet | Atom;

export type UnaryOperator = "negate" | "abs" | "sign";

/** `div` truncates toward zero; `mod` takes the divisor's sign and `rem` the dividend's. */
export type BinaryOperator = "+" | "-" | "*" | "div" | "mod" | "rem" | "min" | "max";

/** `range` is max − min + 1 and `nval` counts distinct values. Of nothing, `prod` is 1, the rest 0. */
export type Aggregator = "sum" | "prod" | "min" | "max" | "range" | "nval" | "first" | "last";

export interface Aggregate extends Loops {
  readonly kind: "aggregate";
  readonly operator: Aggregator;
  readonly value: Expression;
}

/** `if(C, A, B)`, and `truth(C)` with 1 and 0. Only the branch that is taken needs a value. */
export interface Conditional {
  readonly kind: "conditional";
  /** It stays as it is written, also in a normal form. */
  readonly condition: Condition;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export type Expression =
  | Reference
  | { readonly kind: "integer"; readonly value: number }
  | { readonly kind: "key"; readonly item: Item }
  | { readonly kind: "size"; readonly collection: Collection }
  | { readonly kind: "cardinality"; readonly set: IntegerSet }
  | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | Aggregate
  | Conditional
  /** Only in a property. */
  | { readonly kind: "parameter"; readonly parameter: GraphParameter }
  /** `all`, only in a property: the number of arcs of the initial graph. */
  | { readonly kind: "initialArcs" };

// Conditions

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

export interface Compare {
  readonly kind: "compare";
  /** A reference is an `atom` that holds a comparison. */
  readonly operator: Comparison | Reference;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Call {
  readonly kind: "call";
  readonly callee: Definition;
  /**
   * A collection has the attributes of the callee's type under the callee's names, unless both
   * have exactly one, whatever it is called; nested collections likewise. A constant may stand
   * for a variable. Where a variable is passed for a constant, the callee is a variant.
   */
  readonly arguments: readonly Value[];
  /** Some collection lacks an optional attribute. A `dvar` among those is hidden within the call. */
  readonly omits?: true;
}

/** A zero divisor or an index out of range makes the nearest condition that is no connective false. */
export type Condition =
  | { readonly kind: "truth"; readonly value: boolean }
  | Compare
  | { readonly kind: "member"; readonly element: Expression; readonly set: IntegerSet }
  | { readonly kind: "sameAtom"; readonly left: Atom; readonly right: Atom }
  | { readonly kind: "not"; readonly operand: Condition }
  | { readonly kind: "and" | "or"; readonly operands: readonly Condition[] }
  | { readonly kind: "iff"; readonly left: Condition; readonly right: Condition }
  /** `X in Values` and `in_attr` are an `exists` whose body is one equality. */
  | { readonly kind: "forall" | "exists"; readonly binder: Binder; readonly body: Condition }
  /** The body holds for each element of the set, which it names as an `int` local. */
  | {
      readonly kind: "forallElements";
      readonly name: string;
      readonly set: IntegerSet;
      readonly body: Condition;
    }
  /** The caller supplied at least `count` of these attributes of a bound item. */
  | {
      readonly kind: "given";
      readonly item: string;
      readonly attributes: readonly string[];
      readonly count: number;
    }
  /** No two of the tuples are equal. */
  | (Loops & { readonly kind: "distinct"; readonly values: readonly Expression[] })
  /** Each tuple compares lexicographically with the next: `increasing_seq`, `same_size` and kin. */
  | (Loops & {
      readonly kind: "ordered";
      readonly operator: "<" | "=" | ">=";
      readonly values: readonly Expression[];
    })
  | Call;

// Graphs

export type Generator =
  | { readonly kind: "self" | "loop" | "void" | "chain" | "circuit" | "cycle" }
  /** Arcs of `arity` consecutive items. */
  | { readonly kind: "path"; readonly arity: Expression }
  /** `path(Length, Step)`: only the arcs of that path that start at every `step`-th item. */
  | { readonly kind: "stride"; readonly arity: Expression; readonly step: Expression }
  /** `path_1` has an arc for every non-empty prefix, `path_n` for every non-empty stretch. */
  | { readonly kind: "path_1" | "path_n" }
  /** The comparison holds between the keys of each end and the next. */
  | { readonly kind: "clique"; readonly arity: number; readonly comparison?: Comparison }
  | { readonly kind: "grid"; readonly dimensions: readonly Expression[] }
  | {
      readonly kind: "product";
      readonly comparison?: Comparison;
      /** `symmetric_product`: each arc also runs backward. */
      readonly symmetric: boolean;
      /** `product(G1, G2)`: binary generators applied inside the first and the second input. */
      readonly within?: readonly [Generator, Generator];
    };

/** The input that a vertex comes from. Of `"either"`, only attributes of both inputs are read. */
export type Side = 0 | 1 | "either";

/** A name for a vertex, used as a bound item. Its `key` counts within its own input. */
export interface Vertex {
  readonly name: string;
  readonly side: Side;
}

/** How the arc constraint names the ends of an arc: one by one, or as one `local` collection. */
export type Ends =
  | { readonly kind: "named"; readonly vertices: readonly Vertex[] }
  | { readonly kind: "window"; readonly name: string };

export type CountParameter =
  | "narc"
  | "narc_no_loop"
  | "nvertex"
  | "nsource"
  | "nsink"
  | "nsink_nsource"
  | "ncc"
  | "nscc"
  | "ntree"
  | "distance"
  | `${"min" | "max" | "range"}_${"ncc" | "nscc" | "drg"}`
  | `${"min" | "max"}_${"id" | "od"}`;

export type GraphParameter =
  | { readonly kind: CountParameter }
  /** Over the vertices of the final graph on that side. `range` is max − min. */
  | { readonly kind: "sum" | "prod" | "range"; readonly vertex: Vertex; readonly value: Expression }
  /**
   * The weight mentions the ends of the arc. The sum has no value if an arc that stays has no
   * weight. The analysis sets `defined` where it rules that out by other means.
   */
  | { readonly kind: "sum_weight_arc"; readonly weight: Expression; readonly defined?: true }
  /** At most one in a property. `otherwise` is its value when no vertex has the rank. */
  | {
      readonly kind: "order";
      readonly rank: Expression;
      readonly otherwise: Expression;
      readonly vertex: Vertex;
      readonly value: Expression;
    }
  /**
   * 1 if, for every vertex (which `from` and `to` may mention), each of its `from` labels has a
   * path to each of its `to` labels in the final graph. Neither mentions a variable.
   */
  | {
      readonly kind: "path_from_to";
      readonly vertex: Vertex;
      readonly label: Expression;
      readonly from: Expression | IntegerSet;
      readonly to: Expression | IntegerSet;
    };

export type GraphClass =
  | "one_succ"
  | "symmetric"
  | "bipartite"
  | "acyclic"
  | "no_loop"
  | "equivalence"
  | "consecutive_loops_are_connected";

export type SetGenerator =
  /** One set for each vertex, the pivot, that has a successor (or predecessor); loops count. */
  | { readonly kind: "succ" | "pred"; readonly pivot: Vertex }
  | { readonly kind: "cc" | "all_vertices" }
  | { readonly kind: "path_length"; readonly length: Expression };

/** Every property keeps its source text, for messages. */
export type Property = { readonly text: string; readonly span: Span } & (
  | { readonly kind: "condition"; readonly condition: Condition }
  /** Holds of each connected component, taken as a graph of its own. */
  | { readonly kind: "eachComponent"; readonly condition: Condition }
  | { readonly kind: "class"; readonly name: GraphClass }
  /** Holds of each set of vertices: a `local` collection, of those on `members.side`. */
  | {
      readonly kind: "eachSet";
      readonly generator: SetGenerator;
      readonly members: Vertex;
      readonly condition: Condition;
    }
);

export interface Graph {
  /** One graph for each item; the binder is in scope everywhere below. */
  readonly forEach?: Binder;
  /** One or two. The same collection given twice makes two sets of vertices. */
  readonly inputs: readonly Collection[];
  /** The inputs of the second graph that `distance`, then the only parameter, compares with. */
  readonly twinInputs?: readonly Collection[];
  /** Their union: an arc that several generate, or one generates twice, counts once. */
  readonly generators: readonly Generator[];
  readonly ends: Ends;
  readonly arc: Condition;
  readonly properties: readonly Property[];
  readonly span: Span;
}

// Definitions

export interface Restriction {
  readonly condition: Condition;
  /** Breaking it is an error and not a failure. It mentions no variable. */
  readonly precondition: boolean;
  readonly text: string;
  readonly span: Span;
}

export interface Argument {
  readonly name: string;
  readonly type: Type;
}

/** A ground argument as the library takes it. A collection is always an array of objects here. */
export type Ground = number | string | readonly number[] | readonly GroundItem[];

export interface GroundItem {
  readonly [attribute: string]: Ground;
}

export interface Example {
  readonly holds: boolean;
  readonly arguments: readonly Ground[];
  readonly span: Span;
}

export interface Definition {
  readonly name: string;
  readonly doc?: string;
  readonly arguments: readonly Argument[];
  /** `required` is not among them: it shows in `Attribute.optional`. */
  readonly restrictions: readonly Restriction[];
  readonly graphs: readonly Graph[];
  readonly examples: readonly Example[];
  /** The package entry that exports its compiled form, if it is not among the sources. */
  readonly importFrom?: string;
  /** For a variant, which no index exports, the name of the definition that it was made from. */
  readonly variantOf?: string;
  /** The `dvar` arguments for which modules that were compiled earlier pass a number. */
  readonly formerConstants?: readonly string[];
  /** The whole clause; in a catalog file, the fact that declares the arguments. */
  readonly span: Span;
}
