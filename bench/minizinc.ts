/** Writes a benchmark model as MiniZinc, over the predicates of gecode.mzn. */
import { range } from "./builder.js";
import type { Builder, Instance, Int, Line, Stretch, Variable } from "./builder.js";
import { buildModel } from "./models.js";

class Declared {
  constructor(
    readonly name: string,
    readonly max: number,
  ) {}

  toString(): string {
    return this.name;
  }
}

const largest = (line: Line): number =>
  Math.max(...line.map((x) => (x instanceof Declared ? x.max : Number(x))));

/** The last value read, and a count that goes with it. */
type State = readonly [value: number, count: number];

/** Gecode propagates an automaton fully. It starts in the first state and reads `1..symbols`. */
function regular(
  word: readonly (Int | string)[],
  symbols: number,
  states: State[],
  step: (state: State, symbol: number) => State | undefined,
  accepts: (state: State) => boolean,
): string {
  const ids = new Map(states.map((state, i) => [`${state}`, i + 1]));
  const id = (state: State | undefined): number => ids.get(`${state}`) ?? 0;
  const table = states.flatMap((state) =>
    range(symbols, 1).map((symbol) => id(step(state, symbol))),
  );
  const final = states.filter(accepts).map(id);
  return `gecode_regular([${word}], ${states.length}, ${symbols}, [${table}], 1, {${final}})`;
}

function stretches(vars: Line, rules: Stretch[]): string {
  const runs = rules.flatMap(({ val, lmax }) =>
    range(lmax, 1).map((length): State => [val, length]),
  );
  const mayEnd = ([value, length]: State): boolean =>
    value === 0 || length >= rules[value - 1].lmin;
  const step = (state: State, value: number): State | undefined => {
    if (value === state[0]) return [value, state[1] + 1];
    return mayEnd(state) ? [value, 1] : undefined;
  };
  return regular(vars, rules.length, [[0, 0], ...runs], step, mayEnd);
}

/** Counts the neighbours that satisfy `counts`, then reads the count as one more symbol. */
function countedPairs(count: Int, vars: Line, counts: (a: number, b: number) => boolean): string {
  const top = largest(vars);
  const done: State = [-1, 0];
  const tallies = range(top, 1).flatMap((value) =>
    range(vars.length).map((k): State => [value, k]),
  );
  const step = ([last, k]: State, symbol: number): State | undefined => {
    if (last < 0) return undefined;
    if (symbol > top) return symbol - top - 1 === k ? done : undefined;
    return [symbol, k + Number(last > 0 && counts(last, symbol))];
  };
  const word = [...vars, `${count} + ${top + 1}`];
  return regular(
    word,
    top + vars.length,
    [[0, 0], done, ...tallies],
    step,
    (state) => state === done,
  );
}

function column<Item>(items: Item[], attribute: keyof Item): string {
  return `[${items.map((item) => item[attribute])}]`;
}

function recorder(lines: string[], { level, automaton }: Instance): Builder {
  const post = (text: string): void => void lines.push(`constraint ${text};`);
  const atLevel = (text: string): void => post(`${text} :: ${level}`);
  const declare = (domain: string, max: number): Variable => {
    const variable = new Declared(`x${lines.length}`, max);
    lines.push(`var ${domain}: ${variable};`);
    return variable;
  };
  return {
    intVar: (min, max) => declare(`${min}..${max}`, max),
    intVarOf: (values) => declare(`{${values}}`, Math.max(...values)),
    linear: (k, x, op, rhs) =>
      post(`${x.map((v, i) => `(${k[i]})*${v}`).join(" + ")} ${op} ${rhs}`),
    alldifferent: (x) => atLevel(`all_different_int([${x}])`),
    alldifferent_cst: (x) =>
      atLevel(`all_different_offset(${column(x, "cst")}, ${column(x, "var")})`),
    among_seq: (low, up, window, x, values) =>
      post(`gecode_among_seq_int([${x}], {${values}}, ${window}, ${low}, ${up})`),
    balance: (gap, x) => post(`balance(${gap}, [${x}])`),
    bin_packing: (capacity, items) =>
      post(`packing(${capacity}, ${column(items, "bin")}, ${column(items, "weight")})`),
    change: (k, x) =>
      post(automaton ? countedPairs(k, x, (a, b) => a !== b) : `change(${k}, [${x}])`),
    circuit: (nodes) => atLevel(`gecode_circuit(1, ${column(nodes, "succ")})`),
    common: (a, b, x, y) => post(`common(${a}, ${b}, [${x}], [${y}])`),
    cumulative(tasks, limit) {
      const columns = (["origin", "duration", "height"] as const).map((name) =>
        column(tasks, name),
      );
      post(`cumulatives(${columns}, ${limit})`);
    },
    cycle: (k, nodes) => post(`cycle(${k}, ${column(nodes, "succ")})`),
    element_var: (index, table, value) => post(`array_int_element(${index}, [${table}], ${value})`),
    exactly: (k, x, value) => post(`count([${x}], ${value}, ${k})`),
    global_cardinality(x, values) {
      const columns = [column(values, "val"), column(values, "noccurrence")];
      atLevel(`gecode_global_cardinality_closed([${x}], ${columns})`);
    },
    inverse: (nodes) =>
      atLevel(`inverse_offsets(${column(nodes, "succ")}, 1, ${column(nodes, "pred")}, 1)`),
    lex_lesseq: (x, y) => post(`array_int_lq([${x}], [${y}])`),
    maximum: (max, x) => post(`${max} = max([${x}])`),
    nvalue: (k, x) => post(`nvalue(${k}, [${x}])`),
    smooth(k, tolerance, x) {
      const jumps = (a: number, b: number): boolean => Math.abs(a - b) > tolerance;
      post(automaton ? countedPairs(k, x, jumps) : `smooth(${k}, ${tolerance}, [${x}])`);
    },
    soft_alldifferent_ctr: (k, x) => post(`clashes(${k}, [${x}])`),
    stretch_path: (x, rules) => post(stretches(x, rules)),
    tree: (k, nodes) => post(`tree(${k}, ${column(nodes, "succ")})`),
    used_by: (x, y) => post(`used_by([${x}], [${y}])`),
  };
}

export function toMiniZinc(instance: Instance): { text: string; objective?: string } {
  const lines: string[] = [];
  const { vars, order, minimize } = buildModel(recorder(lines, instance), instance);
  const choice = order === "input" ? "input_order" : "first_fail";
  const goal = minimize
    ? `minimize ${minimize};\noutput [show(${minimize})]`
    : "satisfy;\noutput []";
  lines.push(`solve :: int_search([${vars}], ${choice}, indomain_min, complete) ${goal};`);
  return { text: lines.join("\n"), objective: minimize?.toString() };
}
