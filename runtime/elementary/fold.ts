import { productMax, productMin } from "./arithmetic.js";

/** `hull` is any one of the terms. */
type Operator = "sum" | "prod" | "min" | "max" | "range" | "nval" | "first" | "last" | "hull";

/** Bounds on an aggregate, from the bounds of its terms: `reset`, then `add` for each. */
export class Fold {
  min = 0;
  max = 0;
  private count = 0;
  private lowestMin = 0;
  private lowestMax = 0;
  private highestMin = 0;
  private highestMax = 0;
  private unfixed = 0;
  private readonly fixedValues = new Set<number>();

  constructor(private readonly operator: Operator) {}

  reset(): void {
    this.min = this.max = this.operator === "prod" ? 1 : 0;
    this.count = this.unfixed = 0;
    this.lowestMin = this.lowestMax = Infinity;
    this.highestMin = this.highestMax = -Infinity;
    if (this.fixedValues.size > 0) this.fixedValues.clear();
  }

  add(low: number, high: number): void {
    const { min, max } = this;
    this.count++;
    this.lowestMin = Math.min(this.lowestMin, low);
    this.lowestMax = Math.min(this.lowestMax, high);
    this.highestMin = Math.max(this.highestMin, low);
    this.highestMax = Math.max(this.highestMax, high);
    switch (this.operator) {
      case "sum":
        return this.become(min + low, max + high);
      case "prod":
        return this.become(productMin(min, max, low, high), productMax(min, max, low, high));
      case "min":
        return this.become(this.lowestMin, this.lowestMax);
      case "max":
        return this.become(this.highestMin, this.highestMax);
      case "hull":
        return this.become(this.lowestMin, this.highestMax);
      case "range":
        return this.become(
          Math.max(this.highestMin - this.lowestMax, 0) + 1,
          this.highestMax - this.lowestMin + 1,
        );
      case "nval":
        if (low === high) this.fixedValues.add(low);
        else this.unfixed++;
        return this.become(
          Math.max(this.fixedValues.size, 1),
          this.fixedValues.size + this.unfixed,
        );
      case "first":
        return this.count === 1 ? this.become(low, high) : undefined;
      case "last":
        return this.become(low, high);
    }
  }

  /** A lower bound on the term at this position, now at most `high`, for a result within `min..max`. */
  termMin(min: number, max: number, position: number, high: number): number {
    if (this.operator === "sum") return min - this.max + high;
    if (this.operator === "range") return this.highestMin - max + 1;
    return this.operator === "min" || this.isResult(position) ? min : -Infinity;
  }

  termMax(max: number, position: number, low: number): number {
    if (this.operator === "sum") return max - this.min + low;
    if (this.operator === "range") return this.lowestMax + max - 1;
    return this.operator === "max" || this.isResult(position) ? max : Infinity;
  }

  private isResult(position: number): boolean {
    if (this.operator === "first") return position === 0;
    return this.operator === "last" && position === this.count - 1;
  }

  private become(min: number, max: number): void {
    this.min = min + 0;
    this.max = max + 0;
  }
}
