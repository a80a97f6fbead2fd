export { MAX_DEPTH } from "../../grammar/faults.js";

/** Characters in one source. */
export const MAX_SOURCE_LENGTH = 1_000_000;
/** Diagnostics reported for one source. */
export const MAX_DIAGNOSTICS = 100;
/** Terms in a definition, once its named types and derived collections are written out. */
export const MAX_DEFINITION_SIZE = 50_000;
/** Collections within collections, loops within loops, and calls within calls. */
export const MAX_NESTING = 32;
/** Arguments of a constraint, attributes of a collection, and facts of a catalog description. */
export const MAX_WIDTH = 250;
