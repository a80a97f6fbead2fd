/** What a final graph must satisfy. */
import { fail, spanOf } from "../syntax/diagnostic.js";
import { suggest } from "../syntax/suggest.js";
import {
  argumentsOf,
  callable,
  isName,
  match,
  textOf,
  type Compound,
  type Name,
  type Term,
} from "../syntax/terms.js";
import { graphClasses, oneOf, setGenerators } from "../syntax/vocabulary.js";
import { collectionOf } from "./collections.js";
import { condition } from "./conditions.js";
import type { Condition, Property, SetGenerator, Side, Vertex } from "./definition.js";
import { failNotBinary, withParameters } from "./parameters.js";
import { bind, declare, show, type Scope } from "./scope.js";
import { anySide, itemAt, sideOf, type GraphOutline } from "./vertices.js";
import { constant } from "./integers.js";

function nameIn(term: Term): Name {
  return isName(term) ? term : fail(term, "Expected a name.");
}

interface Sets {
  readonly generator: SetGenerator;
  /** `Set`, or `Set in Input`. */
  readonly set: Term;
  /** Where the members come from, unless the set says. */
  readonly side: Side;
  readonly scope: Scope;
}

function readSets(form: Compound, graph: GraphOutline, scope: Scope): Sets {
  const { name } = form.functor;
  const kind =
    oneOf(setGenerators, name) ??
    fail(
      form.functor,
      `Unknown set generator \`${name}\`.`,
      suggest(name, setGenerators, "The set generators are"),
    );
  switch (kind) {
    case "succ":
    case "pred": {
      const [first, set] = argumentsOf(
        form,
        `${kind}(${kind === "succ" ? "Source" : "Destination"}, Set)`,
      );
      const [own, side] = kind === "succ" ? graph.sides : graph.sides.toReversed();
      const pivot = { name: declare(nameIn(first), scope), side: own };
      return {
        generator: { kind, pivot },
        set,
        side,
        scope: bind(scope, nameIn(first).name, itemAt(pivot, graph)),
      };
    }
    case "path_length": {
      const [length, set] = argumentsOf(form, "path_length(Length, Set)");
      return {
        generator: { kind, length: constant(length, scope, "The length of a path") },
        set,
        side: anySide(graph),
        scope,
      };
    }
    default:
      return {
        generator: { kind },
        set: argumentsOf(form, `${kind}(Set)`)[0],
        side: anySide(graph),
        scope,
      };
  }
}

function eachSet(
  form: Compound,
  body: Term,
  graph: GraphOutline,
  outer: Scope,
): { generator: SetGenerator; members: Vertex; condition: Condition } {
  const { generator, set, scope, side: usual } = readSets(form, graph, outer);
  const [named = set, input] = match(set, "in", 2) ?? [];
  const side = input ? sideOf(collectionOf(input, scope), graph, usual) : usual;
  if (side === undefined) fail(input, `${show(scope, input)} is not an input of this graph.`);
  const members = { name: declare(nameIn(named), scope), side };
  const inner = bind(scope, nameIn(named).name, {
    kind: "local",
    name: members.name,
    type: graph.typeOn(side),
  });
  return { generator, members, condition: condition(body, inner) };
}

export function checkProperty(term: Term, graph: GraphOutline, scope: Scope): Property {
  const { source } = scope.reporter;
  const origin = { text: textOf(source, term), span: spanOf(source, term) };
  const checkStructural = (at: Term, name: string): void => {
    if (!graph.binary) failNotBinary(at, name);
    if (graph.twins) fail(at, "Two graphs have no property but their `distance`.");
  };
  const name = term.kind === "atom" ? oneOf(graphClasses, term.name) : undefined;
  if (name) {
    checkStructural(term, name);
    return { kind: "class", name, ...origin };
  }
  const [over, body] = match(term, "for_all", 2) ?? [];
  const form = over && !match(over, "in", 2) ? callable(over) : undefined;
  if (!form)
    return {
      kind: "condition",
      condition: condition(term, withParameters(graph, scope)),
      ...origin,
    };
  checkStructural(over, form.functor.name);
  if (over.kind === "atom" && over.name === "cc") {
    return {
      kind: "eachComponent",
      condition: condition(body, withParameters(graph, scope)),
      ...origin,
    };
  }
  return { kind: "eachSet", ...eachSet(form, body, graph, scope), ...origin };
}
