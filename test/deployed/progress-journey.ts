import { expect } from "vitest";
import { ok } from "../support/accounts.ts";
import { playEverything, report } from "../support/progress.ts";
import { runEarly } from "./jobs.ts";

const LISTS = ["triggers", "collectables", "missions", "challenges", "passes", "hunts"];

export const PROGRESS_JOURNEY = {
  /** It comes first, since a container remembers the mail to everyone for ten seconds. */
  async "gets mail that was sent to everyone"({ api }) {
    const player = await api.player();
    const { id } = await ok(
      api.admin.post("/v1/admin/messages", { title: "Sorry", rewards: "1 item/badge" }),
      201,
    );
    // With this, the claim only checks the item.
    await ok(api.grant(player, "1 item/badge"));
    expect((await player.list("/v1/messages"))[0].id).toBe(id);
    await ok(player.post(`/v1/messages/${id}/claim`));
    await ok(api.admin.get(`/v1/admin/players/${player.id}/messages`));
    expect(await api.admin.list("/v1/admin/messages")).toMatchObject([{ id }]);
    await ok(api.admin.delete(`/v1/admin/messages/${id}`), 204);
  },

  async "makes every kind of progress"(account) {
    const { api, cloud } = account;
    const player = await api.player();
    await playEverything(api, player, () => cloud.settle());
    expect((await ok(player.get("/v1/wallet"))).balances).toEqual({ gold: 175, gems: 17 });

    expect((await ok(api.actingFor(player.id).post("/v1/progress/xp", { points: 200 }))).level).toBe(3);
    for (const path of [
      "",
      `/levels?playerIds=${player.id}`,
      "/maps",
      "/challenges/slayer",
      "/passes/spring",
      "/hunts/eggs",
    ])
      await ok(player.get(`/v1/progress${path}`));
    await ok(api.admin.get(`/v1/admin/players/${player.id}/progress`));
    for (const list of LISTS) {
      const own = await player.list(`/v1/progress/${list}`);
      expect([
        own.length > 0,
        await api.admin.list(`/v1/admin/players/${player.id}/progress/${list}`),
      ]).toEqual([true, own]);
    }
    await report(player, "jump");
    await runEarly(account, "challenges.expire", (input) => input.playerId === player.id);
  },
};
