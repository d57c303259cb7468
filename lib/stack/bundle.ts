import { rmSync } from "node:fs";
import { type BuildOptions, buildSync, type Metafile } from "esbuild";
import { MAIN_FIELDS } from "../game/logic.ts";
import { moduleFile, PACKAGE_ROOT } from "../package-paths.ts";
import { mergeEagerChunks } from "./merge-chunks.ts";

const OUTPUT: BuildOptions = {
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // Names and short lines stay, so that a logged stack trace can be read without a source map.
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: "external",
  logLevel: "error",
  // CommonJS dependencies call `require` for built-ins, and an ES module has none.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
};

/** Bundles an entry point's source and the SDK into `<folder>/index.mjs`, with chunks beside it. */
export function splitBundle(source: string, folder: string, overrides: BuildOptions = {}): Metafile {
  rmSync(folder, { recursive: true, force: true });
  return buildSync({
    ...OUTPUT,
    stdin: { contents: source, resolveDir: PACKAGE_ROOT },
    entryNames: "index",
    outdir: folder,
    outExtension: { ".js": ".mjs" },
    absWorkingDir: PACKAGE_ROOT,
    splitting: true,
    mainFields: MAIN_FIELDS,
    ...overrides,
    metafile: true,
  }).metafile;
}

/** Importing one of these as an ES module runs all of its getters, which open stdin and load more of Node. */
const withoutFacade = (name: string): string =>
  `data:text/javascript,module.exports=process.getBuiltinModule("${name}")`;

/** A function's bundle. A cold start reads one file, and what it imports lazily is in others. */
export function bundle(source: string, folder: string): void {
  const alias = {
    "@aws-sdk/credential-provider-node": moduleFile("lib/stack/lambda-credentials"),
    "node:fs": withoutFacade("fs"),
    "node:fs/promises": withoutFacade("fs/promises"),
    "node:process": withoutFacade("process"),
    // A game's logic gets the backend's own copies of these.
    "questkeep/game": moduleFile("functions/game/sdk/index"),
    zod: "zod",
  };
  mergeEagerChunks(folder, splitBundle(source, folder, { alias }), { ...OUTPUT, legalComments: "none" });
}
