import type { Claim } from "./rule.js";

export const GUARANTEES = { domain: "domain", bounds: "bounds", none: "none guaranteed" };

export function describeClaim({ full, fast }: Claim): string {
  if (full === fast) return GUARANTEES[full];
  return `${GUARANTEES[full]} at "full", ${GUARANTEES[fast]} at "fast"`;
}
