/** The arcs between neighbours on a grid whose first dimension varies fastest, in both directions. */
export function* gridArcs(
  count: number,
  dimensions: readonly number[],
): Generator<[number, number]> {
  if (dimensions.some((dimension) => dimension < 1)) return;
  const cells = Math.min(
    count,
    dimensions.reduce((product, dimension) => product * dimension, 1),
  );
  let stride = 1;
  for (const dimension of dimensions) {
    for (let cell = 0; cell + stride < cells; cell++) {
      if (Math.floor(cell / stride) % dimension === dimension - 1) continue;
      yield [cell, cell + stride];
      yield [cell + stride, cell];
    }
    stride *= dimension;
  }
}
