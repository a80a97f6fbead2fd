/** The status, the enforcement and the refutation of the properties of a graph. */
import { keyOf, parametersIn } from "../../analysis/terms.js";
import type { Condition, GraphClass } from "../../check/definition.js";
import { vertexRange } from "../../code/arcs.js";
import { enforceLastLive, foldStatus } from "../../code/connectives.js";
import type { Scope } from "../../code/scope.js";
import { watch } from "../../code/watch.js";
import { codeKey, expr, lines, must, repeat, stmts } from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import { measureOf, pascalCase, type Site } from "./measures.js";

/** The methods of a `Check`, as expressions. */
export interface CheckCode {
  readonly status: Expr;
  readonly enforce: Expr;
  readonly refute: Expr;
}

/** Each list has statements, which are emitted once if several properties share them. */
export interface PropertyCode {
  /** The methods of a `Check`, or a whole one. */
  readonly check: CheckCode | Expr;
  readonly update: readonly Stmts[];
  readonly obey: readonly Stmts[];
  readonly watch: readonly Stmts[];
}

export function fragmentsOf(scope: Scope, condition: Condition): CheckCode {
  return {
    status: scope.status(condition),
    enforce: scope.enforce(condition),
    refute: scope.refute(condition),
  };
}

export function methodsOf({ status, enforce, refute }: CheckCode): Expr {
  return expr`{ status: () => ${status}, enforce: () => ${enforce}, refute: () => ${refute} }`;
}

/** Makes an inner function of each body. */
export function asFunctions(
  scope: Scope,
  key: string,
  subject: string,
  bodies: Record<keyof CheckCode, Stmts>,
): CheckCode {
  const call = (method: keyof CheckCode, hint: string, returns: string): Expr =>
    expr`${scope.unit.helper(key, hint, () => ({ parameters: [], returns, body: bodies[method] }))}()`;
  return {
    status: call("status", `${subject} status`, "Status"),
    enforce: call("enforce", `enforce ${subject}`, "boolean"),
    refute: call("refute", `refute ${subject}`, "boolean"),
  };
}

/** The condition must hold of some candidate for the rank. */
function forSomeCandidate(scope: Scope, order: Expr, key: string, plain: CheckCode): CheckCode {
  const eachCandidate = (body: Stmts): Stmts =>
    repeat("candidate", expr`${order}.low.length`, body);
  const select = expr`${order}.select(candidate)`;
  return asFunctions(scope, key, "order", {
    status: foldStatus(false, (step) =>
      eachCandidate(step(expr`Math.min(${select}, ${plain.status})`)),
    ),
    enforce: lines(
      eachCandidate(
        stmts`if (${select} !== FAILS && ${plain.status} === FAILS) ${order}.drop(candidate);`,
      ),
      stmts`return ${order}.selectAll() && ${plain.enforce};`,
    ),
    refute: stmts`
      ${eachCandidate(stmts`if (${select} === HOLDS && !${plain.refute}) return false;`)}
      return true;`,
  });
}

export function conditionCode(
  site: Site,
  condition: Condition,
  target = site.arcs,
): PropertyCode & { check: CheckCode } {
  const key = keyOf(condition) + codeKey(target);
  let scope = site.scope.assuming({ kind: "initialArcs" }, expr`${site.arcs}.arcCount`);
  let order: Expr | undefined;
  const measures = parametersIn(condition).map((parameter) => {
    const measure = measureOf(site, parameter, target, parameter.kind === "order" ? key : "");
    scope = scope.measuring(parameter, measure.name);
    if (parameter.kind === "order") order = measure.name;
    return measure;
  });
  const plain = fragmentsOf(scope, condition);
  return {
    check: order ? forSomeCandidate(scope, order, key, plain) : plain,
    update: measures.map((measure) => measure.update),
    obey: measures.map((measure) => measure.obey),
    watch: [...measures.map((measure) => measure.watch), watch(scope, condition, "self")],
  };
}

export function classCode({ scope, graph, arcs }: Site, name: GraphClass): PropertyCode {
  const splits = name === "consecutive_loops_are_connected" && graph.inputs.length > 1;
  const second = splits ? vertexRange(scope, graph, 1).first : undefined;
  return {
    check: expr`${`check${pascalCase(name)}`}(${arcs}, ${second})`,
    update: [],
    obey: [],
    watch: [],
  };
}

/** A sure component grows into one final component, so what fails of it fails for good. */
export function componentsCode(site: Site, condition: Condition): PropertyCode {
  const { scope, arcs } = site;
  const view = scope.unit.constant("component", expr`new ComponentView(${arcs})`);
  const { check, update, obey, watch } = conditionCode(site, condition, view);
  const key = keyOf(condition);
  const focus = scope.unit.helper(key, "focus", () => ({
    parameters: [["position", "number"]],
    returns: "Status",
    body: stmts`
      ${view}.focus(position);
      ${update}
      return ${check.status};`,
  }));
  const decide = (action: "enforce" | "refute"): Expr =>
    expr`${scope.unit.helper(key, `${action} focused`, () => ({
      parameters: [],
      returns: "boolean",
      body: stmts`
        ${must(check[action])}
        ${obey}
        return true;`,
    }))}()`;
  const eachComponent = (body: Stmts): Stmts => repeat("position", expr`${view}.count`, body);
  const own = expr`${focus}(position)`;
  const methods = asFunctions(scope, key, "components", {
    status: foldStatus(
      true,
      (step) =>
        stmts`
          if (${arcs}.undecided > 0) status = UNKNOWN;
          ${eachComponent(step(own))}`,
    ),
    enforce: stmts`
      ${eachComponent(stmts`if (${own} !== HOLDS && !${decide("enforce")}) return false;`)}
      return true;`,
    refute: lines(
      stmts`if (${arcs}.undecided > 0) return true;`,
      enforceLastLive((step) => eachComponent(step(expr`HOLDS - ${own}`, decide("refute")))),
    ),
  });
  return { check: methods, update: [stmts`${view}.update();`], obey: [], watch };
}
