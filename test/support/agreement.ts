/** The harness, as an assertion. */
import type { Definition } from "../../src/check/definition.js";
import { verifyDefinition } from "../../src/verify/index.js";
import type { Verification, VerifyOptions } from "../../src/verify/index.js";
import { definitionOf } from "./compile.js";

/** A line for each way in which the generated code differs from the definition. */
export function disagreements({ examples, failure }: Verification): string[] {
  const lines = examples
    .filter((it) => !it.codeAgrees)
    .map((it) => `holds() is wrong on ${it.goal}`);
  if (failure) {
    const { message, goal, strength = "holds", seed } = failure;
    lines.push(`[${strength}, seed ${seed}] ${message}\n    ${goal}`);
  }
  return lines;
}

/**
 * Throws unless the examples come out as stated, instances can be drawn, and the generated code
 * agrees with the reference on them. Of a text with several definitions, the last is tested.
 */
export async function expectAgreement(
  subject: string | Definition,
  options: VerifyOptions = {},
): Promise<Verification> {
  const definition = typeof subject === "string" ? definitionOf(subject) : subject;
  const result = await verifyDefinition(definition, { runs: 30, ...options });
  const wrongExamples = result.examples.filter((it) => !it.definitionAgrees);
  const faults = [
    ...wrongExamples.map((it) => `the definition gets ${it.goal} wrong`),
    ...disagreements(result),
  ];
  if (faults.length === 0 && result.instances === 0) faults.push("no instance could be drawn");
  if (faults.length > 0) throw new Error(`${definition.name}: ${faults.join("\n")}`);
  return result;
}
