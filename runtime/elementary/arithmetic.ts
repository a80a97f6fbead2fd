/** Integer operations that JavaScript lacks, and their bounds over intervals. A divisor of 0 gives 0. */

export function quotient(a: number, b: number): number {
  return b === 0 ? 0 : (a - (a % b)) / b + 0;
}

export function remainder(a: number, b: number): number {
  return b === 0 ? 0 : (a % b) + 0;
}

export function modulo(a: number, b: number): number {
  const rest = remainder(a, b);
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
}

export function absMin(min: number, max: number): number {
  return Math.max(min, -max, 0);
}

export function absMax(min: number, max: number): number {
  return Math.max(-min, max);
}

export function productMin(aMin: number, aMax: number, bMin: number, bMax: number): number {
  return Math.min(aMin * bMin, aMin * bMax, aMax * bMin, aMax * bMax);
}

export function productMax(aMin: number, aMax: number, bMin: number, bMax: number): number {
  return Math.max(aMin * bMin, aMin * bMax, aMax * bMin, aMax * bMax);
}

export function quotientMin(aMin: number, aMax: number, bMin: number, bMax: number): number {
  if (bMin <= 0 && bMax >= 0) return bMin === bMax ? 0 : -absMax(aMin, aMax);
  const a = bMin > 0 ? aMin : aMax;
  return Math.min(quotient(a, bMin), quotient(a, bMax));
}

export function quotientMax(aMin: number, aMax: number, bMin: number, bMax: number): number {
  return 0 - quotientMin(-aMax, -aMin, bMin, bMax);
}

export function moduloMin(aMin: number, aMax: number, bMin: number, bMax: number): number {
  const wraps = bMin !== bMax || modulo(aMax, bMin) - modulo(aMin, bMin) !== aMax - aMin;
  return wraps ? Math.min(bMin + 1, 0) : modulo(aMin, bMin);
}

export function moduloMax(aMin: number, aMax: number, bMin: number, bMax: number): number {
  return 0 - moduloMin(-aMax, -aMin, -bMax, -bMin);
}

export function remainderMin(aMin: number, aMax: number, bMin: number, bMax: number): number {
  const wraps = bMin !== bMax || remainder(aMax, bMin) - remainder(aMin, bMin) !== aMax - aMin;
  return wraps ? Math.min(0, Math.max(aMin, 1 - absMax(bMin, bMax))) : remainder(aMin, bMin);
}

export function remainderMax(aMin: number, aMax: number, bMin: number, bMax: number): number {
  return 0 - remainderMin(-aMax, -aMin, bMin, bMax);
}

/** The least `a` for which `a * b` can lie within `min..max`. */
export function factorMin(min: number, max: number, bMin: number, bMax: number): number {
  if (bMin <= 0 && bMax >= 0) return -Infinity;
  const product = bMin > 0 ? min : max;
  return Math.ceil(Math.min(product / bMin, product / bMax));
}

export function factorMax(min: number, max: number, bMin: number, bMax: number): number {
  return -factorMin(-max, -min, bMin, bMax);
}

/** A lower bound on the `a` for which the quotient of `a` and `b` can lie within `min..max`. */
export function dividendMin(min: number, max: number, bMin: number, bMax: number): number {
  if (bMin <= 0 && bMax >= 0) return -Infinity;
  if (bMax < 0) return dividendMin(-max, -min, -bMax, -bMin);
  return min > 0 ? min * bMin : (min - 1) * bMax + 1;
}

export function dividendMax(min: number, max: number, bMin: number, bMax: number): number {
  return -dividendMin(-max, -min, bMin, bMax);
}
