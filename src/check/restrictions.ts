/** The restrictions of a definition, one statement each. */
import { spanOf } from "../syntax/diagnostic.js";
import { MAX_DEFINITION_SIZE } from "../syntax/limits.js";
import { conjunctsOf, match, namesIn, textOf, type Term } from "../syntax/terms.js";
import { or } from "./build.js";
import { condition } from "./conditions.js";
import type { Argument, Attribute, Condition, Reference, Restriction, Type } from "./definition.js";
import { itemIn, read } from "./paths.js";
import { bind, type Scope } from "./scope.js";
import { Selection } from "./selection.js";
import { checkSize, failTooLarge } from "./size.js";
import { requiredAttributes } from "./statements.js";
import { comparisonNamed, comparisons, isApplied, requireAttribute } from "./types.js";
import { mentionsVariable } from "./variables.js";
import { Namer } from "./namer.js";

/** An argument, or an attribute at any depth within one. */
interface Place {
  readonly argument: Reference & Argument;
  readonly steps: readonly Attribute[];
  readonly type: Type;
}

function placesWithin(place: Place): Place[] {
  const attributes = place.type.kind === "collection" ? place.type.attributes : [];
  const inner = attributes.flatMap((each) =>
    placesWithin({ ...place, steps: [...place.steps, each], type: each.type }),
  );
  return [place, ...inner];
}

/** Like the selector that leads to the place. */
function select(
  { argument, steps }: Place,
  selection: Selection,
  at: Term,
  scope: Scope,
): Reference {
  return steps.reduce<Reference>(
    (value, step) => read(itemIn(value, selection, at), step, scope),
    argument,
  );
}

/** The atom that a restriction keeps to a list of comparisons. */
function keptToComparisons(condition: Condition): Type | undefined {
  if (condition.kind === "forall") return keptToComparisons(condition.body);
  const atoms = (condition.kind === "or" ? condition.operands : [condition]).map((each) =>
    each.kind === "sameAtom" &&
    each.left.kind !== "atom" &&
    each.right.kind === "atom" &&
    comparisonNamed(each.right.text)
      ? each.left.type
      : undefined,
  );
  return atoms.every((atom) => atom === atoms[0]) ? atoms[0] : undefined;
}

export class RestrictionChecker {
  private readonly places: readonly Place[];
  private readonly placesByType = new Map<string, Place[]>();
  private written = 0;

  constructor(
    parameters: readonly Place["argument"][],
    private readonly scope: Scope,
  ) {
    this.places = parameters.flatMap((argument) =>
      placesWithin({ argument, steps: [], type: argument.type }),
    );
    for (const name of scope.types.terms.keys()) this.placesByType.set(name, []);
    for (const place of this.places) {
      for (const name of scope.types.namesOf.get(place.type) ?? [])
        this.placesByType.get(name)?.push(place);
    }
  }

  check(terms: readonly Term[]): Restriction[] {
    const { reporter } = this.scope;
    return reporter
      .attemptEach(terms.flatMap(conjunctsOf), (term) => this.checkStatement(term))
      .flat();
  }

  /** An atom that is applied must hold a comparison. `at` is where to say so, if no list does. */
  comparisonPreconditions(stated: readonly Restriction[], at: Term): Restriction[] {
    const kept = new Set(stated.map((each) => keptToComparisons(each.condition)));
    return this.places
      .filter(({ type }) => isApplied(type) && !kept.has(type))
      .map((place) => {
        const { scope, selection } = this.startStatement();
        const left = select(place, selection, at, scope);
        const choices = comparisons.map((text): Condition => ({
          kind: "sameAtom",
          left,
          right: { kind: "atom", text },
        }));
        const path = [place.argument, ...place.steps].map(({ name }) => name).join(".");
        const text = `in_list(${path}, [=, =\\=, <, =<, >, >=])`;
        return {
          condition: selection.forAll(or(choices)),
          precondition: true,
          text,
          span: spanOf(scope.reporter.source, at),
        };
      });
  }

  private startStatement(): { scope: Scope; selection: Selection } {
    const scope = { ...this.scope, namer: new Namer(this.scope.namer), skipping: new Map() };
    const selection = new Selection(scope, "quantifiers");
    return { scope: { ...scope, selection }, selection };
  }

  /** A statement about a named type is made of each place that has the type. */
  private checkStatement(term: Term): Restriction[] {
    const variables = namesIn(term).filter(({ kind }) => kind === "variable");
    let choices: (readonly [string, Place])[][] = [[]];
    for (const name of new Set(variables.map((each) => each.name))) {
      const places = this.scope.globals.has(name) ? undefined : this.placesByType.get(name);
      if (!places) continue;
      if (this.written + choices.length * places.length > MAX_DEFINITION_SIZE) failTooLarge(term);
      choices = choices.flatMap((chosen) =>
        places.map((place) => [...chosen, [name, place] as const]),
      );
    }
    return choices.flatMap((chosen) => this.checkInstance(term, chosen));
  }

  private checkInstance(term: Term, chosen: readonly (readonly [string, Place])[]): Restriction[] {
    if (++this.written > MAX_DEFINITION_SIZE) failTooLarge(term);
    const { scope: outer, selection } = this.startStatement();
    const scope = chosen.reduce(
      (inner, [name, place]) => bind(inner, name, select(place, selection, term, outer)),
      outer,
    );
    if (term.kind === "compound" && match(term, "required")) {
      // Being required is not being used.
      const wanted = requiredAttributes(term, { ...scope, used: new Set() });
      wanted.flatMap(({ attributes }) => attributes).forEach(requireAttribute);
      return [];
    }
    for (const [, place] of chosen) scope.used.add(place.argument.name);
    const checked = selection.forAll(condition(term, scope));
    this.written += checkSize(checked, term);
    const { source } = scope.reporter;
    return [
      {
        condition: checked,
        precondition: !mentionsVariable(checked),
        text: textOf(source, term),
        span: spanOf(source, term),
      },
    ];
  }
}
