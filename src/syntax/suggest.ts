const LONGEST_NAME = 64;
const MOST_CANDIDATES = 1000;

/** Edits that turn one into the other; swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = a[i - 1] === b[j - 1] ? 0 : 1;
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + change);
      if (swap) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

export function nearestName(name: string, candidates: readonly string[]): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  let nearest: string | undefined;
  let least = Math.floor((name.length + 1) / 3) + 1;
  for (const candidate of candidates.slice(0, MOST_CANDIDATES)) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** A hint: the nearest name or, given `choices` to introduce them, a short list of all. */
export function suggest(
  name: string,
  candidates: Iterable<string>,
  choices?: string,
): string | undefined {
  const all = [...candidates];
  const nearest = nearestName(name, all);
  if (nearest) return `Did you mean \`${nearest}\`?`;
  if (!choices || all.length === 0 || all.length > 16) return undefined;
  return `${choices} ${all.map((each) => `\`${each}\``).join(", ")}.`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
