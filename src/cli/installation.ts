/** Where this package lies, whether it runs from its sources or from `dist/`. */
import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

export const packageRoot = dirname(require.resolve("adl-compiler/package.json"));
export const { version } = require("adl-compiler/package.json") as { version: string };
