/** Calls to other constraints. */
import { fail } from "../syntax/diagnostic.js";
import { plural } from "../syntax/suggest.js";
import type { Compound } from "../syntax/terms.js";
import { refuseSelector } from "./aggregates.js";
import type { Call, Definition, Type } from "./definition.js";
import { checkAll, show, type Scope } from "./scope.js";
import { printSignature, type Signature } from "./signature.js";
import {
  attributeNamed,
  describeType,
  familyOf,
  isApplied,
  noteApplied,
  noteRead,
  typeOf,
} from "./types.js";
import { valueOf } from "./values.js";

/** Why a value of type `actual` cannot be passed as `wanted`, as the end of a sentence. */
function misfit(actual: Type, wanted: Type): string | undefined {
  if (familyOf(actual) !== familyOf(wanted))
    return `is ${describeType(actual)}, not ${describeType(wanted)}`;
  if (actual.kind === "collection" && wanted.kind === "collection") {
    const single = actual.attributes.length === 1 && wanted.attributes.length === 1;
    for (const { name, type } of wanted.attributes) {
      const attribute = single ? actual.attributes[0] : attributeNamed(actual, name);
      if (!attribute) return `lacks the attribute \`${name}\``;
      noteRead(attribute);
      const inner = misfit(attribute.type, type);
      if (inner) return `has an attribute \`${attribute.name}\` that ${inner}`;
    }
    return undefined;
  }
  if (actual.kind !== wanted.kind && (wanted.kind === "int" || wanted.kind === "sint")) {
    return "is a variable, not a constant";
  }
  // A call skips the callee's preconditions, so the caller takes this one over.
  return isApplied(wanted) && noteApplied(actual) !== undefined ? "is not a comparison" : undefined;
}

export function checkArity(term: Compound, callee: Signature): void {
  if (term.args.length === callee.arguments.length) return;
  fail(
    term,
    `\`${callee.name}\` takes ${plural(callee.arguments.length, "argument")}, not ${term.args.length}.`,
    `It is \`${printSignature(callee)}\`.`,
  );
}

export function call(term: Compound, callee: Definition, outer: Scope): Call {
  checkArity(term, callee);
  const scope = { ...outer, skipping: undefined };
  const values = checkAll([...term.args.entries()], scope, ([position, argument]) => {
    const { name, type } = callee.arguments[position];
    if (type.kind === "collection") refuseSelector(argument, scope, callee.name);
    const value = valueOf(argument, type, scope);
    const reason = misfit(typeOf(value), type);
    if (!reason) return value;
    return fail(
      argument,
      `${show(scope, argument)} cannot be \`${name}\` of \`${callee.name}\`: it ${reason}.`,
      `It is \`${printSignature(callee)}\`.`,
    );
  });
  return { kind: "call", callee, arguments: values };
}
