/** Code that gives each node of a function graph a variable of its own for the arc that leaves it. */
import { dependenciesOf, rootOf } from "../../analysis/dependencies.js";
import { enforce, refute, status } from "../../code/conditions.js";
import type { Scope } from "../../code/scope.js";
import { countOf, eachItem } from "../../code/tables.js";
import { eachChange, lines, must, repeat, type Code } from "../../code/text.js";
import { watchDependency } from "../../code/watch.js";
import type { Algorithm } from "../rule.js";
import type { Pairing } from "./links.js";

export const TIE: Algorithm = {
  name: "tie the arc constraint to a variable for each vertex",
  cost: "O(n) arcs per change",
  strength: "fast",
};

/** Statements that declare `successors`, in which `v` has the value `w` exactly if that arc holds. */
export function tieArcs(scope: Scope, { items, rows, condition }: Pairing, mayLack: boolean): Code {
  const count = countOf(scope, items.collection);
  const arc = scope.atEnds([items, rows], "v", "w");
  const dependencies = dependenciesOf(condition);
  const roots = dependencies.map(rootOf);
  const hasCommon = roots.some((root) => root !== items.name && root !== rows.name);
  const onChange = lines(
    hasCommon && `if (node === ${count}) {\n${must("tieAll()")}\ncontinue;\n}`,
    repeat(
      "other",
      count,
      lines(must("tie(node, other)"), roots.includes(rows.name) && must("tie(other, node)")),
    ),
  );
  const watches = dependencies.map((dependency, i) => {
    const watch = (inner: Scope, tag: Code): Code =>
      watchDependency(inner, dependency, "tying", { tag });
    const end = [items, rows].find(({ name }) => name === roots[i]);
    return end ? eachItem(scope, end, watch) : watch(scope, count);
  });
  return `const successors = freeSuccessors(store, ${count}, ${mayLack});
    const tie = (v: number, w: number): boolean => {
      const next = successors.vars[v];
      const status: Status = ${status(arc, condition)};
      if (status === FAILS) return store.remove(next, w);
      if (status === HOLDS) return store.fix(next, w);
      if (!store.has(next, w)) return ${refute(arc, condition)};
      return !store.isFixed(next) || ${enforce(arc, condition)};
    };
    const tieAll = (): boolean => {
      ${repeat("v", count, repeat("w", count, must("tie(v, w)")))}
      return true;
    };
    const tying = store.propagator(CHEAP, () => {
      ${eachChange("node", onChange)}
      return true;
    });
    store.watchEach(tying, successors.vars, ON_DOMAIN);
    ${lines(...watches, must("tieAll()"))}`;
}
