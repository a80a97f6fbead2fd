/** The steps on one item that both algorithms of the order shape are made of. */
import { allOf, anyOf, compare } from "../../analysis/build.js";
import { linearise, separate } from "../../analysis/linear.js";
import { negate, normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Condition, Expression, Reference } from "../../check/definition.js";
import { isDomainConsistent } from "../../code/comparisons.js";
import { reasonOf } from "../../code/proof.js";
import type { Scope } from "../../code/scope.js";
import { variablesToTry } from "../../code/supports.js";
import { countOf, stored } from "../../code/tables.js";
import { watchItems } from "../../code/watch-items.js";
import { and, eachValue, expr, lines, repeat, stmts } from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import type { Order } from "./recognise.js";

/** An order, and what a property says of one of its ranks. */
export interface Ranked extends Order {
  readonly rank: Expression;
  /** The property, said of the item. */
  readonly ofItem: Condition;
  /** The property, said of the default. */
  readonly ofDefault: Condition;
}

/** Whether the bounds of its variables give the expression's own bounds, and back. */
function isMonotone(expression: Expression): boolean {
  const atoms = linearise(expression)
    .terms.map(({ atom }) => atom)
    .filter(terms.isVariable);
  if (atoms.every(terms.isPlainVariable)) return true;
  const [atom] = atoms;
  if (atoms.length > 1 || atom.kind !== "binary") return false;
  const { operator, left, right } = atom;
  if (operator === "mod" || operator === "rem") return false;
  if (!terms.isVariable(right)) return isMonotone(left);
  return operator !== "div" && !terms.isVariable(left) && isMonotone(right);
}

function local(name: string): Reference {
  return { kind: "local", name, type: { kind: "int" } };
}

const [FLOOR, CAP] = ["floor'", "cap'"];

/** Each takes the code of an item's position. */
export class Steps {
  readonly count: Expr;
  private readonly monotone: boolean;

  constructor(
    private readonly scope: Scope,
    private readonly order: Ranked,
  ) {
    this.count = countOf(scope, order.item.collection);
    this.monotone = isMonotone(order.key);
  }

  eachItem(...body: Stmts[]): Stmts {
    return repeat("i", this.count, lines(body));
  }

  /** A `Status`: whether the item takes part. */
  presence(i: Expr): Expr {
    const parts = this.order.guards.map((guard) => this.at(i).status(guard));
    return parts.length > 1 ? expr`Math.min(${parts})` : (parts[0] ?? expr`HOLDS`);
  }

  keyBound(i: Expr, end: "min" | "max"): Expr {
    const { key } = this.order;
    const direct = this.at(i).bounds(key);
    if (direct.setup.length === 0) return direct[end];
    const hint = end === "min" ? "least key" : "greatest key";
    return this.at(i).helper(key, { hint, returns: "number" }, (scope) => {
      const own = scope.bounds(key);
      const byBounds = stmts`${own.setup}
        return ${own[end]};`;
      const [x, ...others] = terms.scalarVariables(key) ?? [];
      if (this.monotone || !x || others.length > 0) return byBounds;
      return stmts`const x = ${stored(scope, x)};
        if (store.size(x) > MOST_VALUES_TRIED) {
          ${byBounds}
        }
        let key = ${end === "min" ? "Infinity" : expr`-Infinity`};
        ${eachValue("v", "x", stmts`key = Math.${end}(key, ${scope.assuming(x, "v").value(key)});`)}
        return key;`;
    });
  }

  /** A boolean: makes the item take part, with its key within these limits, and meet the property. */
  takeRank(i: Expr, limits: { floor?: Expr; cap: Expr }): Expr {
    const { guards, ofItem } = this.order;
    const within = [...(limits.floor ? [this.keyIs(">=", FLOOR)] : []), this.keyIs("<=", CAP)];
    const whole = allOf([...guards, ...within, ofItem]);
    const outline = { hint: "take rank", returns: "boolean" };
    return this.at(i, limits).helper(whole, outline, (scope) => {
      const steps = [
        ...guards.map((guard) => scope.enforce(guard)),
        ...within.map((limit) =>
          (this.monotone ? scope.withinEnumeration() : scope).enforce(limit),
        ),
        scope.enforce(ofItem),
      ];
      return stmts`return ${and(...steps)};`;
    });
  }

  /** A boolean: the item takes no part, or its key is at least `floor`. */
  stayAbove(i: Expr, floor: Expr): Expr {
    const { guards } = this.order;
    const scope = this.at(i, { floor });
    const byRuns =
      this.monotone &&
      guards.every((g) => variablesToTry(scope, g, isDomainConsistent).length === 0);
    const condition = anyOf([...guards.map(negate), this.keyIs(">=", FLOOR)]);
    return (byRuns ? scope.withinEnumeration() : scope).enforce(condition);
  }

  /** A boolean: makes the default meet the property. */
  takeDefault(): Expr {
    return this.scope.enforce(this.order.ofDefault);
  }

  /** Starts a round of `union` on the variables of the property that belong to no item. */
  trackResults(): Stmts {
    const { item, ofItem, ofDefault } = this.order;
    const variables = [ofItem, ofDefault].flatMap((it) => terms.scalarVariables(it) ?? []);
    const results = terms.uniqueTerms(variables).filter((x) => !terms.mentions(x, item.name));
    return this.track(this.scope, results);
  }

  /** Starts a round of `union` on the item's own variables. */
  trackItem(i: Expr): Stmts {
    const own = this.whole().flatMap((term) => terms.scalarVariables(term) ?? []);
    return this.track(
      this.at(i),
      terms.uniqueTerms(own).filter((x) => terms.mentions(x, this.order.item.name)),
    );
  }

  /** The `Reason` at rank 0: no item that meets the property can be first, nor can the default do. */
  reasonAtFirst(): Expr {
    const { item, key, guards, ofItem, ofDefault } = this.order;
    const rival = { ...item, name: this.scope.freshName("rival") };
    const ofRival = <T>(term: T): T => terms.renameItem(term, item.name, rival.name);
    const beats = (other: Expression): Condition =>
      normalise(compare(ofRival(key), "<", other), () => true);
    const everyItem = (...ways: Condition[]): Condition => ({
      kind: "forall",
      binder: item,
      body: anyOf([...[...guards, ofItem].map(negate), ...ways]),
    });
    const sides =
      ofItem.kind === "compare" && ofItem.operator === "="
        ? separate(ofItem, item.name, "")
        : undefined;
    // Where the property equates the key with a result, a lesser key rules out every item at once.
    const asResult = sides && terms.replaceTerm(key, sides.first, sides.second);
    const atOnce = asResult && !terms.mentions(asResult, item.name) ? [beats(asResult)] : [];
    const body = allOf([...guards.map(ofRival), anyOf([...atOnce, everyItem(beats(key))])]);
    const impossible = anyOf([
      allOf([negate(ofDefault), everyItem()]),
      { kind: "exists", binder: rival, body },
    ]);
    return reasonOf(this.scope, this.scope.because(impossible));
  }

  /** Posts a propagator with this body, and `union` in scope. */
  post(reason: Expr, ...body: Stmts[]): Stmts {
    const watches = watchItems(this.scope, [this.order.item], this.whole(), "self");
    return stmts`
      const union = new Union(store);
      const reason = ${reason};
      const self = store.explained(LINEAR, reason, () => {
        ${body}
      });
      ${watches}
      return true;`;
  }

  private whole(): terms.Term[] {
    const { guards, key, ofItem, ofDefault } = this.order;
    return [...guards, key, ofItem, ofDefault];
  }

  private track(scope: Scope, variables: readonly Reference[]): Stmts {
    return stmts`
      union.reset();
      ${variables.map((x) => stmts`union.track(${stored(scope, x)});`)}`;
  }

  private keyIs(operator: "<=" | ">=", limit: string): Condition {
    return normalise(compare(this.order.key, operator, local(limit)), () => true);
  }

  private at(
    i: Expr,
    { floor = expr`-Infinity`, cap = expr`Infinity` }: { floor?: Expr; cap?: Expr } = {},
  ): Scope {
    return this.scope
      .at(this.order.item, i)
      .bind(FLOOR, { kind: "number", code: floor })
      .bind(CAP, { kind: "number", code: cap });
  }
}
