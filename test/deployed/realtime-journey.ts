import { expect } from "vitest";
import { keyWithRole, ok } from "../support/accounts.ts";
import { subscribedReceiver } from "../support/receiver.ts";
import { inRoom, online, serverSocket } from "../support/sockets.ts";
import { runEarly } from "./jobs.ts";

export const REALTIME_JOURNEY = {
  async "chats in a room, with each frame in another process"(account) {
    const api = { ...account.api, cloud: account.cloud };
    await ok(api.admin.put("/v1/rooms/inn", { history: 5 }));
    const [ann, bob] = await inRoom(api, "inn", 2);
    const { container } = [...account.functions.values()].find(({ Description }) =>
      Description.endsWith("realtime"),
    );
    const pids = new Set();
    for (const [from, to] of [
      [ann, bob],
      [bob, ann],
    ]) {
      await container.stop();
      await from.tell("room.send", { room: "inn", body: "private-save-text" });
      expect((await to.next("room.message")).data.from).toBe(from.id);
      pids.add(container.pid);
    }
    expect(pids.size).toBe(2);
    await ann.next("room.joined", ({ member }) => member.playerId === bob.id);
    for (const path of [
      "/v1/rooms",
      "/v1/rooms/inn",
      "/v1/rooms/inn/messages",
      `/v1/presence?playerIds=${ann.id}`,
    ])
      await ok(ann.get(path));
    for (const path of ["rooms/inn", "rooms/inn/messages", `players/${ann.id}/presence`])
      await ok(api.admin.get(`/v1/admin/${path}`));

    bob.socket.close();
    await ann.next("room.presence");
    const back = await online(api, bob);
    await runEarly(account, "rooms.watch");
    await ok(api.admin.put(`/v1/rooms/inn/invitations/${bob.id}`), 204);
    await ok(back.delete("/v1/rooms/inn/members/me"), 204);
    await ok(back.put("/v1/rooms/inn/members/me"));
    await ok(api.admin.post("/v1/admin/broadcasts", { body: "Closing time" }), 202);
    await back.next("everyone.message");
    await ok(api.admin.delete("/v1/rooms/inn"), 204);
    await back.next("room.closed");
  },

  async "joins a dedicated server, which greets them"(account) {
    const { api } = account;
    const [player, { id, key }] = [await online(api), await keyWithRole(api, "server")];
    await ok(
      api.admin.put("/v1/servers/one", {
        name: "One",
        capacity: 2,
        endpoints: [{ protocol: "tcp", host: "one.example.com", port: 1 }],
      }),
    );
    await ok(player.post("/v1/servers/best"), 201);
    const { ticket } = await ok(player.post("/v1/servers/one/tickets"), 201);
    expect((await ok(api.admin.post("/v1/servers/one/redeem", { ticket }))).player.id).toBe(player.id);
    await ok(api.admin.post("/v1/servers/one/heartbeat", { players: 1 }));
    const packed = await fetch(`${api.url}/v1/servers/one`, {
      headers: { authorization: `Bearer ${key}`, accept: "application/msgpack" },
    });
    expect(packed.headers.get("content-type")).toBe("application/msgpack");
    await Promise.all([
      ok(player.get("/v1/servers")),
      ok(player.get("/v1/servers/one")),
      ok(api.admin.get("/v1/admin/servers")),
    ]);
    await ok(api.admin.delete("/v1/servers/one"), 204);

    const server = await serverSocket(api, "one", key);
    await server.tell("player.send", { playerId: player.id, body: "Welcome" });
    await player.next("player.message");
    await ok(api.admin.delete(`/v1/admin/keys/${id}`), 204);
    await server.closed;
  },

  async "has an event posted to a webhook, and replayed"({ api, cloud }, trip) {
    const receiver = await subscribedReceiver(api, ["xp.changed"], () => 410);
    trip.secrets.push(receiver.secret, (await ok(api.admin.post(`${receiver.path}/rotate`))).secret);
    await ok(api.grant(await api.player(), "1 xp"));
    await cloud.settle();
    receiver.answer = () => 200;
    await ok(api.admin.patch(receiver.path, { enabled: true }));
    await ok(api.admin.post(`${receiver.path}/replay`), 202);
    await cloud
      .settle()
      .then(() => cloud.tick())
      .then(() => cloud.settle());
    const [{ eventId, status }] = await receiver.log();
    await ok(api.admin.get(`${receiver.path}/deliveries/${eventId}`));
    await ok(api.admin.post(`${receiver.path}/deliveries/${eventId}/replay`), 202);
    await ok(api.admin.post(`${receiver.path}/test`), 202);
    await cloud.settle();
    expect([status, receiver.calls.length, (await api.admin.list("/v1/admin/webhooks")).length]).toEqual([
      "delivered",
      4,
      1,
    ]);
    await ok(api.admin.delete(receiver.path), 204);
  },
};
