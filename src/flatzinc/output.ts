/** A solution as FlatZinc assignments. */
import type { Solution } from "../../runtime/index.js";
import type { Variables } from "./build/variables.js";
import { IntSet } from "./int-set.js";
import { Variable, isArray, type Output, type Value } from "./problem.js";

export function printSolution(
  outputs: readonly Output[],
  variables: Variables,
  solution: Solution,
): string {
  const print = (value: Value): string => {
    if (isArray(value)) return `[${value.map(print).join(", ")}]`;
    if (!(value instanceof Variable)) return String(value);
    if (value.type === "set") return `${IntSet.of(solution.value(variables.set(value).variable!))}`;
    const integer = variables.value(value, solution);
    return `${value.type === "bool" ? integer === 1 : integer}`;
  };
  const lines = outputs.map(({ name, value, dimensions }) => {
    if (!dimensions) return `${name} = ${print(value)};\n`;
    const indices = dimensions.map(({ min, max }) => (min <= max ? `${min}..${max}` : "1..0"));
    return `${name} = array${indices.length}d(${indices.join(", ")}, ${print(value)});\n`;
  });
  return lines.join("");
}
