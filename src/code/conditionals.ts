/** `if` and `truth`: the status of the condition picks a branch, and a limit can rule one out. */
import { normalise } from "../analysis/normalise.js";
import type { Conditional } from "../check/definition.js";
import { expr, must, stmts, type Expr, type Stmts } from "../tree/index.js";
import type { Bounds, Scope } from "./scope.js";

export function conditionalValue(scope: Scope, choice: Conditional): Expr {
  const holds = scope.test(normalise(choice.condition));
  return expr`${holds} ? ${scope.value(choice.whenTrue)} : ${scope.value(choice.whenFalse)}`;
}

interface Branches {
  readonly setup: Stmts;
  /** The `Status` of the condition. */
  readonly taken: Expr;
  readonly yes: Bounds;
  readonly no: Bounds;
}

function branchesOf(scope: Scope, { condition, whenTrue, whenFalse }: Conditional): Branches {
  const taken = scope.unit.temporary("taken");
  const [yes, no] = [scope.bounds(whenTrue), scope.bounds(whenFalse)];
  const setup = stmts`
    const ${taken} = ${scope.status(normalise(condition))};
    ${yes.setup}
    ${no.setup}`;
  return { setup, taken, yes, no };
}

export function conditionalBounds(scope: Scope, choice: Conditional): Bounds {
  const { setup, taken, yes, no } = branchesOf(scope, choice);
  return {
    setup,
    min: expr`branchMin(${taken}, ${yes.min}, ${no.min})`,
    max: expr`branchMax(${taken}, ${yes.max}, ${no.max})`,
  };
}

/** Statements that keep the value within `min..max`. */
export function narrowConditional(scope: Scope, choice: Conditional): Stmts {
  const { setup, taken, yes, no } = branchesOf(scope, choice);
  const condition = normalise(choice.condition);
  const [min, max] = [expr`min`, expr`max`];
  const strays = (branch: Bounds): Expr => expr`${branch.min} > max || ${branch.max} < min`;
  return stmts`
    ${setup}
    if (${taken} === HOLDS || ${strays(no)}) {
      ${must(scope.enforce(condition))}
      ${must(scope.narrow(choice.whenTrue, min, max))}
    } else if (${taken} === FAILS || ${strays(yes)}) {
      ${must(scope.refute(condition))}
      ${must(scope.narrow(choice.whenFalse, min, max))}
    }`;
}
