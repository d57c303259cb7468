import { expect } from "vitest";
import {
  keyWithRole,
  linkIn,
  newAddress,
  newSteamId,
  newWallet,
  ok,
  PASSWORD,
  playerOf,
  returnFromSteam,
  steamAssertion,
} from "../support/accounts.ts";
import { openSocket } from "../support/sockets.ts";
import { plantJob } from "./jobs.ts";
import { GAME_PAGE, ticketFor } from "./providers.ts";

export const ACCOUNT_JOURNEY = {
  async "registers, verifies and resets by mail"(account, trip) {
    const { api, cloud } = account;
    const email = newAddress();
    const call = (action, body) => api.anonymous.post(`/v1/auth/email/${action}`, body);
    async function followLink() {
      await cloud.settle();
      const link = linkIn(cloud.mailbox.mails.find(({ to }) => to === email));
      expect((await fetch(link)).status).toBe(200);
      trip.secrets.push(link.searchParams.get("token"));
      return trip.secrets.at(-1);
    }
    trip.secrets = [email, PASSWORD];
    await ok(call("register", { email, password: "the first one" }));
    // Too early to drop it, as the login below shows.
    await plantJob(account, "auth.dropUnverified", { subject: email });
    await ok(call("resend", { email }), 202);
    await ok(call("verify", { token: await followLink() }), 204);
    await ok(call("forgot", { email }), 202);
    await ok(call("reset", { token: await followLink(), password: "the second one" }), 204);
    trip.member = await playerOf(api, call("login", { email, password: "the second one" }));
    await ok(
      trip.member.post("/v1/auth/email/change", { password: "the second one", newPassword: PASSWORD }),
    );
    await ok(trip.member.patch("/v1/me", { name: "Member", public: true, newsletter: true }));
    await ok(trip.member.post("/v1/sessions/current/heartbeat"));
    expect(await api.admin.list("/v1/admin/newsletter")).toMatchObject([{ email }]);
  },

  async "links Steam, is granted its DLC, and logs in with it"(
    { api, cloud },
    { member, providers, secrets },
  ) {
    const steamId = newSteamId();
    const ticket = ticketFor(providers, steamId);
    secrets.push(steamId, ticket);
    await providers.steam.users.set(steamId, { apps: { 481: "owned" } });
    await ok(member.post("/v1/me/identities", { provider: "steam", ticket }));
    await cloud.settle();
    expect((await ok(member.get("/v1/me/entitlements/premium"))).status).toBe("lifetime");

    const { url, verifier } = await steamAssertion(api, steamId, GAME_PAGE);
    expect(
      (await ok(api.anonymous.post("/v1/auth/steam", { ...(await returnFromSteam(url)), verifier }))).player
        .id,
    ).toBe(member.id);
    for (const part of ["", "/friends", "/groups", "/games", "/achievements", "/stats"])
      await ok(member.get(`/v1/me/steam${part}`));
    await ok(member.post("/v1/me/steam/ownership"));
    await ok(member.delete("/v1/me/identities?provider=steam"), 204);
    expect(await member.list("/v1/me/identities")).toHaveLength(1);
  },

  async "logs in with an ID token, a wallet and a server's word"({ api }, { providers, secrets }) {
    const idToken = await providers.oidc.idToken("local", { sub: "someone", nonce: "once" });
    await ok(api.anonymous.post("/v1/auth/oidc/local", { idToken, nonce: "once" }));
    await ok(api.anonymous.post("/v1/auth/wallet", await newWallet().proof(api)));
    const server = await keyWithRole(api, "server");
    secrets.push(idToken, server.key);
    await ok(server.post("/v1/auth/custom", { provider: "psn", subject: "someone" }));
    expect(await api.admin.list("/v1/admin/keys")).toHaveLength(2);
    await ok(api.admin.delete(`/v1/admin/keys/${server.id}`), 204);
  },

  async "is found, exported, banned and erased"({ api, cloud }, { member, player }) {
    const record = `/v1/admin/players/${member.id}`;
    for (const found of [
      player.list("/v1/players?name=member"),
      api.admin.list("/v1/admin/players?name=member"),
    ])
      expect(await found).toMatchObject([{ id: member.id }]);
    for (const path of [`/v1/players/${member.id}`, record, `${record}/sessions`])
      await ok(api.admin.get(path));
    for (const [caller, path] of [
      [member, "/v1/me/export"],
      [api.admin, `${record}/export`],
    ]) {
      await ok(caller.post(path), 202);
      await cloud.settle();
      expect((await caller.list(path))[0].records).toMatchObject([{ name: "Member" }]);
    }

    const { closed } = await openSocket(api, member.login.accessToken);
    await ok(api.admin.post(`${record}/ban`, { reason: "lane" }));
    expect([(await member.get("/v1/wallet")).status, await closed]).toEqual([403, 1000]);
    await ok(api.admin.delete(`${record}/ban`), 204);
    await ok(api.admin.delete(`${record}/sessions`), 204);
    expect(await api.admin.list(`/v1/admin/audit?playerId=${member.id}`)).toHaveLength(4);

    await ok(api.admin.delete(record), 202);
    await ok((await api.player()).delete("/v1/me"), 202);
    await cloud.settle();
    expect(await api.admin.list(`/v1/admin/audit?playerId=${member.id}`)).toEqual([]);
  },
};
