import { COSTLY, ON_DOMAIN } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { Digraph } from "./digraph.js";
import { Premises } from "./premises.js";
import type { Successors } from "./successors.js";

/** Where nodes pair up, a component of odd size needs a loop, and one of even size cannot have just one. */
export function postParity(store: Store, successors: Successors): void {
  const { vars, base } = successors;
  const graph = new Digraph(store, successors);
  const marks = new Int32Array(vars.length);
  const premises = new Premises(store, successors);
  const reason = store.reason((why) => {
    premises.enclosure(why, why.value - base);
    premises.noRoots(why, why.value - base);
  });
  const self = store.propagator(
    COSTLY,
    () => {
      if (!graph.load()) return true;
      marks.fill(-1);
      for (let root = 0; root < vars.length; root++) {
        if (marks[root] >= 0) continue;
        const size = graph.outgoing.spread(root, marks, 0);
        let loops = 0;
        let looping = root;
        for (let i = 0; i < size; i++) {
          const v = graph.outgoing.reached[i];
          if (!store.has(vars[v], base + v)) continue;
          loops++;
          looping = v;
        }
        if (loops > 1) continue;
        const x = vars[looping];
        if (!(size % 2 === 1 ? store.fix(x, base + looping) : store.remove(x, base + looping)))
          return false;
      }
      return true;
    },
    false,
    reason,
  );
  store.watchAll(self, vars, ON_DOMAIN);
}
