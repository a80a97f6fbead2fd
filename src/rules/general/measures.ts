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
import { bounds, narrow } from "../../code/bounds.js";
import { test, value } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { eachItem, setOf } from "../../code/tables.js";
import { lines, must, repeat, sum, type Code } from "../../code/text.js";
import { watch } from "../../code/watch.js";
import { atNumberedArc } from "./arcs.js";

/** Where properties are being compiled. */
export interface Site {
  readonly scope: Scope;
  readonly graph: NormalGraph;
  /** The `ArcGraph`. */
  readonly arcs: Code;
}

export interface MeasureCode {
  readonly name: Code;
  /** Statements that bring its bounds up to date. */
  readonly update: Code;
  /** Statements that keep each weight within what `narrow` left of it. */
  readonly obey: Code;
  /** Statements that make `self` watch the weights. */
  readonly watch: Code;
}

export function pascalCase(name: string): string {
  return name.replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase());
}

export function binderOf(graph: NormalGraph, { name, side }: Vertex): Binder {
  return { name, collection: collectionOf(graph, side) };
}

/** A constant, or `NaN` where it has no value. */
export function valueOrNaN(scope: Scope, expression: Expression): Code {
  const defined = test(scope, normalise(allOf(definedness(expression))));
  return defined === "true"
    ? value(scope, expression)
    : `(${defined} ? ${value(scope, expression)} : NaN)`;
}

function readWeight(scope: Scope, measure: Code, slot: Code, weight: Expression): Code {
  const { setup, min, max } = bounds(scope, weight);
  return lines(setup, `${measure}.low[${slot}] = ${min};`, `${measure}.high[${slot}] = ${max};`);
}

function keepWeight(scope: Scope, measure: Code, slot: Code, weight: Expression): Code {
  return must(narrow(scope, weight, `${measure}.low[${slot}]`, `${measure}.high[${slot}]`));
}

function pathMeasure(
  site: Site,
  parameter: GraphParameter & { kind: "path_from_to" },
  target: Code,
): Code {
  const { scope, graph, arcs } = site;
  const isSet = (end: Expression | IntegerSet): end is IntegerSet =>
    end.kind === "set" || (isReference(end) && end.type.kind === "sint");
  const { first } = vertexRange(scope, graph, parameter.vertex.side);
  const step = (inner: Scope, index: Code): Code => {
    const [from, to] = [parameter.from, parameter.to].map((end) =>
      isSet(end) ? `${setOf(inner, end)}.values` : `[${valueOrNaN(inner, end)}]`,
    );
    return `labels[${sum([1, first], [1, index])}] = ${valueOrNaN(inner, parameter.label)};
      for (const from of ${from}) for (const to of ${to}) pairs.push(from, to);`;
  };
  const make = scope.unit.helper(keyOf(parameter) + target, "measure paths", () => ({
    parameters: [],
    returns: "Measure",
    body: lines(
      `const labels = new Float64Array(${arcs}.vertexCount).fill(NaN);`,
      "const pairs: number[] = [];",
      eachItem(scope, binderOf(graph, parameter.vertex), step),
      `return measurePathFromTo(${target}, labels, pairs);`,
    ),
  }));
  return `${make}()`;
}

/** `target` is the graph to measure. Parameters with the same `owner` share their measure. */
export function measureOf(
  site: Site,
  parameter: GraphParameter,
  target: Code,
  owner: string,
): MeasureCode {
  const { scope, graph, arcs } = site;
  const declare = (code: Code): Code =>
    scope.unit.constant(parameter.kind, code, keyOf(parameter) + target + owner);
  const create = (...rest: Code[]): Code =>
    declare(`measure${pascalCase(parameter.kind)}(${[target, ...rest].join(", ")})`);
  const weighted = (
    name: Code,
    weigh: (step: typeof readWeight) => Code,
    varies: boolean,
    watches: Code,
  ): MeasureCode => ({
    name,
    update: lines(weigh(readWeight), `${name}.update();`),
    obey: varies ? weigh(keepWeight) : "",
    watch: varies ? watches : "",
  });
  if (parameter.kind === "sum_weight_arc") {
    const name = create();
    const { weight } = parameter;
    const weigh = (step: typeof readWeight): Code =>
      repeat(
        "arc",
        `${arcs}.arcCount`,
        step(atNumberedArc(scope, graph, arcs), name, "arc", weight),
      );
    return weighted(name, weigh, isVariable(weight), watchByVertex(scope, graph, weight, "self"));
  }
  if (!("value" in parameter)) {
    const name =
      parameter.kind === "path_from_to" ? declare(pathMeasure(site, parameter, target)) : create();
    return { name, update: `${name}.update();`, obey: "", watch: "" };
  }
  const { first, count } = vertexRange(scope, graph, parameter.vertex.side);
  const otherwise = parameter.kind === "order" ? parameter.otherwise : undefined;
  const name = create(
    first,
    count,
    ...(parameter.kind === "order" ? [value(scope, parameter.rank)] : []),
  );
  const binder = binderOf(graph, parameter.vertex);
  const weigh = (step: typeof readWeight): Code =>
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
  return weighted(name, weigh, watches !== "", watches);
}
