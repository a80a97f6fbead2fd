import type { Sketch } from "../protocol.js";

const names = (stem: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `${stem}${i + 1}`);
const list = (items: readonly (string | number)[]): string => `[${items.join(", ")}]`;

const QUEENS = String.raw`%% Queens on successive rows, none of which attacks another.
constraint(queens(Rows), [
    arguments([ Rows-collection(column-dvar) ]),
    restrictions([ required(Rows.column) ]),
    graph([Rows], clique(<),
          {A;B} => A.column #\= B.column
              #/\ abs(A.column - B.column) #\= B.key - A.key,
          narc = all)
]).
`;

const REST = String.raw`%% Every block of working days (1) is from Min to Max days long.
constraint(blocks(Min, Max, Days), [
    arguments([ Min-int, Max-int, Days-collection(works-dvar) ]),
    restrictions([ required(Days.works) ]),
    graph([Days], [path, loop],
          {A;B} => A.works #= 1 #/\ B.works #= 1,
          [ for_all(cc, nvertex >= Min), max_ncc =< Max ])
]).
`;

const COLOURS = String.raw`%% The items use N different colours: equal ones stay joined.
constraint(colours(N, Items), [
    arguments([ N-dvar, Items-collection(colour-dvar) ]),
    restrictions([ required(Items.colour) ]),
    graph([Items], clique, {A;B} => A.colour #= B.colour, nscc = N)
]).
`;

const ROSTER = String.raw`%% 0 is a day off, then come the early, the late and the night shift.
%% No shift starts earlier than the day before, at most five days are
%% worked in a row, and no day stands alone.
constraint(month(Days), [
    arguments([ Days-collection(shift-dvar) ]),
    restrictions([ required(Days.shift) ]),
    graph([Days], path, {A;B} => B.shift #= 0 #\/ B.shift #>= A.shift, narc = all),
    graph([Days], [path, loop], {A;B} => A.shift #\= 0 #/\ B.shift #\= 0,
          [ max_ncc =< 5, for_all(cc, nvertex >= 2) ])
]).

%% Cost is the number of days on which a nurse does not get the wished shift.
constraint(wishes(Cost, Days, Wishes), [
    arguments([ Cost-dvar, Days-collection(shift-dvar), Wishes-collection(shift-int) ]),
    restrictions([ required(Days.shift), required(Wishes.shift) ]),
    graph([Days, Wishes], product(=), {D;W} => D.shift #\= W.shift, narc = Cost)
]).
`;

function rosterQuery(nurses: readonly string[], days: number): string {
  const rows = nurses.map((nurse) => names(nurse, days));
  const costs = names("Refused", nurses.length);
  const wishesOf = (nurse: number): number[] =>
    rows[nurse].map((_, day) => (((nurse + 3) * (day + 5) ** 2 + day * nurse ** 2) % 23) % 4);
  const cover = "{val-1,omin-3,omax-4 ; val-2,omin-3,omax-3 ; val-3,omin-2,omax-2}";
  return [
    ...rows.map((row) => `${list(row)} in 0..3`),
    `${list(costs)} in 0..${days}, Cost in 0..${days * nurses.length}`,
    ...rows.map(
      (row, i) => `month(${list(row)}), wishes(${costs[i]}, ${list(row)}, ${list(wishesOf(i))})`,
    ),
    ...rows[0].map(
      (_, day) => `global_cardinality_low_up(${list(rows.map((row) => row[day]))}, ${cover})`,
    ),
    `sum_ctr(${list(costs)}, =, Cost)`,
  ].join(",\n");
}

function over(
  variables: readonly string[],
  domain: string,
  goal: (variables: string) => string,
): string {
  return `${list(variables)} in ${domain},\n${goal(list(variables))}`;
}

export const EXAMPLES: ReadonlyMap<string, Sketch> = new Map([
  [
    "Queens",
    {
      source: QUEENS,
      query: over(names("Q", 6), "1..6", (rows) => `queens(${rows})`),
      objective: "",
    },
  ],
  [
    "Blocks of work",
    {
      source: REST,
      query: over(names("Day", 8), "0..1", (days) => `blocks(3, 4, ${days})`),
      objective: "",
    },
  ],
  [
    "Few colours",
    {
      source: COLOURS,
      query: `N in 1..2, ${over(names("C", 4), "1..4", (items) => `colours(N, ${items})`)}`,
      objective: "",
    },
  ],
  [
    "A roster to optimise",
    { source: ROSTER, query: rosterQuery([..."ABCDEFGHIJKL"], 21), objective: "Cost" },
  ],
]);
