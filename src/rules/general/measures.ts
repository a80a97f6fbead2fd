/** Code that keeps the bounds of a graph parameter, and passes its weights to and fro. */
import { allOf } from "../../analysis/build.js";
import { collectionOf, type NormalGraph } from "../../analysis/lower.js";
import { definedness, normalise } from "../../analysis/normalise.js";
import { isReference, isVariable, keyOf } from "../../analysis/terms.js";
import type {
  Binder,
  Expression,
  GraphParameter,
  IntegerSet,
  Vertex,
} from "../../check/definition.js";
import { vertexRange, watchByVertex } from "../../code/arcs.js";
import type { Scope } from "../../code/scope.js";
import { eachItem, setOf } from "../../code/tables.js";
import { watch } from "../../code/watch.js";
import { codeKey, expr, isTrue, lines, must, repeat, stmts, sum } from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import { atNumberedArc } from "./arcs.js";

/** Where properties are being compiled. */
export interface Site {
  readonly scope: Scope;
  readonly graph: NormalGraph;
  /** The `ArcGraph`. */
  readonly arcs: Expr;
}

export interface MeasureCode {
  readonly name: Expr;
  /** Statements that bring its bounds up to date. */
  readonly update: Stmts;
  /** Statements that keep each weight within what `narrow` left of it. */
  readonly obey: Stmts;
  /** Statements that make `self` watch the weights. */
  readonly watch: Stmts;
}

export function pascalCase(name: string): string {
  return name.replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase());
}

export function binderOf(graph: NormalGraph, { name, side }: Vertex): Binder {
  return { name, collection: collectionOf(graph, side) };
}

/** A constant, or `NaN` where it has no value. */
export function valueOrNaN(scope: Scope, expression: Expression): Expr {
  const defined = scope.test(normalise(allOf(definedness(expression))));
  return isTrue(defined)
    ? scope.value(expression)
    : expr`${defined} ? ${scope.value(expression)} : NaN`;
}

function readWeight(scope: Scope, measure: Expr, slot: Expr, weight: Expression): Stmts {
  const { setup, min, max } = scope.bounds(weight);
  return stmts`
    ${setup}
    ${measure}.low[${slot}] = ${min};
    ${measure}.high[${slot}] = ${max};`;
}

function keepWeight(scope: Scope, measure: Expr, slot: Expr, weight: Expression): Stmts {
  return must(scope.narrow(weight, expr`${measure}.low[${slot}]`, expr`${measure}.high[${slot}]`));
}

function pathMeasure(
  site: Site,
  parameter: GraphParameter & { kind: "path_from_to" },
  target: Expr,
): Expr {
  const { scope, graph, arcs } = site;
  const isSet = (end: Expression | IntegerSet): end is IntegerSet =>
    end.kind === "set" || (isReference(end) && end.type.kind === "sint");
  const { first } = vertexRange(scope, graph, parameter.vertex.side);
  const step = (inner: Scope, index: Expr): Stmts => {
    const [from, to] = [parameter.from, parameter.to].map((end) =>
      isSet(end) ? expr`${setOf(inner, end)}.values` : expr`[${valueOrNaN(inner, end)}]`,
    );
    return stmts`labels[${sum([1, first], [1, index])}] = ${valueOrNaN(inner, parameter.label)};
      for (const from of ${from}) for (const to of ${to}) pairs.push(from, to);`;
  };
  const make = scope.unit.helper(keyOf(parameter) + codeKey(target), "measure paths", () => ({
    parameters: [],
    returns: "Measure",
    body: stmts`
      const labels = new Float64Array(${arcs}.vertexCount).fill(NaN);
      const pairs: number[] = [];
      ${eachItem(scope, binderOf(graph, parameter.vertex), step)}
      return measurePathFromTo(${target}, labels, pairs);`,
  }));
  return expr`${make}()`;
}

/** `target` is the graph to measure. Parameters with the same `owner` share their measure. */
export function measureOf(
  site: Site,
  parameter: GraphParameter,
  target: Expr,
  owner: string,
): MeasureCode {
  const { scope, graph, arcs } = site;
  const declare = (code: Expr): Expr =>
    scope.unit.constant(parameter.kind, code, keyOf(parameter) + codeKey(target) + owner);
  const create = (...rest: Expr[]): Expr =>
    declare(expr`${`measure${pascalCase(parameter.kind)}`}(${[target, ...rest]})`);
  const weighted = (
    name: Expr,
    weigh: (step: typeof readWeight) => Stmts,
    varies: boolean,
    watches: Stmts,
  ): MeasureCode => ({
    name,
    update: stmts`
      ${weigh(readWeight)}
      ${name}.update();`,
    obey: varies ? weigh(keepWeight) : [],
    watch: varies ? watches : [],
  });
  if (parameter.kind === "sum_weight_arc") {
    const name = create();
    const { weight } = parameter;
    const weigh = (step: typeof readWeight): Stmts =>
      repeat(
        "arc",
        expr`${arcs}.arcCount`,
        step(atNumberedArc(scope, graph, arcs), name, expr`arc`, weight),
      );
    return weighted(name, weigh, isVariable(weight), watchByVertex(scope, graph, weight, "self"));
  }
  if (!("value" in parameter)) {
    const name =
      parameter.kind === "path_from_to" ? declare(pathMeasure(site, parameter, target)) : create();
    return { name, update: stmts`${name}.update();`, obey: [], watch: [] };
  }
  const { first, count } = vertexRange(scope, graph, parameter.vertex.side);
  const otherwise = parameter.kind === "order" ? parameter.otherwise : undefined;
  const name = create(
    first,
    count,
    ...(parameter.kind === "order" ? [scope.value(parameter.rank)] : []),
  );
  const binder = binderOf(graph, parameter.vertex);
  const weigh = (step: typeof readWeight): Stmts =>
    lines(
      eachItem(scope, binder, (inner, index) => step(inner, name, index, parameter.value)),
      otherwise &&
        (step === readWeight || isVariable(otherwise)) &&
        step(scope, name, count, otherwise),
    );
  const watches = lines(
    isVariable(parameter.value) &&
      eachItem(scope, binder, (inner) => watch(inner, parameter.value, "self")),
    otherwise && watch(scope, otherwise, "self"),
  );
  return weighted(name, weigh, watches.length > 0, watches);
}
