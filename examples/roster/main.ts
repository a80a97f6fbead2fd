// A week for five nurses, with as few quick returns as the other rules allow.
import { globalCardinalityLowUp, stretchPath } from "adl-compiler/catalog";
import { Model, sum } from "adl-compiler/runtime";
import { quickReturns } from "./generated/index.js";

const [OFF, EARLY, LATE, NIGHT] = [0, 1, 2, 3];
const SHIFTS = ["-", "early", "late", "night"];
const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const NURSES = ["A", "B", "C", "D", "E"];

const model = new Model();
const weeks = NURSES.map((nurse) => model.intVars(DAYS.length, OFF, NIGHT, nurse));

const cover = [
  { val: EARLY, omin: 1, omax: 2 },
  { val: LATE, omin: 1, omax: 1 },
  { val: NIGHT, omin: 1, omax: 1 },
];
DAYS.forEach((_, day) =>
  model.post(
    globalCardinalityLowUp(
      weeks.map((week) => week[day]),
      cover,
    ),
  ),
);

const returns = model.intVars(NURSES.length, 0, 2, "returns");
weeks.forEach((week, nurse) => {
  model.post(
    globalCardinalityLowUp(week, [
      { val: OFF, omin: 2, omax: 2 },
      { val: NIGHT, omin: 0, omax: 3 },
    ]),
  );
  model.post(
    stretchPath(week, [
      { val: NIGHT, lmin: 2, lmax: 3 },
      { val: OFF, lmin: 2, lmax: 2 },
    ]),
  );
  model.post(quickReturns(returns[nurse], week));
});

const { solution } = model.minimize(sum(returns));
if (!solution) throw new Error("No roster meets the rules.");
const printRow = (name: string, cells: string[]): void =>
  console.log(
    [name, ...cells]
      .map((cell) => cell.padEnd(6))
      .join("")
      .trimEnd(),
  );
printRow("", DAYS);
weeks.forEach((week, nurse) =>
  printRow(
    NURSES[nurse],
    solution.values(week).map((shift) => SHIFTS[shift]),
  ),
);
console.log(`Quick returns: ${solution.values(returns).reduce((a, b) => a + b)}`);
