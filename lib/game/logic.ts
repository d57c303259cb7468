import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { compileFunction } from "node:vm";
import { type BuildFailure, buildSync } from "esbuild";
import * as zod from "zod";
import { eventTypes, logicOf, sdk, sheets } from "../../functions/index.ts";
import { type Logic, NO_LOGIC } from "../../shared/logic/logic.ts";
import { foldName } from "../../shared/sheets/grid.ts";
import { unknownName } from "../../shared/text.ts";
import { OperatorError } from "../operator-error.ts";

export const LOGIC_FOLDER = "logic";

/** The game gets this process's own copies, since the backend tells its schemas and errors by identity. */
const PROVIDED: Readonly<Record<string, unknown>> = { "questkeep/game": sdk, zod };

export interface GameLogic {
  readonly logic: Logic;
  /** Its entry point. Undefined if the game has no logic. */
  readonly logicFile: string | undefined;
}

function compile(game: string, entry: string): string {
  try {
    const { outputFiles } = buildSync({
      entryPoints: [entry],
      absWorkingDir: game,
      bundle: true,
      format: "cjs",
      platform: "node",
      external: Object.keys(PROVIDED),
      write: false,
      logLevel: "silent",
    });
    return outputFiles[0]?.text ?? "";
  } catch (error) {
    const lines = (error as BuildFailure).errors.map(
      ({ location, text }) => `${location?.file}:${location?.line}: ${text}`,
    );
    throw new OperatorError(lines.join("\n"));
  }
}

/** As CommonJS, because a construct cannot wait for an import, and because a reload then leaves nothing in a cache. */
function evaluate(entry: string, code: string): unknown {
  const module = { exports: { default: undefined } };
  const requireBuiltIn = createRequire(entry);
  compileFunction(code, ["module", "exports", "require"], { filename: `${entry} (bundled)` })(
    module,
    module.exports,
    (name: string) => PROVIDED[name] ?? requireBuiltIn(name),
  );
  return module.exports.default;
}

function check(logic: Logic): void {
  const taken = logic.sheets.find(({ name }) =>
    sheets.some((ours) => foldName(ours.name) === foldName(name)),
  );
  if (taken) throw new Error(`The sheet "${taken.name}" is one of the backend's own.`);
  const known = [...eventTypes, ...logic.events.map(({ type }) => type)];
  const unheard = logic.manifest.events.find((type) => !known.includes(type));
  if (unheard) throw new Error(`onEvent: ${unknownName("event", unheard, known)}`);
}

/** Compiles and runs the game's `logic/index.ts`, if it has one. */
export function readLogic(game: string): GameLogic {
  const name = ["index.ts", "index.js"]
    .map((file) => join(LOGIC_FOLDER, file))
    .find((file) => existsSync(join(game, file)));
  if (!name) return { logic: NO_LOGIC, logicFile: undefined };
  const logicFile = resolve(game, name);
  const code = compile(resolve(game), logicFile);
  try {
    const logic = logicOf(evaluate(logicFile, code));
    if (!logic) throw new Error("Its default export must be what defineGame returns.");
    check(logic);
    return { logic, logicFile };
  } catch (error) {
    throw new OperatorError(`${name}: ${error instanceof Error ? error.message : error}`);
  }
}
