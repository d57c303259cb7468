import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, rmSync, writeFileSync } from "node:fs";

// tsc leaves the output of deleted sources behind, and it would be packed.
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
chmodSync("dist/bin/questkeep.js", 0o755);

const { bundleDashboard } = await import("../dist/lib/dashboard/bundle.js");
mkdirSync("dist/dashboard");
for (const [name, text] of Object.entries(bundleDashboard(process.cwd())))
  writeFileSync(`dist/dashboard/${name}`, text);
