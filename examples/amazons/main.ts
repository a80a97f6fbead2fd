// The queens puzzle for amazons, which also move as knights. No board from 2 to 9 has an answer.
import { Model } from "adl-compiler/runtime";
import { amazons } from "./generated/index.js";

const size = 10;
const model = new Model();
const columns = model.intVars(size, 1, size);
model.post(amazons(columns));

const boards = [...model.solutions({ order: "input" })].map((it) => it.values(columns));
console.log(
  `${size} amazons fit on a ${size} × ${size} board in ${boards.length} ways. The first:\n`,
);
for (const column of boards[0]) {
  console.log(columns.map((_, i) => (i + 1 === column ? "A" : ".")).join(" "));
}
