import { expect } from "vitest";
import { newSteamId, ok } from "../support/accounts.ts";
import { scanTable } from "../support/api.ts";
import { holdingsOf } from "../support/economy.ts";
import { plantJob, runEarly } from "./jobs.ts";
import { ticketFor } from "./providers.ts";

/** Level 3 is too much for the commit that reaches it. */
export const LEVELS = { "Levels.csv": "Level #key,Xp,Rewards\n1,0\n2,100,25 gold\n3,300,30 item/iron-sword" };

export const JOBS_JOURNEY = {
  async "is paid a level by a job, and has its achievement set at Steam"({ api, cloud }, { providers }) {
    const [player, steamId] = [await api.player(), newSteamId()];
    await ok(player.post("/v1/me/identities", { provider: "steam", ticket: ticketFor(providers, steamId) }));
    await ok(api.grant(player, "300 xp"));
    await cloud.settle();
    expect([(await holdingsOf(player)).length, providers.steam.users.get(steamId).achievements]).toEqual([
      30,
      { GROWN: true },
    ]);
  },

  /** Each is queued only when a first attempt fails. */
  async "has the jobs for mishaps run"(account) {
    const { id } = await account.api.player();
    const receipt = {
      provider: "xsolla",
      state: "paid",
      transactionId: "stranded",
      sandbox: false,
      lines: [{ storeId: "gems-500", quantity: 1 }],
    };
    await plantJob(account, "leaderboards.owedPrize", {
      board: "rating",
      periodStart: 0,
      memberId: id,
      rank: 1,
      rewards: [],
    });
    await plantJob(account, "purchases.redeem", { playerId: id, receipt });
    await plantJob(account, "purchases.settle", { news: { provider: "stripe", state: "canceled" } });
    expect((await scanTable(account.table)).filter(({ pk }) => pk.startsWith("JOB#planted"))).toEqual([]);
  },

  async "has each kind of job that waits for a later time run"(account) {
    const waiting = (await scanTable(account.table)).filter(({ _type }) => _type === "job");
    const types = new Set(waiting.map(({ type }) => type));
    // These two would end a season or a period that is still on.
    for (const type of types)
      if (!["leagues.judge", "leaderboards.close"].includes(type)) await runEarly(account, type);
    expect(types.size).toBeGreaterThan(5);
  },
};
