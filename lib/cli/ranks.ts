import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { OperatorError } from "../operator-error.ts";
import { asAdmin, withBackendFlags } from "./backend-flags.ts";

const POLL_MS = 500;

function checking(name: string, description: string, rebuild: boolean): Command {
  return withBackendFlags(new Command(name))
    .description(description)
    .argument("<board>", "the leaderboard's id")
    .option("--period <time>", "any time within the period, in ISO 8601; by default the current one")
    .action((board: string, { url, period }: { url: string; period?: string }) =>
      asAdmin(url, async (admin) => {
        let check = await admin.checkRanks({ board, period, rebuild });
        while (check.status === "running")
          check = await sleep(POLL_MS).then(() => admin.getRankCheck({ board, id: check.id }));
        const { status, entries, wrongNodes } = check;
        if (status === "right") return console.log(`The ranks of ${board} are right: ${entries} entries.`);
        const advice =
          status === "wrong"
            ? `Run "questkeep ranks rebuild ${board}".`
            : "Scores changed meanwhile, which can explain that.";
        throw new OperatorError(
          `The counts of ${board} differ from its ${entries} entries in ${wrongNodes} nodes. ${advice}`,
        );
      }),
    );
}

export const ranksCommand = new Command("ranks")
  .description("check or repair a leaderboard's count tree")
  .addCommand(checking("verify", "compare the counts with the entries", false))
  .addCommand(checking("rebuild", "count the entries afresh, and then verify", true));
