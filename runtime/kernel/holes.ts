/**
 * The holes of a wide domain: disjoint ranges in ascending order, as a flat list of low, high.
 * Only the newest hole ever grows, so that undoing one is a deletion.
 */
export type Holes = number[];

/** The position of the first hole that ends at or after `value`. */
export function findHole(holes: Holes, value: number): number {
  let low = 0;
  let high = holes.length >> 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holes[2 * middle + 1] < value) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}

export function inHole(holes: Holes, value: number): boolean {
  const at = findHole(holes, value);
  return at < holes.length && holes[at] <= value;
}

export function skipHolesUp(holes: Holes, from: number): number {
  let value = from;
  for (let at = findHole(holes, value); at < holes.length && holes[at] <= value; at += 2) {
    value = holes[at + 1] + 1;
  }
  return value;
}

export function skipHolesDown(holes: Holes, from: number): number {
  let value = from;
  let at = findHole(holes, value);
  if (at === holes.length || holes[at] > value) return value;
  for (; at >= 0 && holes[at + 1] >= value; at -= 2) value = holes[at] - 1;
  return value;
}

/** How many values from `low` to `high` lie in no hole. */
export function countOutsideHoles(holes: Holes, low: number, high: number): number {
  let count = high - low + 1;
  for (let at = findHole(holes, low); at < holes.length && holes[at] <= high; at += 2) {
    count -= Math.min(holes[at + 1], high) - Math.max(holes[at], low) + 1;
  }
  return count;
}

export function insertHole(holes: Holes, at: number, low: number, high: number): void {
  holes.push(0, 0);
  for (let i = holes.length - 1; i > at + 1; i--) holes[i] = holes[i - 2];
  holes[at] = low;
  holes[at + 1] = high;
}

export function deleteHole(holes: Holes, at: number): void {
  for (let i = at + 2; i < holes.length; i++) holes[i - 2] = holes[i];
  holes.pop();
  holes.pop();
}
