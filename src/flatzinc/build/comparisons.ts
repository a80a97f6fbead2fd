/** The built-in predicates that are linear, in one form. */
import { Variable, isArray, type Value } from "../problem.js";

export type Relation = "=" | "!=" | "<=";

/** `Σ coefficients · variables (relation) rhs`. */
export interface Comparison {
  readonly coefficients: readonly number[];
  readonly variables: readonly Variable[];
  readonly relation: Relation;
  readonly rhs: number;
}

interface Form {
  readonly relation: Relation;
  /** For a predicate on single values. The others take coefficients, terms and a right side. */
  readonly coefficients?: readonly number[];
  readonly rhs?: number;
}

const DIFFERENCE = [1, -1];

export const LINEAR_FORMS: ReadonlyMap<string, Form> = new Map<string, Form>([
  ["int_eq", { relation: "=", coefficients: DIFFERENCE }],
  ["int_ne", { relation: "!=", coefficients: DIFFERENCE }],
  ["int_le", { relation: "<=", coefficients: DIFFERENCE }],
  ["int_lt", { relation: "<=", coefficients: DIFFERENCE, rhs: -1 }],
  ["int_ge", { relation: "<=", coefficients: [-1, 1] }],
  ["int_gt", { relation: "<=", coefficients: [-1, 1], rhs: -1 }],
  ["int_plus", { relation: "=", coefficients: [1, 1, -1] }],
  ["bool2int", { relation: "=", coefficients: DIFFERENCE }],
  ["int_lin_eq", { relation: "=" }],
  ["int_lin_ne", { relation: "!=" }],
  ["int_lin_le", { relation: "<=" }],
  ["bool_lin_eq", { relation: "=" }],
  ["bool_lin_ne", { relation: "!=" }],
  ["bool_lin_le", { relation: "<=" }],
]);

/** Undefined for another predicate, for wrong arguments, and for numbers that are not exact. */
export function readComparison(name: string, args: readonly Value[]): Comparison | undefined {
  const form = LINEAR_FORMS.get(name);
  if (!form) return undefined;
  const coefficients: number[] = [];
  const variables: Variable[] = [];
  let rhs = form.rhs ?? 0;
  const add = (coefficient: Value, term: Value): boolean => {
    if (typeof coefficient !== "number" || !Number.isSafeInteger(coefficient)) return false;
    if (typeof term === "number" || typeof term === "boolean") {
      const product = coefficient * Number(term);
      return Number.isSafeInteger(product) && Number.isSafeInteger((rhs -= product));
    }
    if (!(term instanceof Variable) || term.type === "set") return false;
    coefficients.push(coefficient);
    variables.push(term);
    return true;
  };
  const [weights, terms] = form.coefficients ? [form.coefficients, args] : args;
  if (!form.coefficients && !(args.length === 3 && add(-1, args[2]))) return undefined;
  if (!isArray(weights) || !isArray(terms) || weights.length !== terms.length) return undefined;
  if (!terms.every((term, i) => add(weights[i], term))) return undefined;
  return { coefficients, variables, relation: form.relation, rhs };
}
