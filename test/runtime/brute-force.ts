import fc from "fast-check";
import { Model } from "../../runtime/index.js";

export const STRENGTHS = ["full", "fast", "exhaustive"] as const;

export function tuples(domains: number[][]): number[][] {
  return domains.reduce<number[][]>(
    (heads, domain) => heads.flatMap((head) => domain.map((value) => [...head, value])),
    [[]],
  );
}

/** Domains of a few values: within one word, across several, and far apart. */
export function domains(count: number, maxLength = 4) {
  const within = (max) =>
    fc.uniqueArray(fc.integer({ min: -max, max }), { minLength: 1, maxLength, size: "max" });
  const farApart = within(3).map((values) => [...values, 5000]);
  const domain = fc.oneof({ arbitrary: within(4), weight: 4 }, within(40), farApart);
  return fc.array(domain, { minLength: count, maxLength: count });
}

export function modelOver(domains: number[][]) {
  const model = new Model();
  return { model, xs: domains.map((domain) => model.intVar(domain)) };
}

export function printed(rows: number[][]): string[] {
  return rows.map(String).sort();
}

export function solutionsOf(model: Model, xs, search = {}): string[] {
  return printed([...model.solutions(search)].map((solution) => solution.values(xs)));
}
