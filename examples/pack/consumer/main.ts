// Seats three groups at two tables, with constraints from a pack, the catalog and this project.
import { globalCardinality } from "adl-compiler/catalog";
import { Model } from "adl-compiler/runtime";
import { mingled } from "seating-rules";
import { banquet } from "./generated/index.js";

const model = new Model();
const tables = [4, 5].map((seats) => model.intVars(seats, 1, 3));
const guests = [4, 3, 2].map((size, i) => ({ val: i + 1, noccurrence: size }));
model.post(globalCardinality(tables.flat(), guests));
model.post(
  banquet(
    tables.map((seats) => ({ seats })),
    3,
  ),
);

const { solution } = model.solve({ order: "input" });
if (!solution) throw new Error("The guests cannot be seated.");
for (const groups of tables.map((seats) => solution.values(seats))) {
  console.log(`${groups.join(" ")}: ${mingled.holds(groups) ? "mingled" : "not mingled"}`);
}
