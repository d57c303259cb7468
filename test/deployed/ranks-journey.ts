import { expect } from "vitest";
import { ok } from "../support/accounts.ts";
import { adminPathOf, checkRanks, enter, scoresOf } from "../support/boards.ts";
import { openSocket } from "../support/sockets.ts";
import { runEarly } from "./jobs.ts";

/** The bundles run on real time, so `sprint` has seasons of three seconds. */
export const LEAGUES = {
  "Leagues.csv":
    "LeagueId #key,Name,Joining,Season.Recurrence,Season.Rest\narena,A\nsprint,S,automatic,4s,1s",
  "LeagueTiers.csv":
    "League #key,TierId #key,Name,Prizes[].UpToRank,Prizes[].Rewards\narena,only,O\nsprint,only,O,1,7 gems + 1 item/badge",
};

export const RANKS_JOURNEY = {
  async "follows a board that an operator makes, checks, clears and deletes"({ api, cloud }) {
    const backend = { ...api, settle: () => cloud.settle() };
    const player = await api.player();
    const { ask, next } = await openSocket(api, player.login.accessToken);
    await ok(api.admin.put(adminPathOf("level-1"), { name: "Level 1", shards: 2 }));
    await ask({ type: "leaderboard.subscribe", data: { board: "level-1" } });
    await Promise.all([enter(api, "level-1", player.id, 5), enter(api, "level-1", "clan", 9)]);
    expect((await next("leaderboard.changed")).data).toEqual({ board: "level-1" });

    expect(await checkRanks(backend, "level-1", { rebuild: true })).toMatchObject({
      status: "right",
      entries: 2,
    });
    expect((await ok(player.get(`${scoresOf("level-1")}/me/around`))).items).toHaveLength(2);
    expect(await player.list("/v1/scores")).toMatchObject([{ rank: 2 }]);
    await ok(api.admin.delete(`${adminPathOf("level-1")}/scores/clan`), 204);
    await ok(api.admin.delete(`${adminPathOf("level-1")}/scores`), 202);
    await cloud.settle();
    expect((await ok(api.admin.get(scoresOf("level-1")))).total).toBe(0);
    await ok(api.admin.delete(adminPathOf("level-1")), 204);
  },

  async "wins a board's prize and a league's"(account) {
    const { api } = account;
    const player = await api.player();
    const [date, time] = new Date().toISOString().split(/[T.]/);
    const board = { name: "Sprint", prizes: [{ upToRank: 1, rewards: "3 gems" }] };
    const lasting = (duration) =>
      api.admin.put(adminPathOf("sprint"), { ...board, schedule: { start: { date, time }, duration } });
    await ok(lasting("1h"));
    await enter(api, "sprint", player.id, 1);
    await ok(lasting("1s"));

    await ok(api.admin.post("/v1/admin/leagues/arena/reschedule"));
    await ok(player.post("/v1/leagues/arena/join"));
    await ok(api.admin.get("/v1/admin/leagues/arena/tiers/only/divisions/0"));
    await ok(api.admin.delete(`/v1/admin/leagues/arena/players/${player.id}`), 204);
    await ok(player.get("/v1/leagues"));
    const give = () => api.actingFor(player.id).post("/v1/leagues/sprint/points", { points: 1 });
    await expect.poll(async () => (await give()).status, { interval: 200 }).toBe(200);
    await expect
      .poll(async () => (await player.get("/v1/leagues/sprint")).body.season.phase, { interval: 200 })
      .toBe("migrating");
    await expect.poll(() => Date.now() - Date.parse(`${date}T${time}Z`)).toBeGreaterThan(1000);

    await runEarly(account, "leaderboards.close", (input) => input.board === "sprint");
    await runEarly(account, "leagues.judge", (input) => input.league === "sprint");
    await ok(api.admin.get("/v1/admin/leagues/sprint"));
    expect(await player.list("/v1/leagues/sprint/history")).toMatchObject([{ rank: 1, prize: "unclaimed" }]);
    // With this, the claim only checks the item.
    await ok(api.grant(player, "1 item/badge"));
    await ok(player.post("/v1/leagues/sprint/claim"));
    expect((await ok(player.get("/v1/wallet"))).balances.gems).toBe(10);
  },
};
