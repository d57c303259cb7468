import type { FunctionDefinition } from "../../shared/runtime/function.ts";
import type { GameLogic } from "../game/logic.ts";
import { moduleFile } from "../package-paths.ts";

const from = (name: string): string => JSON.stringify(moduleFile(name));

/** The source of a function's entry point. Except in `game`, whose every request needs it, the logic is a lazy chunk. */
export function entrySource(
  { name, runsLogic }: FunctionDefinition,
  { logic, logicFile }: GameLogic,
): string {
  const [file, isEager] = [JSON.stringify(logicFile), logicFile && name === "game"];
  const load = `async () => ${isEager ? "logic" : `(await import(${file})).default`}[CORE]`;
  const deployed =
    logicFile && runsLogic ? `{ manifest: ${JSON.stringify(logic.manifest)}, load: ${load} }` : "undefined";
  return `import definition from ${from(`functions/${name}/handler`)};
${isEager ? `import logic from ${file};` : ""}
import { CORE } from ${from("functions/game/sdk/internals")};
import { onLambda } from ${from("shared/runtime/lambda")};
export const handler = onLambda(definition, ${deployed});`;
}
