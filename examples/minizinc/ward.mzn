% Four weeks on a ward. Each shift has its staff, and each nurse keeps the house rule `rested`.
include "global_cardinality.mzn";

int: teams = 4;
set of int: NURSE = 1..5 * teams;
set of int: DAY = 1..28;
int: OFF = 0;
int: NIGHT = 3;

array[NURSE, DAY] of var OFF..NIGHT: shift;

constraint forall(n in NURSE)(rested(shift[n, ..]));
constraint forall(d in DAY)(global_cardinality(shift[.., d], 1..NIGHT, [teams + 1, teams, teams - 1]));

% Each nurse has a few days of leave, and at most 6 nights.
constraint forall(n in NURSE, d in DAY where (5 * n + 3 * d) mod 23 = 0 /\ d in 4..25)(shift[n, d] = OFF);
constraint forall(n in NURSE)(count(shift[n, ..], NIGHT) <= 6);

solve satisfy;

output [concat([["-", "E", "L", "N"][fix(shift[n, d]) + 1] | d in DAY]) ++ "\n" | n in NURSE];
