/** What each built-in predicate means, and small random models of them with all their solutions. */
import { Dice } from "../../src/verify/dice.js";

/* eslint-disable @typescript-eslint/no-explicit-any -- The signature gives each argument its type. */
type Meaning = (...args: any[]) => boolean;
type Ground = number | boolean | Ground[];

const dot = (as: number[], xs: number[]) => as.reduce((total, a, i) => total + a * +xs[i], 0);
const same = (a: Ground, b: Ground) => JSON.stringify(a) === JSON.stringify(b);
const subset = (a: number[], b: number[]) => a.every((x) => b.includes(x));
const precedes = (a: number[], b: number[]): boolean =>
  b.length > 0 &&
  (a.length === 0 || (a[0] === b[0] ? precedes(a.slice(1), b.slice(1)) : a[0] < b[0]));
const operation =
  (keep: (inA: boolean, inB: boolean) => boolean): Meaning =>
  (a, b, c) =>
    [...a, ...b, ...c].every((x) => keep(a.includes(x), b.includes(x)) === c.includes(x));
const element: Meaning = (i, xs, x) => i >= 1 && i <= xs.length && same(xs[i - 1], x);
const power: Meaning = (x, y, z) =>
  y >= 0 ? x ** y === z : x !== 0 && Math.trunc(1 / x ** -y) === z;

/**
 * `i`, `b` and `s` are an integer, a Boolean and a set; capitals are constants; brackets are arrays,
 * which in one call have the same length.
 */
const REIFIABLE: Record<string, Meaning> = {
  "int_eq i i": (x, y) => x === y,
  "int_ne i i": (x, y) => x !== y,
  "int_le i i": (x, y) => x <= y,
  "int_lt i i": (x, y) => x < y,
  "int_lin_eq [I] [i] I": (as, xs, c) => dot(as, xs) === c,
  "int_lin_ne [I] [i] I": (as, xs, c) => dot(as, xs) !== c,
  "int_lin_le [I] [i] I": (as, xs, c) => dot(as, xs) <= c,
  "bool_eq b b": (a, b) => a === b,
  "bool_le b b": (a, b) => a <= b,
  "bool_lt b b": (a, b) => a < b,
  "bool_lin_eq [I] [b] i": (as, xs, c) => dot(as, xs) === c,
  "bool_lin_le [I] [b] I": (as, xs, c) => dot(as, xs) <= c,
  "bool_clause [b] [b]": (as, bs) => as.includes(true) || bs.includes(false),
  "set_in i s": (x, s) => s.includes(x),
  "set_eq s s": same,
  "set_ne s s": (a, b) => !same(a, b),
  "set_subset s s": subset,
  "set_superset s s": (a, b) => subset(b, a),
  "set_le s s": (a, b) => !precedes(b, a),
  "set_lt s s": precedes,
};

/** Their reified forms have no suffix. */
const CONNECTIVES: Record<string, Meaning> = {
  "bool_and b b": (a, b) => a && b,
  "bool_or b b": (a, b) => a || b,
  "bool_xor b b": (a, b) => a !== b,
  "array_bool_and [b]": (as) => !as.includes(false),
  "array_bool_or [b]": (as) => as.includes(true),
};

function reifiedForms(meanings: Record<string, Meaning>, suffix: string): [string, Meaning][] {
  return Object.entries(meanings).flatMap(([signature, holds]): [string, Meaning][] => [
    [`${signature.replace(" ", `${suffix} `)} b`, (...args) => args.pop() === holds(...args)],
    [`${signature.replace(" ", "_imp ")} b`, (...args) => !args.pop() || holds(...args)],
  ]);
}

export const BUILTINS: Record<string, Meaning> = {
  ...REIFIABLE,
  ...Object.fromEntries([...reifiedForms(REIFIABLE, "_reif"), ...reifiedForms(CONNECTIVES, "")]),
  "int_abs i i": (x, y) => Math.abs(x) === y,
  "int_plus i i i": (x, y, z) => x + y === z,
  "int_times i i i": (x, y, z) => x * y === z,
  "int_div i i i": (x, y, z) => y !== 0 && Math.trunc(x / y) === z,
  "int_mod i i i": (x, y, z) => y !== 0 && x % y === z,
  "int_max i i i": (x, y, z) => Math.max(x, y) === z,
  "int_min i i i": (x, y, z) => Math.min(x, y) === z,
  "int_pow i i i": power,
  "int_pow_fixed i I i": power,
  "bool2int b i": (b, x) => +b === x,
  "bool_not b b": (a, b) => a !== b,
  "bool_xor b b": (a, b) => a !== b,
  "array_bool_xor [b]": (as) => as.filter(Boolean).length % 2 === 1,
  "array_int_maximum i [i]": (m, xs) => Math.max(...xs) === m,
  "array_int_minimum i [i]": (m, xs) => Math.min(...xs) === m,
  "array_int_element i [I] i": element,
  "array_bool_element i [B] b": element,
  "array_set_element i [S] s": element,
  "array_var_int_element i [i] i": element,
  "array_var_bool_element i [b] b": element,
  "array_var_set_element i [s] s": element,
  "set_card s i": (s, n) => s.length === n,
  "set_union s s s": operation((a, b) => a || b),
  "set_intersect s s s": operation((a, b) => a && b),
  "set_diff s s s": operation((a, b) => a && !b),
  "set_symdiff s s s": operation((a, b) => a !== b),
};

interface Variable {
  name: string;
  type: string;
  declared: string;
  values: Ground[];
}

type Operand = { variable: Variable } | { constant: Ground };

const show = (value: Ground) => (Array.isArray(value) ? `{${value}}` : `${value}`);
const MOST_VARIABLES: Record<string, number> = { i: 3, b: 4, s: 2 };

/** A model that calls each of these built-ins once. Its variables often occur twice. */
export function drawModel(signatures: string[], seed: number) {
  const dice = new Dice(seed);
  const some = (values: number[]) => values.filter(() => dice.chance(0.6));
  const variables: Variable[] = [];
  const declare = (type: string): Variable => {
    const name = `${type}${variables.length}`;
    if (type === "b") return { name, type, declared: "bool", values: [false, true] };
    if (type === "i") {
      const values = dice.chance(0.25) ? [0, 1] : some([-3, -2, -1, 0, 1, 2, 3, 4]);
      if (values.length === 0) values.push(2);
      return { name, type, declared: show(values), values };
    }
    const universe = some([-1, 1, 2, 3]);
    const values = universe.reduce<number[][]>(
      (sets, x) => sets.flatMap((s) => [s, [...s, x]]),
      [[]],
    );
    return { name, type, declared: `set of ${show(universe)}`, values };
  };
  const operand = (letter: string): Operand => {
    const type = letter.toLowerCase();
    if (letter !== type || dice.chance(0.2)) {
      if (type === "i") return { constant: dice.between(-3, 3) };
      return { constant: type === "b" ? dice.chance(0.5) : some([-1, 0, 1, 2, 3]) };
    }
    const known = variables.filter((variable) => variable.type === type);
    if (known.length >= MOST_VARIABLES[type] || dice.chance(known.length / 5))
      return { variable: dice.pick(known) };
    return { variable: variables[variables.push(declare(type)) - 1] };
  };
  const calls = signatures.map((signature) => {
    const [name, ...types] = signature.split(" ");
    const length = dice.between(/imum/.test(name) ? 1 : 0, 4);
    const args = types.map((type) =>
      type.length > 1 ? Array.from({ length }, () => operand(type[1])) : operand(type),
    );
    return { name, args, holds: BUILTINS[signature] };
  });

  const print = (it: Operand | Operand[]): string =>
    Array.isArray(it)
      ? `[${it.map(print)}]`
      : "variable" in it
        ? it.variable.name
        : show(it.constant);
  const text = [
    ...variables.map(({ name, declared }) => `var ${declared}: ${name} :: output_var;`),
    ...calls.map(({ name, args }) => `constraint ${name}(${args.map(print)});`),
    "solve satisfy;\n",
  ].join("\n");

  const solutions: string[] = [];
  const chosen = new Map<Variable, Ground>();
  const valueOf = (it: Operand | Operand[]): Ground =>
    Array.isArray(it) ? it.map(valueOf) : "variable" in it ? chosen.get(it.variable)! : it.constant;
  const extend = (depth: number) => {
    if (depth < variables.length) {
      for (const value of variables[depth].values) {
        chosen.set(variables[depth], value);
        extend(depth + 1);
      }
    } else if (calls.every(({ args, holds }) => holds(...args.map(valueOf)))) {
      solutions.push(
        variables
          .map((x) => `${x.name}=${show(chosen.get(x)!)};`)
          .sort()
          .join(""),
      );
    }
  };
  extend(0);
  return { text, solutions: solutions.sort() };
}
