// Four weeks for twenty nurses, with as few quick returns and refused wishes as the rules allow.
import { among, globalCardinalityLowUp, stretchPath } from "adl-compiler/catalog";
import { Model, describeProgress, sum, truth } from "adl-compiler/runtime";
import { quickReturns } from "./generated/index.js";

const [OFF, EARLY, LATE, NIGHT] = [0, 1, 2, 3];
const [NURSES, DAYS] = [20, 28];
const seconds = Number(process.argv[2] ?? 10);

const model = new Model();
const months = Array.from({ length: NURSES }, () => model.intVars(DAYS, OFF, NIGHT));

for (let day = 0; day < DAYS; day++) {
  const isWeekend = day % 7 >= 5;
  const cover = [
    { val: EARLY, omin: isWeekend ? 4 : 6, omax: 7 },
    { val: LATE, omin: isWeekend ? 4 : 5, omax: 6 },
    { val: NIGHT, omin: 3, omax: 3 },
  ];
  model.post(
    globalCardinalityLowUp(
      months.map((month) => month[day]),
      cover,
    ),
  );
}

const returns = model.intVars(NURSES, 0, DAYS);
months.forEach((month, nurse) => {
  model.post(among(model.intVar(8, 10), month, [OFF]));
  model.post(among(model.intVar(0, 6), month, [NIGHT]));
  model.post(stretchPath(month, [{ val: NIGHT, lmin: 2, lmax: 3 }]));
  model.post(
    stretchPath(
      month.map((shift) => truth(shift.ne(OFF))),
      [{ val: 1, lmin: 2, lmax: 5 }],
    ),
  );
  model.post(quickReturns(returns[nurse], month));
});

// Each nurse has asked for five days off.
const refused = sum(
  months.flatMap((month, nurse) =>
    [1, 2, 3, 5, 8].map((step) => truth(month[(step * (nurse + 3) + step ** 2) % DAYS].ne(OFF))),
  ),
);

const { solution, bound } = model.minimize(sum(returns).times(3).plus(refused), {
  timeLimit: 1000 * seconds,
  onProgress: (progress) =>
    process.stderr.isTTY && process.stderr.write(`${describeProgress(progress)}\x1b[K\r`),
});
if (process.stderr.isTTY) process.stderr.write("\x1b[K");
if (!solution) throw new Error(`No roster was found in ${seconds} s.`);

months.forEach((month, nurse) => {
  const shifts = solution
    .values(month)
    .map((shift) => "-ELN"[shift])
    .join("");
  console.log(String(nurse + 1).padEnd(3) + shifts.match(/.{7}/g)?.join(" "));
});
console.log(
  `${solution.value(sum(returns))} quick returns at 3 each, and ${solution.value(refused)} refused wishes. No roster costs less than ${bound}.`,
);
