import { readFileSync } from "node:fs";
import type { Problem } from "./problem.js";
import * as problems from "./problems/index.js";

export interface FieldInstance {
  readonly problem: Problem<unknown>;
  readonly data: unknown;
  /** The least cost known; infinite if there is no solution. */
  readonly best?: number;
  /** Whether that is proved. */
  readonly optimal?: boolean;
}

export function readInstance(file: string): FieldInstance {
  const { problem: name, data, best, optimal } = JSON.parse(readFileSync(file, "utf8"));
  const problem = (problems as Record<string, Problem<unknown> | undefined>)[name];
  if (!problem)
    throw new Error(`${file}: ${name} is not one of ${Object.keys(problems).join(", ")}.`);
  return { problem, data, best: best === "none" ? Infinity : best, optimal };
}
