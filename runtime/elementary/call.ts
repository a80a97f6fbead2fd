/** Calls from one definition to another. */
import { countOf } from "../checks/count.js";
import type { Check, Field, Implementation, Table } from "../contract.js";
import { COSTLY, FAILS, ON_DOMAIN } from "../kernel/constants.js";
import type { Cell, Propagator, Status, Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { SetDomain } from "./set-domain.js";

type Columns = Record<string, ArrayLike<unknown>>;

function watchValue(store: Store, p: Propagator, { type }: Field, value: unknown): void {
  if (type === "dvar") store.watch(p, value as Var, ON_DOMAIN);
  else if (type === "svar") (value as SetDomain).watch(p);
  else if (typeof type !== "string") {
    const { size, columns } = value as Table<Columns>;
    for (const field of type) {
      for (let i = 0; i < size; i++) watchValue(store, p, field, columns[field.name][i]);
    }
  }
}

/** Posts the callee's own rules or, since those rely on its preconditions, else its general shape. */
export function postCall<Arguments>(
  store: Store,
  callee: Implementation<Arguments>,
  args: Arguments,
  full: boolean,
): boolean {
  if (callee.violation(store, args) === undefined)
    return store.unexplained(() => callee.post(store, args, full));
  const check = callee.check(store, args);
  const p = store.propagator(COSTLY, () => check.enforce());
  for (const field of callee.parameters) {
    watchValue(store, p, field, (args as Record<string, unknown>)[field.name]);
  }
  return true;
}

/** Asks a status of something that is built for the question and forgotten after it. */
export function probe(store: Store, status: () => Status): Status {
  const outer = store.beginTrial();
  try {
    return status();
  } finally {
    store.endTrial(outer);
  }
}

class Call<Arguments> implements Check {
  private readonly check: Check;
  private readonly posted: Cell;
  private readonly negated: Cell;
  private readonly args: Arguments;
  /** The positions of the propagators that tie computed arguments to the caller's variables. */
  private readonly firstTie: number;
  private readonly endOfTies: number;

  constructor(
    private readonly site: CallSite<Arguments>,
    makeArguments: () => Arguments,
    readonly position: number,
  ) {
    this.firstTie = site.store.propagatorCount();
    this.args = makeArguments();
    this.endOfTies = site.store.propagatorCount();
    this.check = site.callee.check(site.store, this.args);
    this.posted = site.store.allocate(1);
    this.negated = site.store.allocate(1);
  }

  status(): Status {
    return this.updateArguments() ? this.check.status() : FAILS;
  }

  enforce(): boolean {
    const { store, callee, full } = this.site;
    // A propagator that is posted in a trial never runs.
    if (store.inTrial) return this.status() !== FAILS;
    if (store.get(this.posted) === 1) return true;
    store.set(this.posted, 1);
    return postCall(store, callee, this.args, full);
  }

  refute(): boolean {
    const { store, callee, full } = this.site;
    const { negation } = callee;
    if (negation && !countOf(this.check) && !store.inTrial && store.get(this.negated) === 0) {
      store.set(this.negated, 1);
      const applies = callee.violation(store, this.args) === undefined;
      if (applies && !store.unexplained(() => negation(store, this.args, full))) return false;
    }
    return this.updateArguments() && this.check.refute();
  }

  /** The caller may have just changed a variable, and may not be woken for it again. */
  private updateArguments(): boolean {
    for (let tie = this.firstTie; tie < this.endOfTies; tie++) {
      if (!this.site.store.runAt(tie)) return false;
    }
    return true;
  }
}

/** The calls made at one place of a definition, each kept until backtracking past its making. */
export class CallSite<Arguments> {
  private readonly byKey = new Map<number, Call<Arguments>>();
  private readonly made: Call<Arguments>[] = [];
  private readonly count: Cell;

  constructor(
    readonly store: Store,
    readonly callee: Implementation<Arguments>,
    readonly full: boolean,
  ) {
    this.count = store.allocate(1);
  }

  find(key: number): Check | undefined {
    const call = this.byKey.get(key);
    const alive =
      call && call.position < this.store.get(this.count) && this.made[call.position] === call;
    return alive ? call : undefined;
  }

  add(key: number, makeArguments: () => Arguments): Check {
    const call = new Call(this, makeArguments, this.store.add(this.count, 1) - 1);
    this.made[call.position] = call;
    this.byKey.set(key, call);
    return call;
  }
}
