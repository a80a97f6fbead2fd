/**
 * A function graph: a clique in which one arc at most leaves each node, so that a variable for each
 * node holds all its arcs. The properties are read as traits with rules of their own (a permutation
 * and its circuits, a forest and its trees, a limit on in-degrees). Any other condition is checked
 * against bounds from the fixed arcs, which are exact once all are fixed; at "full", an arc goes if
 * the condition fails with it. The rules are incomplete, and cost at most O(arcs) per run, apart
 * from matching and those trials.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, conjunctsOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { forcedArc } from "../../analysis/properties.js";
import { contains, isVariable, mentions, parametersIn } from "../../analysis/terms.js";
import type { Condition } from "../../check/definition.js";
import { enforce } from "../../code/conditions.js";
import { force } from "../../code/force.js";
import { value } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { and, lines, must, type Code } from "../../code/text.js";
import { watch } from "../../code/watch.js";
import { DISTINCT_ALGORITHMS, distinctColumn } from "../equivalence/distinct.js";
import { NO_CLAIM, type Algorithm, type Match } from "../rule.js";
import { pairingOf } from "./demand.js";
import { CHANNEL, PARITY, postChannel } from "./inverse.js";
import * as links from "./links.js";
import { tieArcs, TIE } from "./tie.js";
import { COUNT, MEASURES, oriented, Statements, traitsOf, type Traits } from "./traits.js";

function isCounted({ conditions }: Traits): boolean {
  return conditions.some((condition) => mentions(condition, COUNT.name));
}

function measured({ conditions }: Traits): Condition[] {
  return conditions.filter((condition) => contains(condition, "parameter"));
}

function algorithmsOf(traits: Traits): Algorithm[] {
  const pair = (applies: boolean, fast: string[], full: string[]): Algorithm[] =>
    applies
      ? [
          { name: fast[0], cost: fast[1], strength: "fast" },
          { name: full[0], cost: full[1], strength: "full" },
        ]
      : [];
  return [
    ...(traits.ownInverse ? [CHANNEL, PARITY] : []),
    ...(traits.permutation ? DISTINCT_ALGORITHMS : []),
    ...pair(
      traits.permutation && isCounted(traits),
      ["merge the paths of fixed arcs, and count the circuits", "O(1) per fixed arc"],
      ["components and dominators of the possible graph", "O(arcs) per pass"],
    ),
    ...pair(
      traits.forest,
      ["merge the trees of fixed arcs, and count the roots", "O(d) per fixed arc"],
      ["sink components, and dominators on the way to a root", "O(arcs) per pass"],
    ),
    ...pair(
      traits.inDegrees.length > 0,
      ["close a node that has all its predecessors", "O(n) per closed node"],
      ["flow of nodes to their successors", "O(arcs) per run"],
    ),
    ...pair(
      measured(traits).length > 0,
      ["bound the parameters by the fixed arcs", "O(arcs) per run"],
      ["try arcs against those bounds", "O(n) per arc tried"],
    ),
  ];
}

/** The bounds of the parameters, each kind declared once for the whole function. */
class Measures {
  private readonly names = new Map<string, Code>();
  private readonly fragments: Code;

  constructor(private readonly scope: Scope) {
    this.fragments = scope.unit.temporary("fragments");
  }

  get declarations(): Code {
    return lines(
      `const ${this.fragments} = new Fragments(store, successors);`,
      ...[...this.names].map(([kind, name]) => `const ${name} = new ${kind}(${this.fragments});`),
    );
  }

  /** Statements. `handOver` posts rules that replace these once every node must have an arc. */
  post(outer: Scope, conditions: readonly Condition[], handOver?: Code): Code {
    if (conditions.length === 0) return "";
    const { fragments } = this;
    const { full } = outer.unit;
    const condition = allOf(conditions);
    const used = new Set<Code>();
    const scope = parametersIn(condition).reduce((inner, parameter) => {
      const [kind, field] = MEASURES[parameter.kind];
      const name = this.names.get(kind) ?? this.scope.unit.temporary(kind.replace("Function", ""));
      this.names.set(kind, name);
      used.add(name);
      return inner.measuring(parameter, field ? `${name}.${field}` : name);
    }, outer);
    const shave = `${fragments}.shave(enforceProperties)`;
    const wake = (self: Code): Code =>
      lines(`store.watchAll(${self}, successors.vars, ON_DOMAIN);`, watch(scope, condition, self));
    return `const enforceProperties = (): boolean => {
        ${lines(...[fragments, ...used].map((name) => `${name}.update();`))}
        return ${and(...conditions.map((part) => enforce(scope, part)))};
      };
      const bounding = store.propagator(LINEAR, () => {
        ${lines(handOver && `if (${fragments}.isTotal()) return store.retire() && ${handOver};`, `${fragments}.countOffers();`)}
        return enforceProperties();
      });
      ${wake("bounding")}
      if (${full}) {
        const trying = store.propagator(COSTLY, () => ${handOver ? `${fragments}.isTotal() ? store.retire() : ` : ""}${shave});
        ${wake("trying")}
      }`;
  }
}

/** Statements that post the rules of the traits on `successors`. */
function postTraits(outer: Scope, traits: Traits, measures: Measures, handOver?: Code): Code {
  const { full } = outer.unit;
  const count = traits.permutation ? "circuits" : "trees";
  const scope = outer.bind(COUNT.name, { kind: "number", code: count });
  const roots = isCounted(traits) && !traits.permutation ? ", trees" : "";
  return lines(
    traits.noLoop && must("forbidLoops(store, successors)"),
    isCounted(traits) && `const ${count} = store.variable(0, successors.vars.length);`,
    force(scope, allOf(traits.conditions.filter((it) => !measured(traits).includes(it)))),
    traits.ownInverse && postChannel(scope, "successors", "successors"),
    traits.permutation && !traits.ownInverse && distinctColumn(scope, "successors.vars"),
    traits.permutation &&
      isCounted(traits) &&
      `postCircuits(store, successors, circuits, ${full});`,
    traits.forest && `postForest(store, successors, ${full}${roots});`,
    ...traits.inDegrees.map((limit) =>
      must(`limitInDegrees(store, successors, ${value(scope, limit)}, ${full}${roots})`),
    ),
    measures.post(scope, measured(traits), handOver),
    "return true;",
  );
}

export function matchSuccessors(graph: AnalysedGraph, facts: Facts): Match[] {
  const forward = graph.inputs.length === 1 ? pairingOf(graph) : undefined;
  const pairing =
    forward && [forward, links.reversed(forward)].find((it) => links.hasOneRowAtMost(it, facts));
  if (!pairing || !isVariable(pairing.condition)) return [];
  const treated = graph.properties.flatMap((property) => {
    const reading =
      property !== forcedArc(graph)?.property && oriented(property, pairing !== forward);
    return reading ? [{ property, reading }] : [];
  });
  const link = links.pointerOf(pairing, facts);
  const guard = links.beyond(pairing.condition, link ? [link] : []);
  const statements = (list: typeof treated): Statements =>
    new Statements(
      list.map(({ reading }) => reading),
      pairing.rows.collection,
      facts,
    );
  const isUnguarded = conjunctsOf(guard).length === 0;
  const isTotal =
    statements(treated).needEveryArc ||
    (!!link && isUnguarded && links.alwaysPoints(pairing, link, facts));
  const covered = treated.filter(
    ({ reading }) => isTotal || reading.kind !== "class" || reading.name !== "symmetric",
  );
  const said = statements(covered);
  const lacksLoops =
    !!link && conjunctsOf(guard).some((it) => links.excludesLoops(it, pairing, link));
  const [traits, ifTotal] = [isTotal, true].map((total) => traitsOf(said, total, lacksLoops));
  const algorithms = algorithmsOf(traits);
  // With nothing but an arc for each node, it is a look-up.
  if (algorithms.length === 0 && traits.conditions.length === 0 && !traits.noLoop) return [];
  const isDirect = isTotal && link && !isVariable(guard);
  const handsOver =
    !isTotal && measured(traits).length > 0 && (ifTotal.permutation || isCounted(ifTotal));

  const emit = (scope: Scope): Code => {
    const measures = new Measures(scope);
    const later = handsOver && postTraits(scope, ifTotal, measures);
    const now = postTraits(scope, traits, measures, later ? "postForAllArcs()" : undefined);
    const arcs = isDirect
      ? lines(
          links.declarePointers(scope, "successors", pairing, link),
          links.applyGuard(
            scope,
            "successors",
            { ...pairing, condition: guard },
            link,
            links.labelsOf(scope, pairing.rows, link),
          ),
        )
      : tieArcs(scope, pairing, !isTotal);
    return lines(
      arcs,
      measures.declarations,
      later && `const postForAllArcs = (): boolean => {\n${later}\n};`,
      now,
    );
  };
  return [
    {
      name: traits.permutation ? "permutation" : traits.forest ? "forest" : "successors",
      facts: [
        `${isTotal ? "One arc" : "At most one arc"} ${pairing === forward ? "leaves" : "enters"} each vertex, because the indices are distinct.`,
        ...(traits.permutation ? ["The properties put every vertex on a circuit."] : []),
        ...(traits.forest ? ["The properties allow no circuit longer than a loop."] : []),
      ],
      algorithms: [...(isDirect ? [] : [TIE]), ...algorithms],
      covers: covered.map(({ property }) => property),
      consistency: NO_CLAIM,
      emit,
    },
  ];
}
