import { Command } from "commander";
import { QuestkeepError } from "../../client/index.ts";
import { compete, join, save, shop } from "../demo/basics.ts";
import { playDungeons } from "../demo/dungeons.ts";
import { say } from "../demo/narration.ts";
import { readGame } from "../game/game.ts";
import { consoleLog } from "../local/console-log.ts";
import { startScratchHost } from "../local/scratch-host.ts";
import { OperatorError } from "../operator-error.ts";
import { SAMPLE_GAME } from "../package-paths.ts";
import { checkUrl } from "./backend-flags.ts";

async function play(url: string): Promise<void> {
  try {
    const knight = await join(url, "Knight");
    await shop(knight);
    await save(knight);
    const rogue = await join(url, "Rogue");
    await compete(knight, rogue);
    await playDungeons([knight, rogue]);
  } catch (error) {
    throw error instanceof QuestkeepError ? new OperatorError(`The demo stopped: ${error.message}`) : error;
  }
}

async function demo({ url }: { url?: string }): Promise<void> {
  if (url !== undefined) return play(checkUrl(url));
  const host = await startScratchHost({
    game: readGame({ game: SAMPLE_GAME, stage: "local", environment: {} }),
    log: consoleLog,
  });
  say("Start", `The sample game is running at ${host.cloud.urls.api}.`);
  await play(host.cloud.urls.api).finally(host.discard);
}

export const demoCommand = new Command("demo")
  .description("play the sample game as a client would")
  .option("--url <url>", "a running backend; without it, the demo starts its own")
  .action(demo);
