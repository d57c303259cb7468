import { createSocket } from "node:dgram";
import { once } from "node:events";
import { expect, it, onTestFinished } from "vitest";
import { startServer } from "../../game/server/whoami.ts";
import { keyWithRole, ok } from "../support/accounts.ts";
import { startBackend } from "../support/backend.ts";

function udpTo({ host, port }) {
  const socket = createSocket("udp4").bind(0, "127.0.0.1");
  onTestFinished(() => socket.close());
  return async (text) => {
    socket.send(text, port, host);
    return String((await once(socket, "message"))[0]);
  };
}

it("registers, admits a ticket once, answers whoami, and leaves the list when it stops", async () => {
  const backend = await startBackend();
  const apiKey = (await keyWithRole(backend, "server")).key;
  const running = await startServer({
    url: backend.url,
    apiKey,
    serverId: "one",
    host: "127.0.0.1",
    port: 0,
  });
  const player = await backend.player();
  try {
    const { ticket, server } = await ok(player.post("/v1/servers/best", { protocol: "udp" }), 201);
    const [ask, thief] = [udpTo(server.endpoints[0]), udpTo(server.endpoints[0])];
    const said = [];
    for (const text of [
      "whoami",
      `join ${player.login.accessToken}`,
      `join ${ticket}`,
      `join ${ticket}`,
      "whoami",
    ])
      said.push(await ask(text));
    expect(said).toEqual([
      "?",
      "bad ticket",
      "welcome",
      "welcome",
      `${player.id} ${player.login.player.name}`,
    ]);
    expect([await thief(`join ${ticket}`), await thief("whoami")]).toEqual(["used ticket", "?"]);

    await running.heartbeat();
    expect(await player.list("/v1/servers")).toMatchObject([{ players: 1, freeSeats: 15 }]);
    await backend.advance("2m");
    await running.heartbeat();
    expect(await player.list("/v1/servers")).toMatchObject([{ players: 1 }]);
  } finally {
    await running.stop();
  }
  expect(await player.list("/v1/servers")).toEqual([]);
});
