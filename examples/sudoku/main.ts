import { alldifferent } from "adl-compiler/catalog";
import { Model } from "adl-compiler/runtime";

const puzzle = [
  "2...6.1..",
  "37.....2.",
  "..95..6.3",
  ".9.7.....",
  ".1..9..4.",
  ".....4.6.",
  "7.3..18..",
  ".4.....37",
  "..5.7...6",
];

const model = new Model();
const cells = puzzle.map((row) =>
  [...row].map((clue) => (clue === "." ? model.intVar(1, 9) : Number(clue))),
);
for (let i = 0; i < 9; i++) {
  const [top, left] = [i - (i % 3), 3 * (i % 3)];
  model.post(alldifferent(cells[i]));
  model.post(alldifferent(cells.map((row) => row[i])));
  model.post(alldifferent(cells.slice(top, top + 3).flatMap((row) => row.slice(left, left + 3))));
}

for (const solution of model.solutions()) {
  console.log(cells.map((row) => solution.values(row).join(" ")).join("\n"));
}
