/** The contract between a generated module and the runtime. */
import type { Status } from "./kernel/constants.js";
import type { Store } from "./kernel/store.js";

/**
 * How an argument reaches generated code: an `int` as a number, a `dvar` as a `Var`, an `atom` as a
 * string, an `sint` or `svar` as a `SetDomain`, a collection as a `Table`.
 */
export type ArgumentType = "int" | "dvar" | "atom" | "sint" | "svar" | readonly Field[];

/** An argument, or an attribute of a collection. */
export interface Field {
  readonly name: string;
  readonly type: ArgumentType;
  /** An absent `dvar` becomes a hidden variable; any other attribute, 0 or something empty. */
  readonly optional?: boolean;
}

/** A collection, by attribute. `int` and `dvar` columns are `Int32Array`s, the rest arrays. */
export interface Table<Columns> {
  readonly size: number;
  readonly columns: Columns;
  /** For each optional attribute that some item lacks, a 1 for each such item. */
  readonly absent?: ReadonlyMap<string, Uint8Array>;
}

/** A constraint on given arguments that watches nothing and is told what to do. */
export interface Check {
  /** Never `UNKNOWN` once every variable is fixed. */
  status(): Status;
  /** One round of pruning toward holding; false if it cannot. */
  enforce(): boolean;
  /** One round of pruning toward failing; false if it cannot. */
  refute(): boolean;
  /** For a proof that runs in a trial: true only if it has this status, having cited why. */
  because?(status: Status): boolean;
  /** If it is a conjunction, the checks that it is made of. */
  readonly parts?: readonly Check[];
}

/** A broken precondition. */
export interface Violation {
  /** As the definition spells it. */
  readonly restriction: string;
  /** The argument that it speaks of first. */
  readonly argument?: string;
  /** The keys of the items at fault, outermost first. */
  readonly items?: readonly number[];
  /** The values at fault. */
  readonly values?: readonly (number | string)[];
}

/** `Arguments` has a property for each parameter, under its ADL name. */
export interface Implementation<Arguments> {
  readonly name: string;
  readonly parameters: readonly Field[];
  violation(store: Store, args: Arguments): Violation | undefined;
  /**
   * Prunes and adds propagators, at the root or during a search; false if that fails. The
   * preconditions must hold. Throws a `LimitError` for what it cannot do exactly.
   */
  post(store: Store, args: Arguments, full: boolean): boolean;
  /** It needs no precondition, and is valid until backtracking past here. */
  check(store: Store, args: Arguments): Check;
  /** Like `post`, for the opposite. It may leave failures for `check` to find. */
  negation?(store: Store, args: Arguments, full: boolean): boolean;
  /** Arguments of type `dvar` for which just one value each fits, whatever the others are. */
  readonly results?: readonly string[];
}
