// Each row and column shows blocks of the given lengths, in order.
import type { Problem } from "../problem.js";
import { column, need, range, rowsOf, runsOf, table } from "./common.js";

interface Data {
  rows: number[][];
  columns: number[][];
}

/** Moves as [state, cell, next state]. State k has read k cells of the pattern: blocks, each followed by a blank. */
function automaton(blocks: number[]): { moves: number[][]; last: number; finals: number[] } {
  const pattern = blocks.flatMap((length) => [...Array(length).fill(1), 0]);
  const last = pattern.length;
  const moves = [
    ...pattern.map((cell, k) => [k, cell, k + 1]),
    ...range(last + 1)
      .filter((k) => !pattern[k - 1])
      .map((k) => [k, 0, k]),
  ];
  return { moves, last, finals: last ? [last - 1, last] : [0] };
}
const linesOf = <T>({ rows, columns }: Data, cells: T[]): (readonly [number[], T[]])[] => {
  const grid = rowsOf(cells, columns.length);
  return [
    ...rows.map((blocks, i) => [blocks, grid[i]] as const),
    ...columns.map((blocks, j) => [blocks, column(grid, j)] as const),
  ];
};

export const nonogram: Problem<Data> = {
  here(m, c, data) {
    const cells = m.intVars(data.rows.length * data.columns.length, 0, 1);
    for (const [blocks, line] of linesOf(data, cells)) {
      const { moves, last, finals } = automaton(blocks);
      const states = [0, ...m.intVars(line.length - 1, 0, last), m.intVar(finals)];
      line.forEach((cell, i) =>
        m.post(c.in_relation([states[i], cell, states[i + 1]], table(moves))),
      );
    }
    return { read: cells };
  },
  peer(m, _L, data) {
    const cells = range(data.rows.length * data.columns.length).map(() => m.newBoolVar());
    for (const [blocks, line] of linesOf(data, cells))
      m.addAutomaton(line, 0, automaton(blocks).finals, automaton(blocks).moves);
    return { read: cells };
  },
  cost(data, cells) {
    for (const [blocks, line] of linesOf(data, cells))
      need(
        `${runsOf(line)
          .filter((run) => run.value)
          .map((run) => run.length)}` === `${blocks}`,
        "blocks",
      );
    return 0;
  },
};
