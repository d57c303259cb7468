import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const SOURCES = ["bin", "client", "dashboard", "functions", "lib", "shared"];

/** Tests run the command as it ships, which also starts three times as fast as from its sources. */
export default function buildIfStale() {
  const builtAt = statSync("dist/dashboard/index.html", { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const paths = SOURCES.flatMap((folder) => [
    folder,
    ...readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
  ]);
  if ([...paths, "package-lock.json"].some((path) => statSync(path).mtimeMs > builtAt))
    execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
}
