/** The address holds the sketch, after the `#`, so that it reaches no server. */
import type { Sketch } from "../protocol.js";

export function readLink(): Sketch | undefined {
  const fields = new URLSearchParams(location.hash.slice(1));
  const source = fields.get("source");
  if (source === null) return undefined;
  return { source, query: fields.get("query") ?? "", objective: fields.get("objective") ?? "" };
}

export function writeLink(sketch: Sketch): void {
  history.replaceState(null, "", `#${new URLSearchParams({ ...sketch })}`);
}
