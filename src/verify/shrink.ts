/** The instances that are one step simpler than a given one, boldest step first. */
import { ascending } from "./dice.js";
import { compact, ground, isItems, isSlot, mapSlots, variablesOf } from "./instance.js";
import type { Instance, Template } from "./instance.js";

/** Some of them may break a precondition. */
export function* simplerInstances(instance: Instance): Generator<Instance> {
  const { arguments: templates, domains } = instance;
  const withArguments = (changed: readonly Template[]): Instance =>
    compact({ ...instance, arguments: changed });

  // Collections of one size often have to stay so.
  if (templates.some((it) => isItems(it) && it.length > 0)) {
    yield withArguments(templates.map((it) => (isItems(it) ? it.slice(0, -1) : it)));
  }
  for (const [i, template] of templates.entries()) {
    for (const simpler of simplerTemplates(template))
      yield withArguments(templates.with(i, simpler));
  }
  for (const [variable, values] of domains.entries()) {
    const fewer = values.length > 1 ? values.map((_, i) => values.toSpliced(i, 1)) : [];
    for (const domain of fewer)
      yield { ...instance, domains: domains.with(variable, ascending(domain)) };
  }
  if (domains.some((values) => values.length === 1)) {
    const least = domains.map(([value]) => value);
    const constants = withArguments(
      templates.map((template) =>
        mapSlots(template, (slot) =>
          variablesOf(slot).every((it) => domains[it].length === 1)
            ? ground([slot], least)[0]
            : slot,
        ),
      ),
    );
    if (constants.domains.length < domains.length) yield constants;
  }
}

function* simplerTemplates(template: Template): Generator<Template> {
  if (isSlot(template) || typeof template === "string") return;
  if (typeof template === "number") {
    if (Math.abs(template) > 2) yield Math.trunc(template / 2);
    if (template !== 0) yield template - Math.sign(template);
    return;
  }
  for (const i of template.keys()) yield template.toSpliced(i, 1);
  if (!isItems(template)) return;
  for (const [i, item] of template.entries()) {
    for (const [name, value] of Object.entries(item)) {
      for (const simpler of simplerTemplates(value))
        yield template.with(i, { ...item, [name]: simpler });
    }
  }
}
