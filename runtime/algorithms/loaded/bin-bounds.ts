/**
 * Whether items, heaviest first, may go into bins with these usable spaces, by two bounds for each
 * weight K among them. Martello and Toth's leaves out the items below K, and lets one that leaves
 * no room for another take a whole bin. The other counts how many items of K or more fit.
 */
export function mayFit(
  weights: Int32Array,
  itemCount: number,
  spaces: Int32Array,
  binCount: number,
): boolean {
  let widest = 0;
  for (let bin = 0; bin < binCount; bin++) widest = Math.max(widest, spaces[bin]);
  for (let i = 0; i < itemCount && weights[i] > 0; i++) {
    const least = weights[i];
    if (i + 1 < itemCount && weights[i + 1] === least) continue;
    let places = 0;
    let room = 0;
    for (let bin = 0; bin < binCount; bin++) {
      const space = spaces[bin];
      if (space < least) continue;
      places += (space / least) | 0;
      room += space > widest - least ? widest : space;
    }
    for (let j = 0; j <= i; j++) room -= weights[j] > widest - least ? widest : weights[j];
    if (places <= i || room < 0) return false;
  }
  return true;
}
