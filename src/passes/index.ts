/** The passes between the emitters and the printer. */
import type { Stmts } from "../tree/nodes.js";
import { prune } from "./prune.js";
import { resolve } from "./resolve.js";

/** The module's statements, improved. Their names are resolved, but not yet spelt. */
export function improve(module: Stmts): Stmts {
  return prune(resolve(module));
}
