/** One graph of a definition. */
import type { GraphNode } from "../syntax/ast.js";
import { AlreadyReported, fail, spanOf } from "../syntax/diagnostic.js";
import { MAX_NESTING } from "../syntax/limits.js";
import {
  conjunctsOf,
  isName,
  match,
  oneOrMany,
  textOf,
  type Name,
  type Term,
} from "../syntax/terms.js";
import { compare, forall, integer, not } from "./build.js";
import { collectionOf, renamed, rowsOf } from "./collections.js";
import { condition } from "./conditions.js";
import type {
  Binder,
  Collection,
  CollectionType,
  Ends,
  Generator,
  Graph,
  Restriction,
  Side,
} from "./definition.js";
import { hasValue, sizesIn } from "./definedness.js";
import { arityOf, checkEnds, commonArity, makesStretches } from "./generators.js";
import { readGenerator, sidesOfEnds } from "./generators.js";
import { checkProperty } from "./properties.js";
import { bind, boundItem, checkAll, declare, show, type Scope } from "./scope.js";
import { asCollection, commonAttributes, itemType, requireAttribute } from "./types.js";
import type { GraphOutline } from "./vertices.js";
import { Namer } from "./namer.js";

interface Inputs {
  readonly terms: readonly Term[];
  readonly inputs: readonly Collection[];
  readonly twinTerms?: readonly Term[];
  readonly twinInputs?: readonly Collection[];
}

function readInputs(term: Term, scope: Scope): Inputs {
  const outer = oneOrMany(term);
  const twins =
    outer.length === 2 && outer.every((each) => each.kind === "list" && !rowsOf(each, scope));
  const [terms, twinTerms] = twins ? outer.map(oneOrMany) : [outer];
  if (terms.length !== 1 && terms.length !== 2)
    fail(term, "A graph has one or two input collections.");
  const inputs = checkAll(terms, scope, (each) => collectionOf(each, scope));
  if (!twins) return { terms, inputs };
  if (twinTerms.length !== terms.length)
    fail(term, "Two graphs to compare have the same number of inputs.");
  const twinInputs = twinTerms.flatMap(
    (each, side) =>
      asCollection(renamed(collectionOf(each, scope), inputs[side].type, each, scope)) ?? [],
  );
  return { terms, inputs, twinTerms, twinInputs };
}

/** Nothing for a window. */
function namedEnds(term: Term): Name[] | undefined {
  if (isName(term)) return undefined;
  const hint = "Write `{A}`, `{A;B}`, or one name for the collection of all ends.";
  if (term.kind !== "braces" || term.rows.length === 0)
    fail(term, "Expected the ends of an arc.", hint);
  if (term.rows.length > MAX_NESTING)
    fail(term, `This names more than ${MAX_NESTING} ends, which is the limit on nesting.`);
  return term.rows.map(([end, extra]) => {
    if (extra) fail(term, "The ends of an arc are separated by semicolons.", "Write `{A;B}`.");
    return isName(end) ? end : fail(end, "Expected a name for an end of the arc.");
  });
}

function readGenerators(node: GraphNode, ends: number | undefined, scope: Scope): Generator[] {
  if (node.generators.length === 0) fail(node.at, "A graph needs a generator.");
  return checkAll(node.generators, scope, (term) => {
    const generator = readGenerator(term, ends ?? 2, scope);
    checkEnds(generator, show(scope, term), ends, node.ends);
    return generator;
  });
}

function checkInputCount(
  node: GraphNode,
  generators: readonly Generator[],
  count: number,
  scope: Scope,
): void {
  const odd = generators.findIndex(
    ({ kind }) => kind !== "void" && (kind === "product") !== (count === 2),
  );
  if (odd < 0) return;
  const term = node.generators[odd];
  if (count === 1)
    fail(term, "A product joins two input collections.", "To join one with itself, give it twice.");
  fail(
    term,
    `${show(scope, term)} works on one input collection, but two are given.`,
    "`product` joins two.",
  );
}

/** A window that is no stretch of one input is gathered from its ends, like a derived collection. */
function checkGathered(node: GraphNode, generators: readonly Generator[], given: Inputs): void {
  if (commonArity(generators) === undefined) {
    const hint = "Only `self` and the paths can give one graph arcs of several sizes.";
    fail(node.ends, "Every arc of this graph must have the same, stated number of ends.", hint);
  }
  for (const input of [...given.inputs, ...(given.twinInputs ?? [])]) {
    itemType(input).attributes.forEach(requireAttribute);
  }
}

function bindEnds(
  term: Term,
  names: Name[] | undefined,
  graph: Pick<GraphOutline, "sides" | "typeOn">,
  outer: Scope,
): { ends: Ends; scope: Scope } {
  if (isName(term)) {
    const name = declare(term, outer);
    const scope = bind(outer, term.name, { kind: "local", name, type: graph.typeOn(0) });
    return { ends: { kind: "window", name }, scope };
  }
  let scope = outer;
  const vertices = (names ?? []).map((end, position) => {
    const vertex = { name: declare(end, scope), side: graph.sides[Math.min(position, 1)] };
    scope = bind(scope, end.name, boundItem(vertex.name, graph.typeOn(vertex.side)));
    return vertex;
  });
  return { ends: { kind: "named", vertices }, scope };
}

/** The arcs of two graphs are matched by the keys of their ends. */
function sameSizes(
  { terms, inputs, twinTerms = [], twinInputs = [] }: Inputs,
  forEach: Binder | undefined,
  scope: Scope,
): Restriction[] {
  const { source } = scope.reporter;
  return twinInputs.map((twin, side) => {
    const equal = compare(
      "=",
      { kind: "size", collection: inputs[side] },
      { kind: "size", collection: twin },
    );
    return {
      condition: forEach ? forall(forEach, equal) : equal,
      precondition: true,
      text: `size(${textOf(source, terms[side])}) = size(${textOf(source, twinTerms[side])})`,
      span: spanOf(source, twinTerms[side]),
    };
  });
}

/** A step below 1 makes no window, so that the rule would silently say nothing. */
function stepsAdvance(
  node: GraphNode,
  { forEach, generators }: Graph,
  scope: Scope,
): Restriction[] {
  const { source } = scope.reporter;
  return generators.flatMap((generator, i) => {
    const [, step] = match(node.generators[i], "path", 2) ?? [];
    if (generator.kind !== "stride" || step.kind === "integer") return [];
    const advances = not(compare("<", generator.step, integer(1)));
    const condition = forEach ? forall(forEach, advances) : advances;
    const text = `${textOf(source, step)} >= 1`;
    return [{ condition, precondition: true, text, span: spanOf(source, step) }];
  });
}

/** What the graph and its sets are built from must have a value. */
function valuesExist(graph: Graph): Restriction[] {
  const { forEach, inputs, twinInputs = [], generators, properties, span } = graph;
  const lengths = properties.flatMap((it) =>
    it.kind === "eachSet" && it.generator.kind === "path_length" ? [it.generator.length] : [],
  );
  const inner = [...inputs, ...twinInputs, ...generators.flatMap(sizesIn), ...lengths]
    .flatMap((each) => hasValue(each))
    .map((each) => (forEach ? forall(forEach, each) : each));
  const outer = forEach ? hasValue(forEach.collection) : [];
  const text = "the inputs and generators of a graph have values";
  return [...outer, ...inner].map((condition) => ({ condition, precondition: false, text, span }));
}

export function checkGraph(
  node: GraphNode,
  outer: Scope,
): { graph: Graph; implied: Restriction[] } {
  let scope: Scope = { ...outer, namer: new Namer(outer.namer) };
  let forEach: Binder | undefined;
  if (node.forEach) {
    forEach = {
      collection: collectionOf(node.forEach.collection, scope),
      name: declare(node.forEach.name, scope),
    };
    scope = bind(
      scope,
      node.forEach.name.name,
      boundItem(forEach.name, itemType(forEach.collection)),
    );
  }
  const { reporter } = scope;
  const given = readInputs(node.inputs, scope);
  const { inputs, twinInputs } = given;
  const names = namedEnds(node.ends);
  const generators = reporter.attempt(() => {
    const all = readGenerators(node, names?.length, scope);
    checkInputCount(node, all, inputs.length, scope);
    if (!names && (twinInputs || !all.every(makesStretches))) checkGathered(node, all, given);
    return all;
  });
  const typeOn = (side: Side): CollectionType => {
    const types = [inputs, twinInputs ?? []]
      .flatMap((all) => all.filter((_, at) => side === "either" || side === at))
      .map(itemType);
    return types.length === 1 ? types[0] : commonAttributes(types);
  };
  const sides = inputs.length === 1 ? ([0, 0] as const) : sidesOfEnds(generators ?? []);
  const { ends, scope: arcScope } = bindEnds(node.ends, names, { sides, typeOn }, scope);
  const binary = (generators ?? []).every((each) => (arityOf(each) ?? Infinity) <= 2);
  const outline = { inputs, twins: twinInputs !== undefined, sides, binary, arcScope, typeOn };
  // With faulty generators, the ends may be what is wrong, and then the arc cannot be judged.
  const judgeable = generators ?? (names?.length === 2 && inputs.length === 1);
  const arc = judgeable ? reporter.attempt(() => condition(node.arc, arcScope)) : undefined;
  const properties = checkAll(node.properties.flatMap(conjunctsOf), scope, (term) =>
    checkProperty(term, outline, scope),
  );
  if (!generators || !arc) throw new AlreadyReported();
  const span = spanOf(reporter.source, node.at);
  const graph = {
    ...(forEach && { forEach }),
    inputs,
    ...(twinInputs && { twinInputs }),
    generators,
    ends,
    arc,
    properties,
    span,
  };
  const preconditions = [...sameSizes(given, forEach, scope), ...stepsAdvance(node, graph, scope)];
  return { graph, implied: [...preconditions, ...valuesExist(graph)] };
}
