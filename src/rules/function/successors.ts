/**
 * A function graph: a clique in which one arc at most leaves each node, so that a variable for each
 * node holds all its arcs. The properties are read as traits with rules of their own (a permutation
 * and its circuits, a forest and its trees, a limit on in-degrees). Any other condition is checked
 * against bounds from the fixed arcs, which are exact once all are fixed; at "full", an arc goes if
 * the condition fails with it. The rules are incomplete, and cost at most O(arcs) per run, apart
 * from matching and those trials.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { contains, isVariable, mentions, parametersIn } from "../../analysis/terms.js";
import type { Condition } from "../../check/definition.js";
import { force } from "../../code/force.js";
import { citeDomains, reasonOf } from "../../code/proof.js";
import type { Scope } from "../../code/scope.js";
import { watch } from "../../code/watch.js";
import { and, expr, lines, must, name, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { DISTINCT_ALGORITHMS, distinctColumn } from "../equivalence/distinct.js";
import { NO_CLAIM, type Algorithm, type Match } from "../rule.js";
import { ACCUMULATION, accumulationsOf, postAccumulations } from "./accumulations.js";
import { CHANNEL, PARITY, postChannel } from "./inverse.js";
import * as links from "./links.js";
import { functionGraphOf, statementsOf } from "./pointers.js";
import { tieArcs, TIE } from "./tie.js";
import { COUNT, MEASURES, traitsOf, type Traits } from "./traits.js";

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
  private readonly names = new Map<string, Expr>();
  private readonly fragments: Expr;

  constructor(private readonly scope: Scope) {
    this.fragments = scope.unit.temporary("fragments");
  }

  get declarations(): Stmts {
    return lines(
      stmts`const ${this.fragments} = new Fragments(store, successors);`,
      [...this.names].map(([kind, name]) => stmts`const ${name} = new ${kind}(${this.fragments});`),
    );
  }

  /** Statements. `handOver` posts rules that replace these once every node must have an arc. */
  post(outer: Scope, traits: Traits, handOver?: Expr): Stmts {
    const conditions = measured(traits);
    if (conditions.length === 0) return [];
    const { fragments } = this;
    const { full } = outer.unit;
    const condition = allOf(conditions);
    const used = new Set<Expr>();
    const scope = parametersIn(condition).reduce((inner, parameter) => {
      const [kind, field] = MEASURES[parameter.kind];
      const name = this.names.get(kind) ?? this.scope.unit.temporary(kind.replace("Function", ""));
      this.names.set(kind, name);
      used.add(name);
      return inner.measuring(parameter, field ? expr`${name}.${field}` : name);
    }, outer);
    const countsOffers = parametersIn(condition).some(({ kind }) => kind.endsWith("_id"));
    const wake = (self: Expr): Stmts =>
      stmts`
        store.watchAll(${self}, successors.vars, ON_DOMAIN);
        ${watch(scope, condition, self)}`;
    return stmts`const enforceProperties = (): boolean => {
      ${[fragments, ...used].map((name) => stmts`${name}.update();`)}
      return ${and(...conditions.map((part) => scope.enforce(part)))};
    };
    const limits = ${reasonOf(scope, citeDomains(scope, condition))};
    const fixedArcs = ${fragments}.reason(${traits.permutation}, ${countsOffers});
    const bounding = store.explained(LINEAR, limits, () => {
      ${handOver && stmts`if (${fragments}.isTotal()) return store.retire() && store.because(FALLBACK) && store.unexplained(${handOver});`}
      store.given(fixedArcs);
      ${fragments}.countOffers();
      return enforceProperties();
    });
    ${wake(expr`bounding`)}
    if (${full}) {
      const trying = store.explained(COSTLY, limits, () => {
        ${handOver && stmts`if (${fragments}.isTotal()) return store.retire();`}
        store.given(fixedArcs);
        return ${fragments}.shave(enforceProperties);
      });
      ${wake(expr`trying`)}
    }`;
  }
}

/** Statements that post the rules of the traits on `successors`. */
function postTraits(outer: Scope, traits: Traits, measures: Measures, handOver?: Expr): Stmts {
  const { full } = outer.unit;
  const count = traits.permutation ? "circuits" : "trees";
  const scope = outer.bind(COUNT.name, { kind: "number", code: name(count) });
  const roots = isCounted(traits) && !traits.permutation ? "trees" : undefined;
  return lines(
    traits.noLoop && must(expr`forbidLoops(store, successors)`),
    isCounted(traits) && stmts`const ${count} = store.variable(0, successors.vars.length);`,
    force(scope, allOf(traits.conditions.filter((it) => !measured(traits).includes(it)))),
    traits.ownInverse && postChannel(scope, expr`successors`, expr`successors`),
    traits.permutation && !traits.ownInverse && distinctColumn(scope, expr`successors.vars`),
    traits.permutation &&
      isCounted(traits) &&
      stmts`postCircuits(store, successors, circuits, ${full});`,
    traits.forest && stmts`postForest(store, successors, ${full}, ${roots});`,
    traits.inDegrees.map((limit) =>
      must(expr`limitInDegrees(store, successors, ${scope.value(limit)}, ${full}, ${roots})`),
    ),
    measures.post(scope, traits, handOver),
    stmts`return true;`,
  );
}

export function matchSuccessors(source: AnalysedGraph, facts: Facts): Match[] {
  const graph = functionGraphOf(source, facts);
  if (!graph) return [];
  const { pairing, link, guard, isTotal, lacksLoops } = graph;
  const covered = graph.readings.filter(
    ({ reading }) => isTotal || reading.kind !== "class" || reading.name !== "symmetric",
  );
  const said = statementsOf(graph, covered, facts);
  const [traits, ifTotal] = [isTotal, true].map((total) => traitsOf(said, total, lacksLoops));
  const algorithms = algorithmsOf(traits);
  // With nothing but an arc for each node, it is a look-up.
  if (algorithms.length === 0 && traits.conditions.length === 0 && !traits.noLoop) return [];
  const found = isTotal && link ? accumulationsOf({ pairing, link }) : undefined;
  const levels = found?.isExact ? found : undefined;
  const isDirect = isTotal && link && (levels || !isVariable(guard));
  const handsOver =
    !isTotal && measured(traits).length > 0 && (ifTotal.permutation || isCounted(ifTotal));

  const emit = (scope: Scope): Stmts => {
    const measures = new Measures(scope);
    const later = handsOver && postTraits(scope, ifTotal, measures);
    const now = postTraits(scope, traits, measures, later ? expr`postForAllArcs` : undefined);
    const arcs = isDirect
      ? lines(
          links.declarePointers(scope, expr`successors`, pairing, link),
          levels
            ? postAccumulations(scope, { pairing, link }, levels)
            : links.applyGuard(
                scope,
                expr`successors`,
                { ...pairing, condition: guard },
                link,
                links.labelsOf(scope, pairing.rows, link),
              ),
        )
      : tieArcs(scope, pairing, !isTotal);
    return lines(
      arcs,
      measures.declarations,
      later &&
        stmts`const postForAllArcs = (): boolean => {
          ${later}
        };`,
      now,
    );
  };
  return [
    {
      name: traits.permutation ? "permutation" : traits.forest ? "forest" : "successors",
      facts: [
        `${isTotal ? "One arc" : "At most one arc"} ${graph.isTurned ? "enters" : "leaves"} each vertex, because the indices are distinct.`,
        ...(traits.permutation ? ["The properties put every vertex on a circuit."] : []),
        ...(traits.forest ? ["The properties allow no circuit longer than a loop."] : []),
      ],
      algorithms: [...(isDirect ? [] : [TIE]), ...(levels ? [ACCUMULATION] : []), ...algorithms],
      covers: covered.map(({ property }) => property),
      consistency: NO_CLAIM,
      because:
        measured(traits).length > 0
          ? "the fixed arcs, and the nodes that no other can enter"
          : "the path that would close a circuit, or the removed arcs that leave a component",
      emit,
    },
  ];
}
