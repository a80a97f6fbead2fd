/**
 * The entry that generated modules import. Modules and packs already built rely on every name
 * here, so this list may grow but nothing on it may change its meaning.
 */
export * from "./kernel/bits.js";
export * from "./kernel/constants.js";
export type { Store } from "./kernel/store.js";
export type { Check, Implementation, Table, Violation } from "./constraint/implementation.js";
export { LimitError } from "./errors.js";

export { SetDomain } from "./elementary/set-domain.js";
