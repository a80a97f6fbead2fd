/** The passes between the emitters and the printer. */
import type { Stmts } from "../tree/nodes.js";
import { inlineConstants, inlineFunctions } from "./inline.js";
import { lift } from "./lift.js";
import { markUnused, prune } from "./prune.js";
import { resolve } from "./resolve.js";
import { destructure, share } from "./share.js";
import { simplify } from "./simplify.js";
import { Usage } from "./usage.js";

/** Each pass gives back the very same statements if it has nothing to do. */
function untilSettled(module: Stmts, passes: readonly ((module: Stmts) => Stmts)[]): Stmts {
  let code = module;
  for (let i = 0, idle = 0; idle < passes.length; i++) {
    const changed = passes[i % passes.length](code);
    idle = changed === code ? idle + 1 : 0;
    code = changed;
  }
  return code;
}

/** The module's statements, improved. Their names are resolved, but not yet spelt. */
export function improve(module: Stmts): Stmts {
  const settled = untilSettled(resolve(module), [
    prune,
    simplify,
    share,
    lift,
    (code) => inlineFunctions(code, new Usage(code)),
    (code) => inlineConstants(code, new Usage(code)),
  ]);
  return destructure(markUnused(settled));
}
