// Writes the scripts that Kindred serves to other sites' pages. With --check, it only fails if one is out of date.
import { readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { minify } from "terser";

const MAIN = new URL("../../recommender-service/src/main/", import.meta.url);

/** Each is a bundle of its own. Where one imports another, the browser does that. */
const ENTRIES = ["kindred", "kindred-search"];

/** Properties that may be shortened: none is public, stored, sent or the browser's. */
const INNER_NAMES =
  `access announce answer arrive check copy eraseAll flushSoon follow forgetUnsaved getToken impressionId
  inherit init keep later made merged node question reassign report reported retract saved seen sender settle succeeded
  take timer withdraw`.split(/\s+/);

for (const name of ENTRIES) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(`client/${name}.js`, MAIN))],
    external: ENTRIES.map((entry) => `./${entry}.js`),
    bundle: true,
    format: "esm",
    minify: true,
    mangleProps: new RegExp(`^(${INNER_NAMES.join("|")})$`),
    write: false,
  });
  // A second minifier takes another 250 bytes off the gzipped script.
  const { code } = await minify(outputFiles[0].text, { module: true, compress: { passes: 2 } });
  const served = new URL(`resources/client/${name}.min.js`, MAIN);
  if (!process.argv.includes("--check")) {
    await writeFile(served, code);
  } else if (code !== (await readFile(served, "utf8"))) {
    throw new Error(`${name}.js has changed: run "npm run fix" in config/console`);
  }
}
