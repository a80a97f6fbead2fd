import type { Definition } from "../check/definition.js";
import { printSignature } from "../check/index.js";
import { exportName } from "../check/names.js";
import { spellGoal } from "../verify/goal.js";

/** A doc comment is plain text, whatever it looks like to Markdown. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~]|^\s*[#=+-]/gm, (it) => `${it.slice(0, -1)}\\${it.at(-1)}`);
}

/** Indented, since no text can close such a block early. */
function codeBlock(lines: readonly string[]): string {
  return lines.join("\n").replace(/^/gm, "    ");
}

function describe(definition: Definition): string[] {
  const { name, doc, examples } = definition;
  const goals = examples.map(
    (it) => `${it.holds ? "holds" : "fails"}: ${spellGoal(definition, it.arguments)}`,
  );
  return [
    `### \`${exportName(name)}\``,
    ...(doc ? [escapeMarkdown(doc)] : []),
    codeBlock([printSignature(definition), ...goals]),
  ];
}

export function printReadme(
  name: string,
  definitions: readonly Definition[],
  standalone: boolean,
): string {
  const [first] = definitions;
  const constraint = exportName(first.name);
  const imports = standalone
    ? [`import { Model, ${constraint} } from "${name}";`]
    : ['import { Model } from "adl-compiler/runtime";', `import { ${constraint} } from "${name}";`];
  const call = `${constraint}(${first.arguments.map((it) => it.name).join(", ")})`;
  const paragraphs = [
    `# ${escapeMarkdown(name)}`,
    standalone
      ? "Global constraints, compiled by adlc. This package includes the solver that runs them."
      : "Global constraints for the solver of adl-compiler, compiled by adlc.",
    codeBlock([`npm install ${name}${standalone ? "" : " adl-compiler"}`]),
    "Make a model, and post a constraint on its variables:",
    codeBlock([...imports, "", "const model = new Model();", `model.post(${call});`]),
    "A collection is an array of objects, or of bare values if it has one attribute. Each " +
      "constraint has a method `holds`, which checks known values. The definitions are in `adl/`, " +
      "and those of a project that depends on this package may call them.",
    "## Constraints",
    ...definitions.flatMap(describe),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}
