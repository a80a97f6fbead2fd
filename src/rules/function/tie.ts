/** Code that gives each node of a function graph a variable of its own for the arc that leaves it. */
import { dependenciesOf, rootOf } from "../../analysis/dependencies.js";
import { negate } from "../../analysis/normalise.js";
import { proofOf, proofToEnforce, reasonOf } from "../../code/proof.js";
import type { Scope } from "../../code/scope.js";
import { countOf, eachItem } from "../../code/tables.js";
import { watchDependency } from "../../code/watch.js";
import { eachChange, expr, lines, must, repeat, stmts } from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import type { Algorithm } from "../rule.js";
import type { Pairing } from "./links.js";

export const TIE: Algorithm = {
  name: "tie the arc constraint to a variable for each vertex",
  cost: "O(n) arcs per change",
  strength: "fast",
};

/** Statements that declare `successors`, in which `v` has the value `w` exactly if that arc holds. */
export function tieArcs(
  scope: Scope,
  { items, rows, condition }: Pairing,
  mayLack: boolean,
): Stmts {
  const count = countOf(scope, items.collection);
  const arc = scope.atEnds([items, rows], expr`v`, expr`w`);
  const dependencies = dependenciesOf(condition);
  const roots = dependencies.map(rootOf);
  const hasCommon = roots.some((root) => root !== items.name && root !== rows.name);
  const onChange = lines(
    hasCommon &&
      stmts`if (node === ${count}) {
        ${must(expr`tieAll()`)}
        continue;
      }`,
    repeat(
      "other",
      count,
      lines(
        must(expr`tie(node, other)`),
        roots.includes(rows.name) && must(expr`tie(other, node)`),
      ),
    ),
  );
  const watches = dependencies.map((dependency, i) => {
    const watch = (inner: Scope, tag: Expr): Stmts =>
      watchDependency(inner, dependency, "tying", { tag });
    const end = [items, rows].find(({ name }) => name === roots[i]);
    return end ? eachItem(scope, end, watch) : watch(scope, count);
  });
  const why = proofOf(scope);
  const [taken, left] = [condition, negate(condition)].map((it) => proofToEnforce(arc, it));
  const proof = expr`${why}.equals(successors.vars[v], w) ? ${taken} : ${why}.differs(successors.vars[v], w) && ${left}`;
  return stmts`const successors = freeSuccessors(store, ${count}, ${mayLack});
    const tied = ${reasonOf(scope, expr`${why}.atPair(arc, ${count}, (v, w) => ${proof})`, "arc")};
    const tie = (v: number, w: number): boolean => {
      store.because(tied, v * ${count} + w);
      const next = successors.vars[v];
      const status: Status = ${arc.status(condition)};
      if (status === FAILS) return store.remove(next, w);
      if (status === HOLDS) return store.fix(next, w);
      if (!store.has(next, w)) return ${arc.refute(condition)};
      return !store.isFixed(next) || ${arc.enforce(condition)};
    };
    const tieAll = (): boolean => {
      ${repeat("v", count, repeat("w", count, must(expr`tie(v, w)`)))}
      return true;
    };
    const tying = store.explained(CHEAP, tied, () => {
      ${eachChange("node", onChange)}
      return true;
    });
    store.watchEach(tying, successors.vars, ON_DOMAIN);
    ${watches}
    ${must(expr`tieAll()`)}`;
}
