import { execSync } from "node:child_process";

/** The tests run the build, so it must not be stale. */
export function setup(): void {
  execSync("npm run --silent build", { stdio: "inherit" });
}
