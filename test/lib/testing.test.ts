import { expect, it, onTestFinished } from "vitest";
import { startBackend } from "../../lib/testing/index.ts";
import { newSteamId, steamTicket } from "../support/accounts.ts";
import { apiOf, inParallel } from "../support/api.ts";
import { gameWith } from "../support/folders.ts";
import { FULL_LOGIC } from "../support/logic.ts";

const ORACLE = "https://oracle.example";

async function start(options = {}) {
  const backend = await startBackend({ game: gameWith(FULL_LOGIC), ...options });
  onTestFinished(backend.close);
  return backend;
}
const consult = (player, path, more = {}) =>
  player.game("POST /consultations", { url: ORACLE + path, ...more });
const errorsOf = ({ logs }) => logs.map(({ error }) => error.message);

it("fakes outside HTTP by pattern, in sequence and by callback, and shows what was sent", async () => {
  const backend = await start({ secrets: { "logic.oracleKey": "sesame" } });
  const player = await backend.newPlayer();
  backend.http.on(`${ORACLE}/*`, { text: "first" }, new Response("then"));
  backend.http.on(/\/echo/, ({ url }) => ({ json: new URL(url).search }));

  const answers = [];
  for (const path of ["/a", "/echo?x", "/b", "/c"]) answers.push((await consult(player, path)).answer);
  expect(answers).toEqual(["first", '"?x"', "then", "then"]);
  expect(backend.http.sent("*/echo*")).toMatchObject([
    { method: "GET", headers: { authorization: "Bearer sesame" } },
  ]);
});

it("calls out once for a request that conflicts, and not for a repeat", async () => {
  const backend = await start();
  const player = await backend.newPlayer();
  backend.http.on("*", { text: "yes" });
  const again = () => player.game("POST /consultations", { url: ORACLE }, { idempotencyKey: "k" });
  await Promise.all([again(), inParallel(8, () => consult(player, "/"))]);
  await again();
  expect(backend.http.sent()).toHaveLength(9);
});

it("fails a call that has no answer, is too slow, or is made inside a transaction", async () => {
  const backend = await start();
  const player = await backend.newPlayer();
  backend.http.on("*/slow", () => new Promise(() => {}));
  for (const call of [["/unknown"], ["/slow", { timeoutMs: 20 }], ["/inside", { inside: true }]])
    await expect(consult(player, ...call)).rejects.toMatchObject({ status: 500 });

  expect(errorsOf(backend)).toEqual([
    expect.stringContaining("no answer for GET"),
    "No answer within 20 ms.",
    expect.stringContaining("fetch cannot be used inside a transaction"),
  ]);
  expect(backend.http.sent("*/inside")).toEqual([]);
});

it("moves the clock to a delayed job, which is tried again until it succeeds", async () => {
  const backend = await start();
  const player = await backend.newPlayer("1 item/iron-sword");
  const tallies = () => player.game("GET /tallies/{owner}", { owner: player.id });
  backend.http.on("*/reminders", { status: 503 }, { status: 200 });
  await player.game("POST /bounties/{id}", {
    id: "wolf",
    weaponId: (await player.listInventory()).items[0].id,
  });

  await backend.advance("59m");
  expect(backend.http.sent()).toEqual([]);
  await backend.advance("2m");
  await backend.advance("1m");
  expect(backend.http.sent().map(({ json }) => json)).toEqual([
    { playerId: player.id },
    { playerId: player.id },
  ]);
  expect([(await tallies()).reminders, errorsOf(backend)]).toEqual([1, ["The oracle is asleep."]]);
});

it("runs a scheduled job once in a period, and once for several that were missed", async () => {
  const backend = await start();
  const nights = [];
  for (const duration of ["1d", "1d", "5d"]) {
    await backend.advance(duration);
    nights.push((await backend.admin.game("GET /tallies/{owner}", { owner: "all" })).nights);
  }
  expect(nights).toEqual([1, 2, 3]);
});

it("takes options, and gives clients that send frames", async () => {
  const backend = await start({ options: { "logic.maxScore": 5 } });
  const player = await backend.newPlayer();
  await expect(player.submitScore({ board: "high-score", score: 6 })).rejects.toMatchObject({
    code: "impossible_score",
  });
  const realtime = await player.connect({ onEvent() {} });
  onTestFinished(() => realtime.close());
  expect(await realtime.request("game.bump", { name: "taps", by: 2 })).toEqual({ count: 2 });
  await expect(realtime.request("game.bump", {})).rejects.toMatchObject({ code: "invalid_request" });
});

it("lends logic the Steam client", async () => {
  const backend = await start();
  const player = await backend.newPlayer();
  expect(await player.game("GET /persona")).toEqual([]);
  await player.linkIdentity({
    provider: "steam",
    ticket: await steamTicket(apiOf(backend.url), newSteamId()),
  });
  expect(await player.game("GET /persona")).toEqual([{ name: expect.any(String) }]);
});
