/**
 * Draws ground arguments that meet a definition's preconditions. Each scalar, size and column has a
 * seed of its own, so that a broken precondition is repaired by redrawing just what it reads.
 */
import type { CollectionType, Definition, Ground, GroundItem, Type } from "../check/definition.js";
import { brokenPreconditions, MAXINT } from "../reference/index.js";
import { ascending, Dice, range } from "./dice.js";
import { atomsIn, integersIn, namesIn } from "./mentions.js";

const REPAIRS = 300;
const SIZES = [0, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 6, 7];
const PLAIN_SIZES = [2, 3, 3, 4, 4, 5, 5, 6, 7];
const NESTED_SIZES = [0, 1, 1, 2, 2, 2, 2, 3];
const COMPARISONS = ["=", "!=", "<", "<=", ">", ">="];

/** The values that one instance is mostly made of. They are few, so that they often coincide. */
export function drawPalette(dice: Dice): number[] {
  const edge = dice.pick([1, -1]);
  return ascending(
    dice.pick([
      ...Array<number[]>(4).fill(range(0, dice.between(2, 5))),
      ...Array<number[]>(3).fill(range(1, dice.between(2, 6))),
      ...Array<number[]>(3).fill(range(-dice.between(1, 4), dice.between(1, 3))),
      range(1, 6).map(() => dice.between(-12, 12)),
      range(1, 6).map(() => dice.pick([0, 32, -32, 64]) + dice.between(-1, 1)),
      range(1, 6).map(() => dice.pick([0, 0, 5000, -70_000, 12_345_678]) + dice.between(0, 2)),
      range(1, 6).map(() => dice.pick([edge, edge, -edge, 0]) * (MAXINT - dice.between(0, 2)) + 0),
    ]),
  );
}

/** What a user's shifts, states and bins are made of: a few consecutive values. */
export function drawPlainPalette(dice: Dice): number[] {
  return range(dice.pick([0, 1, 1]), dice.pick([2, 3, 3, 4]));
}

/** The values of a draw. A `plain` one has no tiny collection, and its constants meet its variables. */
interface Material {
  readonly palette: readonly number[];
  readonly plain: boolean;
}

export class GroundDrawer {
  private readonly constants: readonly number[];
  private readonly atoms: readonly string[];

  constructor(
    private readonly definition: Definition,
    private readonly mostItems = Infinity,
  ) {
    this.constants = ascending(integersIn(definition).filter((it) => Math.abs(it) <= MAXINT));
    this.atoms = [...new Set([...COMPARISONS, ...atomsIn(definition)])];
  }

  /** Undefined if the repairs ran out. */
  draw(dice: Dice, palette: readonly number[], plain = false): Ground[] | undefined {
    const material = { palette, plain };
    const salt = dice.seed();
    let seeds = new Map<string, number>();
    let values = this.realise(seeds, dice, material, salt);
    let broken = brokenPreconditions(this.definition, values);
    for (let repair = 0; repair < REPAIRS && broken.length > 0; repair++) {
      const names = namesIn(dice.pick(broken).condition);
      const suspects = [...seeds.keys()].filter((path) =>
        names.some((it) => `.${path}`.endsWith(`.${it}`)),
      );
      // Shrinking a collection meets most preconditions, but tests little.
      const columns = suspects.filter((path) => !suspects.some((it) => it.startsWith(`${path}.`)));
      const trial = new Map(seeds);
      for (let changes = dice.pick([1, 1, 1, 2, 3]); changes > 0; changes--) {
        trial.delete(dice.pick(dice.chance(repair < 30 ? 0.05 : 0.4) ? suspects : columns));
      }
      const trialValues = this.realise(trial, dice, material, salt);
      const trialBroken = brokenPreconditions(this.definition, trialValues);
      if (trialBroken.length <= broken.length || dice.chance(0.02)) {
        [seeds, values, broken] = [trial, trialValues, trialBroken];
      }
    }
    return broken.length === 0 ? values : undefined;
  }

  /** The arguments that the seeds stand for. A missing seed is drawn and recorded. */
  private realise(
    seeds: Map<string, number>,
    dice: Dice,
    { palette, plain }: Material,
    salt: number,
  ): Ground[] {
    const outerSizes = (plain ? PLAIN_SIZES : SIZES).filter((size) => size <= this.mostItems);
    const commonSize = new Dice(salt).pick(outerSizes);
    const diceAt = (path: string): Dice => {
      const seed = seeds.get(path) ?? dice.seed();
      seeds.set(path, seed);
      return new Dice(seed);
    };

    /** `count` values of a type. `copy` tells apart the collections that share a path. */
    const column = (type: Type, path: string, count: number, copy: number): Ground[] => {
      const style = diceAt(path);
      const own = new Dice(style.seed() + copy * 7919);
      const each = <T>(draw: (position: number) => T): T[] => range(0, count - 1).map(draw);
      switch (type.kind) {
        case "atom":
          return each(() => own.pick(this.atoms));
        case "sint":
        case "svar": {
          const universe = style.chance(0.6) ? range(1, count > 1 ? count : commonSize) : palette;
          return each(() => universe.filter(() => own.chance(0.35)));
        }
        case "int":
        case "dvar":
          if (plain && style.chance(0.7)) return each(() => own.pick(palette));
          return this.integers(
            style,
            own,
            count,
            type.kind === "dvar" || style.chance(0.5) ? palette : range(0, 4),
          );
        case "collection": {
          const sizes = path.includes(".") ? NESTED_SIZES : outerSizes;
          const isCommon = sizes === NESTED_SIZES ? plain && style.chance(0.3) : style.chance(0.5);
          const size = isCommon ? commonSize : style.pick(sizes);
          const ragged = count > 1 && style.chance(0.3);
          return each((i) => items(type, path, ragged ? own.pick(sizes) : size, copy * 8 + i));
        }
      }
    };

    const items = (
      { attributes }: CollectionType,
      path: string,
      size: number,
      copy: number,
    ): GroundItem[] => {
      const columns = attributes.map(({ name, type }) =>
        column(type, `${path}.${name}`, size, copy),
      );
      return range(0, size - 1).map((i) =>
        Object.fromEntries(attributes.map(({ name }, a) => [name, columns[a][i]])),
      );
    };

    return this.definition.arguments.map(({ name, type }) => column(type, name, 1, 0)[0]);
  }

  /** A column in one of the patterns that preconditions ask for. */
  private integers(style: Dice, dice: Dice, count: number, palette: readonly number[]): number[] {
    const keys = range(1, count);
    const width = style.between(1, 3);
    const spare = range(-1, count + 1).filter((value) => !palette.includes(value));
    const distinct = (): number[] =>
      [...dice.shuffle(palette), ...dice.shuffle(spare)].slice(0, count);
    const from = (values: readonly number[]) => (): number[] => keys.map(() => dice.pick(values));
    const patterns: (() => number[])[] =
      count === 1
        ? [
            from(palette),
            from(range(0, 3)),
            from(range(1, 4)),
            from(range(-2, 9)),
            from([1, ...this.constants]),
          ]
        : [
            from(palette),
            from(palette),
            from(keys),
            from(range(0, width)),
            from(range(width, width + 2)),
            from([...palette, ...this.constants]),
            from([dice.pick([0, 1, ...palette])]),
            distinct,
            distinct,
            () => ascending(distinct()),
            () => keys,
            () => dice.shuffle(keys),
            () => dice.shuffle(keys),
            () => keys.map((key) => Math.ceil(key / width)),
            () => keys.map((key) => ((key - 1) % width) + 1),
          ];
    return style.pick(patterns)();
  }
}
