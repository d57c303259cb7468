import { basename, dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";

const self = fileURLToPath(import.meta.url);

/** The checkout when running from source, and `dist` when running from the build. */
const codeRoot = dirname(dirname(self));
export const IS_BUILT = extname(self) === ".js" && basename(codeRoot) === "dist";

export const PACKAGE_ROOT = IS_BUILT ? dirname(codeRoot) : codeRoot;
export const SAMPLE_GAME = join(PACKAGE_ROOT, "game");

/** The file of one of our own modules, named from the root and without its extension. */
export function moduleFile(name: string): string {
  return join(codeRoot, name + extname(self));
}
