/** Chooses the rules for a definition. */
import { analyse, type AnalysedDefinition, type AnalysedGraph } from "../analysis/analyse.js";
import { bandInCondition } from "../analysis/band.js";
import { conjunctsOf } from "../analysis/build.js";
import { stayDistinct } from "../analysis/origins.js";
import { isPlainVariable, isVariable, mentions, scalarVariables } from "../analysis/terms.js";
import { sameTerm, subterms, type Term } from "../analysis/terms.js";
import type { Binder, Condition, Definition, Property, Type } from "../check/definition.js";
import { GENERAL_ALGORITHMS, GENERAL_REASON } from "./general/index.js";
import { claimOfBand } from "./order/band.js";
import { RULES } from "./registry.js";
import { NO_CLAIM, type Algorithm, type Claim, type Match, type Miss, type Shape } from "./rule.js";
import { ordersPairs } from "./forced.js";
import { matchSequence, type SequenceMatch } from "./sequence/index.js";

export interface Step extends Match {
  readonly shape: Shape;
}

export interface GraphPlan {
  readonly graph: AnalysedGraph;
  readonly steps: readonly Step[];
  /** For a graph that is decomposed, a stronger shape that nearly fits. */
  readonly nearest?: Miss & { readonly shape: Shape };
  /** Present if some property is left to the general shape. */
  readonly general?: {
    readonly properties: readonly Property[];
    readonly algorithms: readonly Algorithm[];
    readonly because?: string;
    /** The shape that came nearest, if any was tried. */
    readonly nearest?: Miss & { readonly shape: Shape };
  };
}

export interface Plan {
  readonly definition: AnalysedDefinition;
  readonly graphs: readonly GraphPlan[];
  /** If present, the rules for its graphs and restrictions only stand in for it. */
  readonly sequence?: SequenceMatch;
  /** Each once, in the order of use. */
  readonly shapes: readonly Shape[];
  readonly consistency: Claim;
}

function hasHiddenVariables(type: Type): boolean {
  if (type.kind !== "collection") return false;
  return type.attributes.some(
    (attribute) =>
      (attribute.optional && attribute.type.kind === "dvar") || hasHiddenVariables(attribute.type),
  );
}

export function isUnary(condition: Condition): boolean {
  if (!isVariable(condition)) return true;
  if (condition.kind === "forall") return isUnary(condition.body);
  if (condition.kind === "and") return conjunctsOf(condition).every(isUnary);
  return scalarVariables(condition)?.length === 1;
}

function shareCollection(inputs: readonly Term[]): boolean {
  const [first, second] = inputs.map((input) =>
    subterms(input).filter((term) => term.kind === "argument" && term.type.kind === "collection"),
  );
  return first.some((term) => second.some((other) => sameTerm(term, other)));
}

/** A derived collection may hold one variable of the arguments many times, and so may two inputs. */
function copiesVariables({ inputs, window, ends, arc, properties }: AnalysedGraph): boolean {
  const argumentsIn = (terms: readonly Term[]): string[] =>
    terms
      .flatMap(subterms)
      .flatMap((term) => (term.kind === "argument" && isPlainVariable(term) ? [term.name] : []));
  const said = argumentsIn([
    arc,
    ...properties.flatMap((it) => ("condition" in it ? [it.condition] : [])),
  ]);
  if (argumentsIn(inputs).some((name) => said.includes(name))) return true;
  if (window) return inputs.some(({ kind }) => kind === "comprehension");
  const variables = scalarVariables(arc) ?? [];
  const areCopies = (owners: readonly Binder[]): boolean => {
    const own = variables.filter((x) => owners.some(({ name }) => mentions(x, name)));
    return !stayDistinct(own, owners);
  };
  if (inputs.length > 1 && shareCollection(inputs) && areCopies(ends)) return true;
  return ends.some((end) => end.collection.kind === "comprehension" && areCopies([end]));
}

/** A claim carries over to the definition only if nothing else links its variables. */
function claimOf({ source, restrictions }: AnalysedDefinition, plans: readonly GraphPlan[]): Claim {
  const [step, ...others] = plans.flatMap(({ steps }) => steps.filter((s) => s.covers.length > 0));
  const repeats = plans.some(
    ({ graph, steps }) =>
      steps.includes(step) && ((graph.forEach && !step.takesForEach) || copiesVariables(graph)),
  );
  const hides = source.arguments.some(({ type }) => hasHiddenVariables(type));
  if (others.length > 0 || repeats || hides || plans.some((plan) => plan.general)) return NO_CLAIM;
  const [link, ...moreLinks] = restrictions.filter((it) => !isUnary(it));
  if (step) return link ? NO_CLAIM : step.consistency;
  const band = link && moreLinks.length === 0 && bandInCondition(link);
  return band ? claimOfBand(band) : NO_CLAIM;
}

/** Shapes with algorithms of their own, which a layered graph would not match. */
const SPECIALISED: readonly Shape[] = ["equivalence", "function", "order", "loaded sets"];

function sequenceFor(
  definition: AnalysedDefinition,
  plans: readonly GraphPlan[],
): SequenceMatch | undefined {
  if (claimOf(definition, plans).full === "domain") return undefined;
  const free = plans.filter(({ steps }) => !steps.some(({ shape }) => SPECIALISED.includes(shape)));
  const callsSpecialist = (restriction: Condition): boolean =>
    restriction.kind === "call" &&
    planDefinition(restriction.callee).shapes.some((shape) => SPECIALISED.includes(shape));
  if (definition.graphs.some(ordersPairs)) return undefined;
  const sequence = matchSequence(definition, {
    graphs: free.map(({ graph }) => graph),
    restrictions: definition.restrictions.filter((it) => !callsSpecialist(it)),
  });
  const taken = plans.filter(({ graph }) => sequence?.graphs.includes(graph));
  if (taken.length !== 1 || !sequence?.restrictions.every(isUnary)) return sequence;
  const [{ graph, steps, general }] = taken;
  const isServed =
    (steps.length === 1 &&
      !general &&
      steps[0].suffices &&
      (!graph.forEach || steps[0].takesForEach)) ||
    claimOf({ ...definition, restrictions: [] }, taken).full === "domain";
  return isServed ? undefined : sequence;
}

/** With `general`, every property is left to the general shape. */
export function planDefinition(source: Definition, general = false): Plan {
  const definition = analyse(source);
  const covered = new Set<Property>();
  const tried = definition.graphs.map((graph) => ({
    graph,
    steps: [] as Step[],
    misses: [] as (Miss & { shape: Shape })[],
  }));
  for (const rule of general ? [] : RULES) {
    for (const { graph, steps, misses } of tried) {
      if (graph.properties.length === 0) continue;
      const left = graph.properties.filter((property) => !covered.has(property));
      const found = rule.recognise(graph, definition, left);
      if (!Array.isArray(found)) misses.push({ ...found, shape: rule.shape });
      for (const match of Array.isArray(found) ? found : []) {
        if (match.covers.length > 0 && match.covers.every((p) => covered.has(p))) continue;
        steps.push({ ...match, shape: rule.shape });
        for (const property of match.covers) covered.add(property);
      }
    }
  }
  const graphs = tried.map(({ graph, steps, misses }): GraphPlan => {
    const properties = graph.properties.filter((property) => !covered.has(property));
    const [nearest] = misses.toSorted((a, b) => b.closeness - a.closeness);
    const isNear = nearest?.closeness > 1 && steps.some(({ shape }) => shape === "decomposed");
    if (properties.length === 0) return { graph, steps, nearest: isNear ? nearest : undefined };
    return {
      graph,
      steps,
      general: { properties, algorithms: GENERAL_ALGORITHMS, because: GENERAL_REASON, nearest },
    };
  });
  const sequence = general ? undefined : sequenceFor(definition, graphs);
  const own = graphs.filter(({ graph }) => !sequence?.graphs.includes(graph));
  const shapes = own.flatMap((plan): Shape[] => [
    ...plan.steps.map((step) => step.shape),
    ...(plan.general ? ["general" as const] : []),
  ]);
  return {
    definition,
    graphs,
    sequence,
    shapes: [...new Set<Shape>(sequence ? ["sequence", ...shapes] : shapes)],
    consistency: sequence?.isExact ? { full: "domain", fast: "none" } : claimOf(definition, graphs),
  };
}
