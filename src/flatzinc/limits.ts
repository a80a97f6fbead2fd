/** What a finished search proves, where variables had to be cut down to the solver's range. */
import { MAXINT, MININT, type Solution } from "../../runtime/index.js";
import { readComparison } from "./build/comparisons.js";
import type { Build } from "./build/index.js";
import { isWide } from "./build/ranges.js";
import { IntSet } from "./int-set.js";
import { FlatZincError, Variable, isArray, type Value } from "./problem.js";

/** Whether a solution stays one however far the objective moves the good way. */
export function isObjectiveFree({ problem: { goal }, presolve }: Build): boolean {
  if (typeof goal.objective === "number") return false;
  const root = presolve.classOf(goal.objective);
  const sign = goal.method === "maximize" ? 1 : -1;
  const { min, max } = presolve.domains[root];
  if (Number.isFinite(sign > 0 ? max : min) || presolve.isBase[root]) return false;
  const mentions = (value: Value): boolean =>
    isArray(value)
      ? value.some(mentions)
      : value instanceof Variable && presolve.classOf(value) === root;
  return presolve.constraints.every(({ name, args }) => {
    if (!mentions(args)) return true;
    const sum = readComparison(name, args);
    return (
      sum?.relation === "<=" &&
      sum.variables.every((x, i) => !mentions(x) || sign * sum.coefficients[i] <= 0)
    );
  });
}

/**
 * Why a search that ran to its end may have missed a solution, or a better one. An integer with no
 * bound is taken to have the solver's, unless the last solution comes near that.
 */
export function doubt(build: Build, last: Solution | undefined): FlatZincError | undefined {
  const { problem, presolve, ranges, variables } = build;
  const { method, objective } = problem.goal;
  if (variables.clipped.length === 0) return undefined;
  const domains = [...presolve.domains];
  if (last && method !== "satisfy") {
    if (typeof objective === "number") return undefined;
    const [root, best] = [presolve.classOf(objective), variables.value(objective, last)];
    const better =
      method === "minimize" ? IntSet.range(-Infinity, best - 1) : IntSet.range(best + 1, Infinity);
    domains[root] = domains[root].intersect(better);
    if (domains[root].size === 0) return undefined;
  }
  if (!ranges.narrow(domains)) return undefined;
  const suspect = variables.clipped.find((x) => {
    const domain = domains[presolve.classOf(x)];
    if (!isWide(domain)) return false;
    const isStated = [domain.min, domain.max].some(
      (bound) => Number.isFinite(bound) && Math.abs(bound) > MAXINT,
    );
    return isStated || (last && Math.abs(variables.value(x, last)) > MAXINT / 2);
  });
  if (!suspect) return undefined;
  const range = `${MININT}..${MAXINT}`;
  return new FlatZincError(
    `${suspect.name} was searched only within ${range}, so the search proves nothing beyond that`,
    suspect.at,
  );
}
