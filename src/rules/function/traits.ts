/** What the properties of a function graph say of its form. */
import { compare, integer, sizeOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { normalise } from "../../analysis/normalise.js";
import { asBound, type ParameterBound } from "../../analysis/properties.js";
import { contains, isVariable, parametersIn, rewrite } from "../../analysis/terms.js";
import type {
  Collection,
  Comparison,
  Condition,
  Expression,
  Property,
} from "../../check/definition.js";

/** The class that bounds each parameter at run time, and the field that holds its `Measure`. */
export const MEASURES: Readonly<Record<string, readonly [className: string, field?: string]>> = {
  narc: ["FunctionNarc"],
  narc_no_loop: ["FunctionNarcNoLoop"],
  nvertex: ["FunctionNvertex"],
  nsource: ["FunctionNsource"],
  nsink: ["FunctionNsink"],
  ntree: ["FunctionNtree"],
  ncc: ["FunctionNcc", "count"],
  min_ncc: ["FunctionNcc", "least"],
  max_ncc: ["FunctionNcc", "greatest"],
  range_ncc: ["FunctionNcc", "range"],
  nscc: ["FunctionNscc", "count"],
  min_nscc: ["FunctionNscc", "least"],
  max_nscc: ["FunctionNscc", "greatest"],
  range_nscc: ["FunctionNscc", "range"],
  min_id: ["FunctionId", "least"],
  max_id: ["FunctionId", "greatest"],
};

/** The names that change when every arc is turned around; `ntree` and the in-degrees get none. */
const TURNED: Readonly<Record<string, string>> = {
  nsource: "nsink",
  nsink: "nsource",
  min_od: "min_id",
  max_od: "max_id",
  min_id: "min_od",
  max_id: "max_od",
  ntree: "none",
  one_succ: "none",
};

/** The property as it reads when arcs lead from item to row, if the function shape can treat it. */
export function oriented(property: Property, isTurned: boolean): Property | undefined {
  const turn = <T extends string>(name: T): T => ((isTurned && TURNED[name]) || name) as T;
  if (property.kind === "class") {
    const known = ["one_succ", "no_loop", "acyclic", "symmetric"].includes(turn(property.name));
    return known ? property : undefined;
  }
  if (property.kind !== "condition" || contains(property.condition, "initialArcs"))
    return undefined;
  const parameters = parametersIn(property.condition);
  if (parameters.length === 0 || !parameters.every(({ kind }) => turn(kind) in MEASURES))
    return undefined;
  const condition = rewrite(property.condition, (term) =>
    term.kind === "parameter"
      ? ({ kind: "parameter", parameter: { kind: turn(term.parameter.kind) } } as Expression)
      : undefined,
  );
  return { ...property, condition };
}

/** The number of circuits of a permutation, or of trees of a forest. */
export const COUNT = { kind: "local", name: "count'", type: { kind: "dvar" } } as const;

export interface Traits {
  readonly permutation: boolean;
  readonly ownInverse: boolean;
  readonly forest: boolean;
  readonly noLoop: boolean;
  /** Constants that `max_id` may not pass. */
  readonly inDegrees: readonly Expression[];
  /** All that is left to say, of parameters and of `COUNT`. */
  readonly conditions: readonly Condition[];
}

type Bound = Omit<ParameterBound, "property">;

/** Questions about the constant bounds among some properties. */
export class Statements {
  private readonly bounds: ReadonlyMap<Condition, Bound | undefined>;
  readonly size: Expression;

  constructor(
    private readonly properties: readonly Property[],
    nodes: Collection,
    private readonly facts: Facts,
  ) {
    const conditions = properties.flatMap((it) => (it.kind === "condition" ? [it.condition] : []));
    this.bounds = new Map(conditions.map((condition) => [condition, asBound(condition)]));
    this.size = sizeOf(nodes);
  }

  get conditions(): Condition[] {
    return [...this.bounds.keys()];
  }

  isIn(name: string): boolean {
    return this.properties.some((property) => property.kind === "class" && property.name === name);
  }

  /** The conditions that keep one of these parameters on this side of a constant, or at it. */
  limits(kinds: string, side: "<=" | ">="): (Bound & { condition: Condition })[] {
    return [...this.bounds].flatMap(([condition, bound]) =>
      bound &&
      kinds.split(" ").includes(bound.parameter.kind) &&
      !isVariable(bound.limit) &&
      (bound.operator === side || bound.operator === "=")
        ? [{ ...bound, condition }]
        : [],
    );
  }

  is(limit: Expression, comparison: Comparison, value: Expression | number): boolean {
    return this.facts.proves(
      compare(limit, comparison, typeof value === "number" ? integer(value) : value),
    );
  }

  /** The conditions that keep one of these parameters at an extreme of what it can be. */
  pins(kinds: string, side: "<=" | ">=", extreme: Expression | number): Condition[] {
    return this.limits(kinds, side)
      .filter(({ limit }) => this.is(limit, "=", extreme))
      .map(({ condition }) => condition);
  }

  /** Whether they leave no node without an arc. */
  get needEveryArc(): boolean {
    const says = (...[kinds, side, extreme]: Parameters<Statements["pins"]>): boolean =>
      this.pins(kinds, side, extreme).length > 0;
    const hasNoSink =
      says("nsink", "<=", 0) ||
      says("nscc", "<=", 1) ||
      this.limits("min_nscc", ">=").some(({ limit }) => this.is(limit, ">=", 2));
    return (
      this.isIn("one_succ") ||
      says("narc min_nscc max_nscc", ">=", this.size) ||
      (hasNoSink && says("nvertex", ">=", this.size))
    );
  }
}

/** `isTotal` tells that every node has an arc, and `lacksLoops` that none is a loop. */
export function traitsOf(said: Statements, isTotal: boolean, lacksLoops: boolean): Traits {
  const { size } = said;
  const noCircuit = said.limits("max_nscc", "<=").filter(({ limit }) => said.is(limit, "=", 1));
  const degrees = said.limits("max_id", "<=");
  const allSingle = said.pins("nscc", ">=", size);
  const noLoop = said.isIn("no_loop") || said.isIn("acyclic");
  const forest = noCircuit.length > 0 || allSingle.length > 0 || said.isIn("acyclic");
  const met = [...noCircuit, ...degrees]
    .filter((it) => it.operator === "<=")
    .map((it) => it.condition);
  const inDegrees = degrees.map(({ limit }) => limit);
  const unmet = (): Condition[] => said.conditions.filter((condition) => !met.includes(condition));
  if (!isTotal)
    return {
      permutation: false,
      ownInverse: false,
      forest,
      noLoop,
      inDegrees,
      conditions: unmet(),
    };

  const noTail = said.pins("ntree nsource", "<=", 0);
  const ownInverse = said.isIn("symmetric");
  const permutation =
    ownInverse ||
    noTail.length > 0 ||
    said.pins("min_nscc max_nscc", ">=", size).length > 0 ||
    said.pins("nscc", "<=", 1).length > 0 ||
    said.limits("min_nscc", ">=").some(({ limit }) => said.is(limit, ">=", 2)) ||
    ((noLoop || lacksLoops) && inDegrees.some((limit) => said.is(limit, "=", 1)));
  const isCounted = permutation || forest;
  const connected = isCounted
    ? said.pins(`min_ncc max_ncc${permutation ? " min_nscc max_nscc" : ""}`, ">=", size)
    : [];
  met.push(...noTail, ...connected);
  const known: Record<string, Expression | false> = {
    narc: size,
    nvertex: size,
    nsink: integer(0),
    ntree: permutation && integer(0),
    nsource: permutation && integer(0),
    ncc: isCounted && COUNT,
    nscc: permutation ? COUNT : forest && size,
  };
  const simplified = [
    ...unmet(),
    ...connected.slice(0, 1).map(() => compare(COUNT, "<=", integer(1))),
  ].map((condition) =>
    normalise(
      rewrite(
        condition,
        (term) => (term.kind === "parameter" && known[term.parameter.kind]) || undefined,
      ),
      () => true,
    ),
  );
  return {
    permutation,
    ownInverse,
    forest,
    noLoop,
    inDegrees: inDegrees.filter((limit) => !permutation || !said.is(limit, ">=", 1)),
    conditions: simplified.filter((condition) => condition.kind !== "truth" || !condition.value),
  };
}
