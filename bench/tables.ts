/** Posts one large collection of constants many times, and prints what all the posts cost. */
import { elementVar, inRelation, notInRelation } from "adl-compiler/catalog";
import { Model, type Constraint } from "adl-compiler/runtime";
import { range } from "./builder.js";
import { Random } from "./random.js";

const [ROWS, COLUMNS, POSTS] = [20_000, 5, 256];

const random = new Random(1);
const rows = range(ROWS).map(() => range(COLUMNS).map(() => random.int(0, 29)));
const values = range(ROWS).map(() => random.int(0, 999));

const cases: Record<string, (model: Model) => Constraint> = {
  in_relation: (model) => inRelation(model.intVars(COLUMNS, 0, 29), rows),
  not_in_relation: (model) => notInRelation(model.intVars(COLUMNS, 0, 29), rows),
  element_var: (model) => elementVar(model.intVar(1, ROWS), values, model.intVar(0, 999)),
};

for (const [name, make] of Object.entries(cases)) {
  const model = new Model();
  const start = performance.now();
  for (let post = 0; post < POSTS; post++) model.post(make(model));
  model.propagate();
  console.log(
    `${name}: ${POSTS} posts of ${ROWS} rows in ${Math.round(performance.now() - start)} ms`,
  );
}
