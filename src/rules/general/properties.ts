/** The status, the enforcement and the refutation of the properties of a graph. */
import { keyOf, parametersIn } from "../../analysis/terms.js";
import type { Condition, GraphClass } from "../../check/definition.js";
import { vertexRange } from "../../code/arcs.js";
import { enforce, refute, status } from "../../code/conditions.js";
import { enforceLastLive, foldStatus } from "../../code/connectives.js";
import type { Scope } from "../../code/scope.js";
import { lines, must, repeat, type Code } from "../../code/text.js";
import { watch } from "../../code/watch.js";
import { measureOf, pascalCase, type Site } from "./measures.js";

/** The methods of a `Check`, as expressions. */
export interface CheckCode {
  readonly status: Code;
  readonly enforce: Code;
  readonly refute: Code;
}

/** Each list has statements, which are emitted once if several properties share them. */
export interface PropertyCode {
  /** Its methods, or the code of a whole `Check`. */
  readonly check: CheckCode | Code;
  readonly update: readonly Code[];
  readonly obey: readonly Code[];
  readonly watch: readonly Code[];
}

export function fragmentsOf(scope: Scope, condition: Condition): CheckCode {
  return {
    status: status(scope, condition),
    enforce: enforce(scope, condition),
    refute: refute(scope, condition),
  };
}

export function methodsOf(check: CheckCode): Code {
  return lines(...Object.entries(check).map(([name, code]) => `${name}: () => ${code},`));
}

/** The `watch` of a `GeneralShape`, from statements about `self`. */
export function watchMethod(watches: Code): Code {
  return watches ? `watch(self) {\n${watches}\n},` : "watch() {},";
}

/** Makes an inner function of each body. */
export function asFunctions(
  scope: Scope,
  key: string,
  subject: string,
  bodies: CheckCode,
): CheckCode {
  const call = (method: keyof CheckCode, hint: string, returns: Code): Code =>
    `${scope.unit.helper(key, hint, () => ({ parameters: [], returns, body: bodies[method] }))}()`;
  return {
    status: call("status", `${subject} status`, "Status"),
    enforce: call("enforce", `enforce ${subject}`, "boolean"),
    refute: call("refute", `refute ${subject}`, "boolean"),
  };
}

/** The condition must hold of some candidate for the rank. */
function forSomeCandidate(scope: Scope, order: Code, key: string, plain: CheckCode): CheckCode {
  const eachCandidate = (body: Code): Code => repeat("candidate", `${order}.low.length`, body);
  const select = `${order}.select(candidate)`;
  return asFunctions(scope, key, "order", {
    status: foldStatus(false, (step) =>
      eachCandidate(step(`Math.min(${select}, ${plain.status})`)),
    ),
    enforce: lines(
      eachCandidate(
        `if (${select} !== FAILS && ${plain.status} === FAILS) ${order}.drop(candidate);`,
      ),
      `return ${order}.selectAll() && ${plain.enforce};`,
    ),
    refute: lines(
      eachCandidate(`if (${select} === HOLDS && !(${plain.refute})) return false;`),
      "return true;",
    ),
  });
}

export function conditionCode(
  site: Site,
  condition: Condition,
  target = site.arcs,
): PropertyCode & { check: CheckCode } {
  const key = keyOf(condition) + target;
  let scope = site.scope.assuming({ kind: "initialArcs" }, `${site.arcs}.arcCount`);
  let order: Code | undefined;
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
  const second = splits ? `, ${vertexRange(scope, graph, 1).first}` : "";
  return { check: `check${pascalCase(name)}(${arcs}${second})`, update: [], obey: [], watch: [] };
}

/** A sure component grows into one final component, so what fails of it fails for good. */
export function componentsCode(site: Site, condition: Condition): PropertyCode {
  const { scope, arcs } = site;
  const view = scope.unit.constant("component", `new ComponentView(${arcs})`);
  const { check, update, obey, watch } = conditionCode(site, condition, view);
  const key = keyOf(condition);
  const focus = scope.unit.helper(key, "focus", () => ({
    parameters: [["position", "number"]],
    returns: "Status",
    body: lines(`${view}.focus(position);`, ...update, `return ${check.status};`),
  }));
  const decide = (action: "enforce" | "refute"): Code =>
    `${scope.unit.helper(key, `${action} focused`, () => ({
      parameters: [],
      returns: "boolean",
      body: lines(must(check[action]), ...obey, "return true;"),
    }))}()`;
  const eachComponent = (body: Code): Code => repeat("position", `${view}.count`, body);
  const own = `${focus}(position)`;
  const methods = asFunctions(scope, key, "components", {
    status: foldStatus(true, (step) =>
      lines(`if (${arcs}.undecided > 0) status = UNKNOWN;`, eachComponent(step(own))),
    ),
    enforce: lines(
      eachComponent(`if (${own} !== HOLDS && !${decide("enforce")}) return false;`),
      "return true;",
    ),
    refute: lines(
      `if (${arcs}.undecided > 0) return true;`,
      enforceLastLive((step) => eachComponent(step(`HOLDS - ${own}`, decide("refute")))),
    ),
  });
  return { check: methods, update: [`${view}.update();`], obey: [], watch };
}
