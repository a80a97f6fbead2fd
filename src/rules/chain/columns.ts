/** One variable for each item, for the algorithms that work on a row of variables. */
import { isPlainVariable } from "../../analysis/terms.js";
import type { Binder, Condition, Expression } from "../../check/definition.js";
import { bounds } from "../../code/bounds.js";
import { enforce, refute, status } from "../../code/conditions.js";
import { variableFor } from "../../code/derive.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf } from "../../code/tables.js";
import { eachChange, lines, must, repeat, type Code } from "../../code/text.js";
import { watch } from "../../code/watch.js";

/** Statements that declare `flags`: for each item a variable that is 1 if it meets the condition, else 0. */
export function declareFlags(scope: Scope, item: Binder, condition: Condition): Code {
  const count = countOf(scope, item.collection);
  const inner = scope.at(item, "i");
  const decide = `store.min(flags[i]) === 1 ? ${enforce(inner, condition)} : ${refute(inner, condition)}`;
  return lines(
    `const flags = Int32Array.from({ length: ${count} }, () => store.variable(0, 1));`,
    `const reviseFlag = (i: number): boolean => {
      if (store.isFixed(flags[i])) return ${decide};
      const status: Status = ${status(inner, condition)};
      return status === UNKNOWN || store.fix(flags[i], status === HOLDS ? 1 : 0);
    };`,
    `const tie = store.propagator(URGENT, () => {\n${eachChange("i", must("reviseFlag(i)"))}\nreturn true;\n});`,
    "store.watchEach(tie, flags, ON_FIXED);",
    repeat("i", count, lines(watch(inner, condition, "tie", { tag: "i" }), must("reviseFlag(i)"))),
  );
}

/** Statements that declare `row`: a variable for each item's value, unless one could not hold it. */
export function declareRow(scope: Scope, item: Binder, cell: Expression, giveUp: () => Code): Code {
  if (isPlainVariable(cell)) return `const row = ${columnOf(scope, item, cell)};`;
  const count = countOf(scope, item.collection);
  const inner = scope.at(item, "i");
  const { setup, min, max } = bounds(inner, cell);
  const step = lines(
    setup,
    `if (${min} < MININT || ${max} > MAXINT) return ${giveUp()};`,
    `row[i] = ${variableFor(inner, cell)};`,
  );
  return lines(`const row = new Int32Array(${count});`, repeat("i", count, step));
}
