/** Seeded models of the constraints on keys, tables and bins, large enough for flows and cuts to act. */
import { constraints as c } from "../../../generated/index.js";
import { Model } from "../../../runtime/index.js";
import { Random } from "../../../runtime/search/random.js";

const range = (length, first = 0) => Array.from({ length }, (_, i) => first + i);

function toolsFor(seed) {
  const random = new Random(seed);
  const model = new Model();
  const int = (low, high) => low + random.below(high - low + 1);
  const pick = (items) => items[random.below(items.length)];
  // Keys far apart are numbered by ranges, and wider domains take the store's other forms.
  const unit = pick([1, 1, 1, 1, 11, 700]);
  const made: unknown[] = [];
  const variable = (low, high, step = 1) => {
    if (made.length > 2 && random.below(25) === 0) return pick(made);
    const values = range(high - low + 1, low).filter(() => random.below(4) > 0);
    made.push(model.intVar((values.length > 0 ? values : [low]).map((value) => step * value)));
    return made.at(-1);
  };
  const keys = (count, width = 4) => range(count).map(() => variable(0, width - 1, unit));
  const limit = (low, high) => {
    const least = int(low, high);
    return variable(least, int(least, high));
  };
  return { model, made, int, pick, unit, variable, keys, limit };
}

const matrix = ({ int }, rows, columns) =>
  range(rows, 1).flatMap((i) => range(columns, 1).map((j) => ({ i, j, c: int(-2, 9) })));
const items = (t, count, bins) =>
  range(count).map(() => ({ bin: t.variable(1, bins), weight: t.int(0, 7) }));
const tuples = (t, count, width) =>
  range(count).map(() => range(width).map(() => t.unit * t.int(0, 3)));
const counted = (t) =>
  range(t.int(2, 4)).map((val) => ({ val: t.unit * val, noccurrence: t.limit(0, 3) }));

export const FAMILIES = {
  alldifferent: (t) => c.alldifferent(t.keys(6, 7)),
  alldifferent_except_0: (t) => c.alldifferent_except_0(t.keys(6, 5)),
  alldifferent_cst: (t) =>
    c.alldifferent_cst(t.keys(6, 5).map((x) => ({ var: x, cst: t.unit * t.int(0, 2) }))),
  alldifferent_modulo: (t) => c.alldifferent_modulo(t.keys(4, 8), 5),
  disjoint: (t) => c.disjoint(t.keys(3), t.keys(3)),
  global_cardinality: (t) => c.global_cardinality(t.keys(6), counted(t)),
  global_cardinality_low_up: (t) =>
    c.global_cardinality_low_up(
      t.keys(6),
      range(3).map((val) => ({ val: t.unit * val, omin: t.int(0, 2), omax: t.int(2, 3) })),
    ),
  global_cardinality_with_costs: (t) => {
    const values = counted(t);
    return c.global_cardinality_with_costs(
      t.keys(5),
      values,
      matrix(t, 5, values.length),
      t.limit(0, 25),
    );
  },
  minimum_weight_alldifferent: (t) =>
    c.minimum_weight_alldifferent(
      range(5).map(() => t.variable(1, 5)),
      matrix(t, 5, 5),
      t.limit(0, 30),
    ),
  atleast_nvalue: (t) => c.atleast_nvalue(t.limit(3, 6), t.keys(6, 5)),
  atmost_nvalue: (t) => c.atmost_nvalue(t.limit(1, 3), t.keys(6, 6)),
  nvalues_except_0: (t) => c.nvalues_except_0(t.keys(6), t.pick(["=", "<", ">="]), t.limit(0, 4)),
  soft_alldifferent_ctr: (t) => c.soft_alldifferent_ctr(t.limit(0, 6), t.keys(6)),
  max_nvalue: (t) => c.max_nvalue(t.limit(1, 5), t.keys(6)),
  min_nvalue: (t) => c.min_nvalue(t.limit(1, 4), t.keys(6)),
  balance: (t) => c.balance(t.limit(0, 4), t.keys(6)),
  common: (t) => c.common(t.limit(0, 3), t.limit(0, 3), t.keys(3), t.keys(3)),
  uses: (t) => c.uses(t.keys(3), t.keys(3)),
  among_var: (t) => c.among_var(t.limit(0, 4), t.keys(4), t.keys(2)),
  same: (t) => c.same(t.keys(4), t.keys(4)),
  used_by: (t) => c.used_by(t.keys(4), t.keys(3)),
  soft_same_var: (t) => c.soft_same_var(t.limit(0, 3), t.keys(3), t.keys(3)),
  nset_of_consecutive_values: (t) => c.nset_of_consecutive_values(t.limit(1, 3), t.keys(4, 6)),
  min_size_set_of_consecutive_var: (t) =>
    c.min_size_set_of_consecutive_var(t.limit(1, 4), t.keys(4, 6)),
  in_relation: (t) => c.in_relation(t.keys(4), tuples(t, t.pick([20, 90, 400]), 4)),
  not_in_relation: (t) => c.not_in_relation(t.keys(3), tuples(t, 90, 3)),
  element_var: (t) =>
    c.element_var(
      t.variable(1, 40),
      range(t.pick([9, 40])).map(() => t.int(0, 90)),
      t.variable(0, 90),
    ),
  elem: (t) =>
    c.elem(
      [{ index: t.variable(1, 4), value: t.keys(1, 6)[0] }],
      t.keys(4).map((value, i) => ({ index: i + 1, value })),
    ),
  stage_element: (t) =>
    c.stage_element(
      [{ index: t.variable(0, 14), value: t.variable(0, 4) }],
      range(5).map((i) => ({ low: 3 * i, up: 3 * i + 2, value: t.int(0, 4) })),
    ),
  bin_packing: (t) => {
    const packed = items(t, 9, 4);
    const total = packed.reduce((sum, { weight }) => sum + weight, 0);
    return c.bin_packing(Math.ceil(total / 4) + t.int(0, 2), packed);
  },
  bin_packing_capa: (t) =>
    c.bin_packing_capa(
      range(3, 1).map((id) => ({ id, capa: t.int(5, 12) })),
      items(t, 7, 3),
    ),
  bin_packing_load: (t) =>
    c.bin_packing_load(
      range(3, 1).map((id) => ({ id, load: t.variable(3, 10) })),
      items(t, 6, 3),
    ),
  assign_and_nvalues: (t) =>
    c.assign_and_nvalues(
      range(4).map(() => ({ bin: t.variable(1, 3), value: t.variable(1, 3) })),
      t.pick(["<=", "=", ">"]),
      t.limit(1, 2),
    ),
};

/** One constraint, and a few comparisons that bring conflicts. */
export function keyModel(name, seed) {
  const tools = toolsFor(seed);
  const { model, made, pick, int } = tools;
  model.post(FAMILIES[name](tools));
  for (let left = int(0, 3); left > 0; left--) {
    const [x, y] = [pick(made), pick(made)];
    if (x !== y) model.post(x[pick(["ne", "le"])](y));
  }
  return { model, vars: [...new Set(made)] };
}
