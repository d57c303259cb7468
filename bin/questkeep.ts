#!/usr/bin/env node
import { Command } from "commander";
import { configCommand } from "../lib/cli/config.ts";
import { demoCommand } from "../lib/cli/demo.ts";
import { devCommand } from "../lib/cli/dev.ts";
import { initCommand } from "../lib/cli/init.ts";
import { keysCommand } from "../lib/cli/keys.ts";
import { ranksCommand } from "../lib/cli/ranks.ts";
import { secretsCommand } from "../lib/cli/secrets.ts";
import { reportingErrors } from "../lib/operator-error.ts";
import { VERSION } from "../shared/version.ts";

// The notice is about future SDK releases, and says nothing of the one that is installed.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";

const program = new Command("questkeep")
  .description("A serverless game backend.")
  .version(VERSION)
  .addCommand(devCommand)
  .addCommand(initCommand)
  .addCommand(demoCommand)
  .addCommand(configCommand)
  .addCommand(secretsCommand)
  .addCommand(keysCommand)
  .addCommand(ranksCommand);

await reportingErrors(() => program.parseAsync());
