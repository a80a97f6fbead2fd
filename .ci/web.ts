// Drives examples/web in headless Chromium. Usage: tsx .ci/web.ts CHROMIUM [SCREENSHOT.png]
import assert from "node:assert/strict";
import { context } from "esbuild";
import { chromium } from "playwright-core";

const [executablePath, screenshot] = process.argv.slice(2);

const bundler = await context({
  entryPoints: ["examples/web/page.ts", "examples/web/worker.ts"],
  outdir: "examples/web/dist",
  bundle: true,
  format: "esm",
  write: false,
});
const { port } = await bundler.serve({ host: "127.0.0.1", port: 0, servedir: "examples/web" });
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic"],
});

try {
  const page = await browser.newPage({ viewport: { width: 800, height: 480 } });
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(`http://127.0.0.1:${port}/`);
  const solve = async (marks: number): Promise<void> => {
    await page.getByLabel("Marks").fill(String(marks));
    await page.getByRole("button", { name: "Solve" }).click();
  };

  await solve(16);
  await page.getByText("nodes searched").waitFor();
  await page.locator("#ruler span").nth(15).waitFor();
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByText(/^Stopped\. The best length so far: \d+\.$/).waitFor();
  if (screenshot) await page.screenshot({ path: screenshot });

  await solve(7);
  await page.getByText("The shortest ruler has length 25.").waitFor();
  assert.deepEqual(errors, []);
  console.log("The page stops a long search, and then finishes a short one.");
} finally {
  await browser.close();
  await bundler.dispose();
}
