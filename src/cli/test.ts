/** The relation checker. Its verdicts go to standard output, and the reasons to standard error. */
import { readGoal } from "../check/query.js";
import { examine } from "../reference/index.js";
import { openProgram, printDiagnostics, refuse, requireSoundFiles } from "./diagnostics.js";
import { givensOf, propertyFindings, restrictionFindings } from "./findings.js";
import { FAILURE, paintVerdict, print, printError, SUCCESS } from "./terminal.js";

function conclude(holds: boolean): number {
  print(paintVerdict(holds, `Relation is ${holds ? "" : "not "}sustained.`));
  return holds ? SUCCESS : FAILURE;
}

function passes(stage: string, success: string, findings: readonly string[]): boolean {
  print(`${stage} ${findings.length > 0 ? "failed" : success}.`);
  for (const finding of findings) printError(`  ${finding}`);
  return findings.length === 0;
}

export function test(text: string, files: readonly string[]): number {
  const program = openProgram(files);
  const goal = readGoal({ name: "goal", text }, program);
  if (!goal.definition) refuse(program, goal.diagnostics);
  requireSoundFiles(program, [goal.definition]);
  if (!goal.arguments) {
    print("Type checking failed.");
    printDiagnostics(goal.diagnostics);
    return conclude(false);
  }
  const report = examine(goal.definition, goal.arguments);
  return conclude(
    passes("Type checking", "passed", report.typeFaults) &&
      passes("Type restrictions", "held", restrictionFindings(report)) &&
      passes(
        "Graph properties",
        "held",
        propertyFindings(report, givensOf(goal.definition, goal.arguments)),
      ) &&
      report.holds,
  );
}
