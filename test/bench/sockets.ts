import { once } from "node:events";
import { WebSocket } from "ws";
import { openAccount } from "../deployed/deploy.ts";
import { apiOf, inParallel, times } from "../support/api.ts";
import { BUILT_COMMAND, startDev } from "../support/command.ts";
import { gameWith, tempFolder } from "../support/folders.ts";
import { synthesize } from "../support/synth.ts";
import { residentMegabytes } from "./memory.ts";
import { figure, judge, percentile, printTable } from "./report.ts";

const SOCKETS = 2000;
const MEMBERS = 100;
const PUSHES = 1000;
const MESSAGES = 200;
const BROADCAST_RATE = 500;

async function connected(api, realtimeUrl) {
  const player = await api.player();
  const socket = new WebSocket(`${realtimeUrl}?token=${player.login.accessToken}`);
  socket.on("message", (text) => {
    const frame = JSON.parse(text);
    socket.emit(frame.eventId ? frame.type : "reply", frame, Date.now());
  });
  await once(socket, "open");
  async function ask(type, data?) {
    socket.send(JSON.stringify({ type, data }));
    const [reply] = await once(socket, "reply");
    if (reply.type !== type) throw new Error(JSON.stringify(reply));
  }
  await ask("handshake");
  return {
    ...player,
    socket,
    ask,
    next: (type) => once(socket, type, { signal: AbortSignal.timeout(60_000) }),
  };
}

async function crowd(api, count) {
  const { realtimeUrl } = (await api.anonymous.get("/v1/health")).body;
  const players = [];
  while (players.length < count) players.push(...(await inParallel(20, () => connected(api, realtimeUrl))));
  return players;
}

/** From the time in the event, which is taken just before its commit. */
async function pushTimes(api, players) {
  const taken = [];
  for (const player of players.slice(-PUSHES)) {
    const [[event, heardAt]] = await Promise.all([player.next("xp.changed"), api.grant(player, "1 xp")]);
    taken.push(heardAt - Date.parse(event.at));
  }
  return taken;
}

/** From sending to the last member's having it. */
async function fanOutTimes(members, count) {
  const taken = [];
  for (const index of times(count, Number)) {
    const sender = members[index % members.length];
    const began = performance.now();
    const hearing = members
      .filter((member) => member !== sender)
      .map((member) => member.next("room.message"));
    await Promise.all([
      sender.ask("room.send", { room: "hall", body: "Hello" }),
      Promise.all(hearing).then(() => taken.push(performance.now() - began)),
    ]);
  }
  return taken;
}

async function fillRoom(api, members, settle) {
  await api.admin.put("/v1/rooms/hall", { history: 50 });
  for (const member of members) await member.ask("room.join", { room: "hall" });
  await settle();
}

async function broadcastTimes(api, players) {
  const hearing = players.map((player) => player.next("everyone.message"));
  await api.admin.post("/v1/admin/broadcasts", { body: "Hello" });
  return (await Promise.all(hearing)).map(([, heardAt]) => heardAt);
}

/** The function's own line in the log. The least of three, since it checks its config at most once in that time. */
async function usageOfMessage() {
  const account = await openAccount();
  try {
    await account.deploy(synthesize({ options: { "limits.signUpsPerIp": "0" } }));
    const members = await crowd(account.api, MEMBERS);
    await fillRoom(account.api, members, () => account.cloud.settle());
    await fanOutTimes(members, 3);
    const lines = account.logs
      .map(({ line }) => JSON.parse(line))
      .filter(({ route }) => route === "FRAME room.send");
    return lines.toSorted((left, right) => left.readUnits - right.readUnits)[0];
  } finally {
    await account.close();
  }
}

export async function benchSockets() {
  const dev = await startDev(["--port", "0", "--data", tempFolder(), "--game", gameWith()], {
    command: BUILT_COMMAND,
  });
  const spread = (taken) => [0.5, 0.99].map((share) => `${figure(percentile(taken, share))} ms`).join(", ");
  const rows = [];
  try {
    const api = apiOf(dev.url);
    const players = await crowd(api, SOCKETS);
    rows.push(["Commit to push: p50, p99", spread(await pushTimes(api, players)), ""]);
    const members = players.slice(0, MEMBERS);
    await fillRoom(api, members, () => api.advance("1s"));
    rows.push([
      `A message to all of a room of ${MEMBERS}: p50, p99`,
      spread(await fanOutTimes(members, MESSAGES)),
      "",
    ]);

    const heard = await broadcastTimes(api, players);
    const seconds = (Math.max(...heard) - Math.min(...heard)) / 1000;
    // The first second's share goes out at once.
    const rate = (SOCKETS - BROADCAST_RATE) / seconds;
    rows.push([
      "A broadcast to all, after its first second's share",
      `${figure(rate)} a second`,
      `${BROADCAST_RATE}: ${judge("pace of a broadcast", rate <= BROADCAST_RATE)}`,
    ]);
    const open = players.filter(({ socket }) => socket.readyState === WebSocket.OPEN).length;
    rows.push([
      "Sockets still open at the end",
      figure(open),
      `${figure(SOCKETS)}: ${judge("open sockets", open === SOCKETS)}`,
    ]);
    rows.push([
      "The local host's resident memory then",
      `${figure(await residentMegabytes(dev.pid))} MB`,
      "",
    ]);
  } finally {
    await dev.stop();
  }
  const { trips, readUnits, writeUnits } = await usageOfMessage();
  rows.push([
    "That room's message, with history: trips, read and write units",
    `${trips}, ${readUnits}, ${writeUnits}`,
    `2 trips: ${judge("trips of a room's message", trips <= 2)}`,
  ]);
  printTable(`${figure(SOCKETS)} sockets`, ["", "Measured", "Budget"], rows);
}
