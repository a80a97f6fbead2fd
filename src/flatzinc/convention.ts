/**
 * How a compiled definition is called from FlatZinc, which has only flat arrays. A collection is an
 * array for each attribute. An attribute that is itself a collection is an array with the size of
 * each, and then the arrays of all their items, end to end. An empty array is an absent attribute.
 */
import type { Field } from "../../runtime/contract.js";

export const CATALOG_PREFIX = "adl_";
export const USER_PREFIX = "adl_user_";

/** Items without attributes still need an array, to count them. */
export function columnsOf(fields: readonly Field[]): readonly Field[] {
  return fields.length > 0 ? fields : [{ name: "item", type: "int" }];
}

/** An argument of the predicate. */
export interface Slot {
  /** The argument of the definition, then attributes. */
  readonly path: readonly Field[];
  /** `"sizes"` stands for a collection within a collection. */
  readonly type: Extract<Field["type"], string> | "sizes";
}

export function slotsOf(fields: readonly Field[], outer: readonly Field[] = []): Slot[] {
  return fields.flatMap((field): Slot[] => {
    const path = [...outer, field];
    if (typeof field.type === "string") return [{ path, type: field.type }];
    const inner = slotsOf(columnsOf(field.type), path);
    return outer.length > 0 ? [{ path, type: "sizes" }, ...inner] : inner;
  });
}
