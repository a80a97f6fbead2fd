import { fileURLToPath } from "node:url";
import { context, type BuildContext } from "esbuild";

const folder = fileURLToPath(new URL(".", import.meta.url));
export const OUTPUT = `${folder}dist`;

/** Builds the page into `dist`, which any static host can serve. */
export function bundler(): Promise<BuildContext> {
  return context({
    absWorkingDir: folder,
    entryPoints: {
      index: "index.html",
      style: "style.css",
      page: "page/main.ts",
      worker: "worker/main.ts",
    },
    loader: { ".html": "copy" },
    outdir: OUTPUT,
    bundle: true,
    minify: true,
    format: "esm",
  });
}
