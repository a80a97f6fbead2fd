import { OUTPUT, bundler } from "./bundle.js";

const build = await bundler();
await build.rebuild();
const { port } = await build.serve({ host: "127.0.0.1", servedir: OUTPUT });
console.log(`The playground is at http://127.0.0.1:${port}/`);
