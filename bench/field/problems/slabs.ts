// Steel mill slabs: pack orders into slabs of the given sizes, two colours at most in each, with the least steel.
import type { Problem } from "../problem.js";
import { choice, need, range, total } from "./common.js";

interface Data {
  sizes: number[];
  weights: number[];
  colours: number[];
}

const steelFor = (sizes: number[]): number[] =>
  range(Math.max(...sizes) + 1).map((load) => Math.min(...sizes.filter((size) => size >= load)));
const ofColour = (colours: number[]): number[][] =>
  [...new Set(colours)].map((colour) => range(colours.length).filter((i) => colours[i] === colour));

export const slabs: Problem<Data> = {
  here(m, c, { sizes, weights, colours }) {
    const n = weights.length;
    const steel = steelFor(sizes);
    const slab = range(n).map((i) => m.intVar(0, i));
    m.post(
      c.bin_packing(
        steel.length - 1,
        slab.map((bin, i) => ({ bin, weight: weights[i] })),
      ),
    );
    const losses = range(n).map((s) => {
      const inside = slab.map((x) => c.truth(x.eq(s)));
      const loss = m.intVar(0, steel.length);
      m.post(
        c.element_var(
          c.sum(inside, weights).plus(1),
          steel.map((size, load) => size - load),
          loss,
        ),
      );
      m.post(
        c.sum(ofColour(colours).map((orders) => c.max(...orders.map((i) => inside[i])))).le(2),
      );
      return loss;
    });
    return { minimize: c.sum(losses), read: slab };
  },
  peer(m, L, { sizes, weights, colours }) {
    const n = weights.length;
    const steel = steelFor(sizes);
    const slab = range(n).map((i) => choice(m, L, i + 1));
    const losses = range(n).map((s) => {
      const load = m.newIntVar(0, steel.length - 1);
      const loss = m.newIntVar(0, steel.length);
      m.add(
        load.eq(
          L.weightedSum(
            slab.slice(s).map((x) => x.is[s]),
            weights.slice(s),
          ),
        ),
      );
      m.addElement(
        load,
        steel.map((size, used) => size - used),
        loss,
      );
      const present = ofColour(colours).map((orders) => {
        const has = m.newBoolVar();
        for (const i of orders) if (i >= s) m.addImplication(slab[i].is[s], has);
        return has;
      });
      m.addLinearConstraint(L.sum(present), 0, 2);
      return loss;
    });
    return { minimize: L.sum(losses), read: slab.map((x) => x.value) };
  },
  cost({ sizes, weights, colours }, slab) {
    const steel = steelFor(sizes);
    return total(
      [...new Set(slab)].map((s) => {
        const load = total(weights.filter((_, i) => slab[i] === s));
        need(
          load < steel.length && new Set(colours.filter((_, i) => slab[i] === s)).size <= 2,
          "slabs",
        );
        return steel[load] - load;
      }),
    );
  },
};
