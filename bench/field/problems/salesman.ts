// The shortest round trip through points of the plane, with distances rounded as TSPLIB does.
import type { PeerTerm } from "../peer.js";
import type { Problem } from "../problem.js";
import { need, range } from "./common.js";

type Arc = readonly [from: number, to: number, taken: PeerTerm];

interface Data {
  points: number[][];
}

const distances = (points: number[][]): number[][] =>
  points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))));

export const salesman: Problem<Data> = {
  here(m, c, { points }) {
    const next = m.intVars(points.length, 1, points.length);
    m.post(c.circuit(next.map((succ, i) => ({ index: i + 1, succ }))));
    const legs = distances(points).map((row, i) => {
      const leg = m.intVar(0, Math.max(...row));
      m.post(c.element_var(next[i], row, leg));
      return leg;
    });
    return { minimize: c.sum(legs), read: next };
  },
  peer(m, L, { points }) {
    const n = points.length;
    const far = distances(points);
    const arcs = range(n).map((i) =>
      range(n)
        .filter((j) => j !== i)
        .map((j) => [i, j, m.newBoolVar()] as const),
    );
    m.addCircuit(arcs.flat());
    const weigh = (some: Arc[], weight: (arc: Arc) => number): PeerTerm =>
      L.weightedSum(
        some.map((arc) => arc[2]),
        some.map(weight),
      );
    return {
      minimize: weigh(arcs.flat(), ([i, j]) => far[i][j]),
      read: arcs.map((out) => weigh(out, ([, j]) => j + 1)),
    };
  },
  cost({ points }, next) {
    const far = distances(points);
    const seen = new Set();
    let length = 0;
    for (let i = 0; !seen.has(i); i = next[i] - 1) {
      seen.add(i);
      length += far[i][next[i] - 1];
    }
    need(seen.size === points.length && new Set(next).size === points.length, "the tour");
    return length;
  },
};
