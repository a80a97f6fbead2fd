import { IntVar } from "../../../runtime/index.js";
import { DIFFERS } from "../../../runtime/kernel/facts.js";
import type { Learner } from "../../../runtime/search/learner.js";
import { printDomain } from "../../../src/query/domains.js";
import type { Cell, Pruning, Row, Strike } from "../protocol.js";
import { explainRemovals } from "./reasons.js";
import type { Built } from "./session.js";

/** A wider domain is shown as text. */
const MOST_CELLS = 40;

/** A variable's value says all that its other facts do. */
function strongest(premises: ReadonlyMap<string, IntVar>): string[] {
  const isValue = (text: string, x: IntVar): boolean => text.startsWith(`${x} = `);
  const fixed = new Set([...premises].filter(([text, x]) => isValue(text, x)).map(([, x]) => x));
  return [...premises]
    .filter(([text, x]) => !fixed.has(x) || isValue(text, x))
    .map(([text]) => text);
}

/** The domains once the constraints are posted and the values struck out, with a reason for each gap. */
export function prune(
  { model, variables, constraints }: Built,
  strikes: readonly Strike[],
): Pruning {
  const shown = [...variables.values()].filter(({ name }) => name !== "_");
  const integers = [...variables.values()].filter((x) => x instanceof IntVar);
  const cells = new Map<IntVar, Map<number, Cell>>();
  for (const x of integers.filter((it) => it.size() <= MOST_CELLS))
    cells.set(x, new Map(x.values().map((value) => [value, { value, state: "open" }])));
  const newlyGone = (): [IntVar, number][] =>
    [...cells].flatMap(([x, own]) =>
      [...own.values()]
        .filter(({ value, state }) => state === "open" && !x.has(value))
        .map(({ value }): [IntVar, number] => [x, value]),
    );
  const markPruned = (
    [x, value]: [IntVar, number],
    by: unknown,
    because: string,
    blames?: string[],
  ): void =>
    void cells.get(x)!.set(value, {
      value,
      state: "pruned",
      reason: `${x} ≠ ${value}, by ${by ?? "the constraints"}, ${because}.`,
      blames,
    });

  /** Where each constraint ends in the store. */
  const ends = constraints.map((constraint) => {
    model.post(constraint);
    for (const gone of newlyGone()) markPruned(gone, constraint, "whatever is struck out");
    return integers[0]?.owner.space.store.top ?? 0;
  });
  let failed = !model.propagate();
  let texts = shown.map((x) => (failed ? "" : printDomain(x)));
  const strike = (learner: Learner): void => {
    const { store } = learner;
    const struck = strikes.flatMap(([name, value]) =>
      integers
        .filter((x) => x.name === name && cells.get(x)?.has(value))
        .map((x) => [x, value] as const),
    );
    for (const [x, value] of struck) cells.get(x)!.set(value, { value, state: "struck" });
    failed = !store.propagate();
    for (const [x, value] of struck) {
      if (failed) return;
      failed = x.isFixed() && x.has(value);
      learner.decide(x.offset, DIFFERS, value);
      failed ||= !store.propagate();
    }
    if (failed) return;
    texts = shown.map(printDomain);
    const removals = newlyGone();
    explainRemovals(learner, new Map(integers.map((x) => [x.offset, x])), removals).forEach(
      (explanation, i) => {
        const { group = 0, premises = new Map<string, IntVar>() } = explanation ?? {};
        const by = group === 0 ? undefined : constraints[ends.findIndex((end) => group < end)];
        const because =
          premises.size > 0
            ? `because ${strongest(premises).join(", ")}`
            : "whatever is struck out";
        markPruned(removals[i], by, because, [...premises.values()].map(String));
      },
    );
  };
  const inspect = (learner: Learner): void => {
    strike(learner);
    learner.backtrack(0);
  };
  if (!failed && strikes.length > 0) model.solve({ learning: true, inspect, nodeLimit: 1 });

  const rows = shown.map((x, i): Row => {
    const own = x instanceof IntVar && cells.has(x) ? [...cells.get(x)!.values()] : undefined;
    if (!own) return { name: x.name, cells: [], text: texts[i].slice(x.name.length) };
    const isFixed = !failed && own.filter(({ state }) => state === "open").length === 1;
    return {
      name: x.name,
      cells: own.map((cell) =>
        isFixed && cell.state === "open" ? { ...cell, state: "fixed" } : cell,
      ),
    };
  });
  return { rows, failed };
}
