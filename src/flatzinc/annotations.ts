/** The annotations of the solve item, as options of a search. */
import type { IntVar, SearchPhase } from "../../runtime/index.js";
import { Arguments } from "./build/arguments.js";
import type { Integer } from "./build/literals.js";
import type { Variables } from "./build/variables.js";
import { Call, FlatZincError, type Value } from "./problem.js";

const ORDERS = new Map<string, SearchPhase["order"]>([
  ["input_order", "input"],
  ["first_fail", "first-fail"],
  ["anti_first_fail", "anti-first-fail"],
  ["smallest", "smallest"],
  ["largest", "largest"],
  ["occurrence", "occurrence"],
  ["most_constrained", "most-constrained"],
  ["max_regret", "max-regret"],
  ["dom_w_deg", "dom/wdeg"],
  ["impact", "dom/wdeg"],
]);

const VALUE_ORDERS = new Map<string, SearchPhase["valueOrder"]>([
  ["indomain", "min"],
  ["indomain_min", "min"],
  ["indomain_max", "max"],
  ["indomain_middle", "middle"],
  ["indomain_median", "median"],
  ["indomain_random", "random"],
  ["indomain_split", "split"],
  ["indomain_reverse_split", "reverse-split"],
  ["indomain_split_random", "split-random"],
  ["indomain_interval", "interval"],
  ["outdomain_min", "not-min"],
  ["outdomain_max", "not-max"],
  ["outdomain_median", "not-median"],
  ["outdomain_random", "not-random"],
]);

/** Annotations that ask for restarts. The solver keeps to its own schedule and neighbourhoods. */
const RESTARTING = /^(restart_(luby|geometric|linear|constant)|relax_and_reconstruct)$/;

export class Annotations {
  readonly phases: SearchPhase[] = [];
  readonly hint: [IntVar, number][] = [];
  restarts = false;

  constructor(
    annotations: readonly Call[],
    private readonly variables: Variables,
    private readonly warn: (warning: FlatZincError) => void,
  ) {
    for (const annotation of annotations) this.read(annotation);
  }

  private read(call: Call): void {
    const args = new Arguments(call, this.variables);
    const annotation = (value = args.next()): Call =>
      value instanceof Call ? value : args.expected("an annotation", value);
    switch (call.name) {
      case "seq_search":
      case "warm_start_array":
        for (const inner of args.array(annotation)) this.read(inner);
        return;
      case "int_search":
      case "bool_search": {
        const vars = args.array(args.integer).flatMap(variableOf);
        const order = this.choose(ORDERS, annotation());
        this.phases.push({ vars, order, valueOrder: this.choose(VALUE_ORDERS, annotation()) });
        return;
      }
      case "set_search":
        return this.searchSets(args, annotation);
      case "warm_start":
        return this.warmStart(args);
      default:
        if (RESTARTING.test(call.name)) this.restarts = true;
        else if (call.name !== "restart_none") this.ignore(call);
    }
  }

  /** One set after another, an element at a time: `indomain` puts it in, `outdomain` leaves it out. */
  private searchSets(args: Arguments, annotation: () => Call): void {
    const sets = args.array(args.set);
    const [order, { name }] = [annotation(), annotation()];
    if (order.name !== "input_order") this.ignore(order);
    const vars = sets.flatMap(({ variable }) => {
      const members = variable?.members ?? [];
      return name.endsWith("_max") ? members.toReversed() : members;
    });
    this.phases.push({ vars, valueOrder: name.startsWith("out") ? "min" : "max" });
  }

  private warmStart(args: Arguments): void {
    const targets = args.array((target): Value => target);
    args
      .array((value) => value)
      .slice(0, targets.length)
      .forEach((value, i) => {
        if (typeof value === "object") {
          const { variable, possible } = args.set(targets[i]);
          const wanted = args.set(value).possible;
          const elements = variable ? possible.values() : [];
          variable?.members.forEach((x, at) =>
            this.hint.push([x, Number(wanted.has(elements[at]))]),
          );
          return;
        }
        const [x, wanted] = [args.integer(targets[i]), Number(args.term(value))];
        if (typeof x !== "number" && x.domain.has(wanted)) this.hint.push([x.variable, wanted]);
      });
  }

  private choose<Choice>(choices: ReadonlyMap<string, Choice>, call: Call): Choice | undefined {
    if (!choices.has(call.name)) this.ignore(call);
    return choices.get(call.name);
  }

  private ignore({ name, at }: Call): void {
    this.warn(new FlatZincError(`the annotation ${name} is ignored`, at));
  }
}

function variableOf(x: Integer | number): IntVar[] {
  return typeof x === "number" ? [] : [x.variable];
}
