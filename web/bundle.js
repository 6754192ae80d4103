// Puts the page, the examples and the WebAssembly file that is named into `dist`.

import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const names = readdirSync("../problems", { recursive: true }).filter((it) => it.includes("."));
const examples = names.sort().map((name) => [name, readFileSync(`../problems/${name}`, "utf8")]);

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css", "src/index.html"],
  loader: { ".html": "copy" },
  define: { EXAMPLES: JSON.stringify(examples) },
  bundle: true,
  minify: true,
  metafile: true,
  outdir: "dist",
});
copyFileSync(process.argv[2], "dist/unfail.wasm");

const folders = Object.keys(metafile.inputs).map((it) =>
  /^node_modules\/(@[^/]+\/)?[^/]+/.exec(it),
);
const licences = [...new Set(folders.filter(Boolean).map((it) => it[0]))].map(
  (folder) => `${folder.slice("node_modules/".length)}\n\n${readFileSync(`${folder}/LICENSE`)}`,
);
writeFileSync(
  "dist/licences.txt",
  [`Unfail\n\n${readFileSync("../LICENSE-MIT")}`, ...licences].join("\n\n"),
);
