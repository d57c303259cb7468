import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { IS_BUILT, PACKAGE_ROOT } from "../package-paths.ts";
import { bundleDashboard } from "./bundle.ts";

let files: Readonly<Record<string, string>> | undefined;

function readBuilt(): Record<string, string> {
  const folder = join(PACKAGE_ROOT, "dist", "dashboard");
  return Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );
}

/** What `dev` and the stack both serve. A package has them ready, and a checkout bundles them when they are first asked for. */
export function dashboardFiles(): Readonly<Record<string, string>> {
  files ??= IS_BUILT ? readBuilt() : bundleDashboard(PACKAGE_ROOT);
  return files;
}
