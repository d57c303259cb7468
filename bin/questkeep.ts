#!/usr/bin/env node
import nodeModule from "node:module";
import { programFor } from "../lib/cli/program.ts";
import { reportingErrors } from "../lib/operator-error.ts";

// The notice is about future SDK releases, and says nothing of the one that is installed.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
// From Node 22 on, this spares each later start the compiling of the backend.
(nodeModule as { enableCompileCache?(): unknown }).enableCompileCache?.();

await reportingErrors(async () => (await programFor(process.argv[2])).parseAsync());
