/** The parameters of a sequence that dynamic programming computes, and the code for each. */
import { differenceOf } from "../../analysis/linear.js";
import { contains, sameTerm, subterms } from "../../analysis/terms.js";
import type { Condition, GraphParameter } from "../../check/definition.js";
import { expr, or, type Expr } from "../../tree/index.js";
import type { LayerCode, Slot, Weights } from "./layers.js";
import { isSymmetric, memberCondition, type Sequence } from "./sequence.js";

/** Where every arc has its reverse, strong components are the connected ones. */
export function canonicalKind(sequence: Sequence, { kind }: GraphParameter): string {
  return sequence.twoWay && isSymmetric(sequence) ? kind.replace("nscc", "ncc") : kind;
}

/** Whether it is a sum along the sequence. */
export function isTotal(sequence: Sequence, parameter: GraphParameter): boolean {
  const overArcs = ["narc", "narc_no_loop", "sum_weight_arc"];
  const hasMembers = !sequence.circular && sequence.loops && memberCondition(sequence);
  const kinds = hasMembers ? [...overArcs, "nvertex", "ncc"] : overArcs;
  return kinds.includes(canonicalKind(sequence, parameter));
}

export function isRunSize(sequence: Sequence, parameter: GraphParameter): boolean {
  return !sequence.circular && ["min_ncc", "max_ncc"].includes(canonicalKind(sequence, parameter));
}

/** Whether the conditions may be broken by a parameter that is too large, and by one too small. */
export function limitedSides(
  conditions: readonly Condition[],
  parameter: GraphParameter,
): { above: boolean; below: boolean } {
  const atom = { kind: "parameter", parameter } as const;
  const signs = conditions
    .filter((condition) => subterms(condition).some((term) => sameTerm(term, atom)))
    .map((condition) => {
      if (condition.kind !== "compare" || condition.operator !== "<=") return 0;
      const parts = differenceOf(condition).terms.filter((t) => contains(t.atom, "parameter"));
      if (parts.some((part) => part.atom.kind !== "parameter")) return 0;
      return parts.find((part) => sameTerm(part.atom, atom))?.factor ?? 0;
    });
  return { above: signs.some((sign) => sign >= 0), below: signs.some((sign) => sign <= 0) };
}

function count(holds: Expr): Expr {
  return expr`${holds} ? 1 : 0`;
}

function joins(code: LayerCode, a: Slot, b: Slot): Expr {
  const { sequence } = code;
  return or(
    code.holds(a, b),
    sequence.twoWay && !isSymmetric(sequence) ? code.holds(b, a) : expr`false`,
  );
}

function hasLoop(code: LayerCode, a: Slot): Expr {
  return code.sequence.loops ? code.holds(a, a) : expr`false`;
}

/** A pair weighs 1 if an arc joins it, a slot if it has a loop. */
export function linkWeights(code: LayerCode): Weights {
  return {
    ofSlot: code.sequence.loops ? (a) => count(hasLoop(code, a)) : undefined,
    ofPair: (a, b) => count(joins(code, a, b)),
  };
}

function arcWeights(code: LayerCode, parameter: GraphParameter): Weights {
  const { twoWay, loops } = code.sequence;
  const weight = parameter.kind === "sum_weight_arc" ? parameter.weight : undefined;
  const ofArc = (from: Slot, to: Slot): Expr =>
    expr`${code.holds(from, to)} ? ${weight ? code.between(from, to).value(weight) : 1} : 0`;
  const held = (total: Expr): Expr => (weight ? expr`tableWeight(${total})` : total);
  return {
    weight,
    ofSlot: loops && parameter.kind !== "narc_no_loop" ? (a) => held(ofArc(a, a)) : undefined,
    ofPair: (a, b) => held(twoWay ? expr`${ofArc(a, b)} + ${ofArc(b, a)}` : ofArc(a, b)),
  };
}

/** Of items that each have a loop or no arc, there are as many components as vertices less links. */
function vertexWeights(code: LayerCode, ofComponents: boolean): Weights {
  return {
    ofSlot: (a) => count(hasLoop(code, a)),
    ofPair: (a, b) => (ofComponents ? expr`${joins(code, a, b)} ? -1 : 0` : expr`0`),
  };
}

/** The weights whose sum along a path of the trellis is the parameter. */
export function totalWeights(code: LayerCode, parameter: GraphParameter): Weights {
  const kind = canonicalKind(code.sequence, parameter);
  return kind === "ncc" || kind === "nvertex"
    ? vertexWeights(code, kind === "ncc")
    : arcWeights(code, parameter);
}
