#!/usr/bin/env node
import { run } from "./program.js";
import { outliveReaders } from "./terminal.js";

outliveReaders();
process.exitCode = await run(process.argv.slice(2));
