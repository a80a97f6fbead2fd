#!/usr/bin/env node
import { run } from "./program.js";
import { reportFailure } from "./terminal.js";

// A reader that has seen enough, as in `adlc solve … | head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  process.exit(error.code === "EPIPE" ? 0 : reportFailure(error));
});

process.exitCode = await run(process.argv.slice(2));
