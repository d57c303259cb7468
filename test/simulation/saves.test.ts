import { expect, it, onTestFinished } from "vitest";
import { ok } from "../support/accounts.ts";
import { ADMIN_KEY, apiOf, inParallel } from "../support/api.ts";
import { startDev } from "../support/command.ts";
import { announce, commit, filesOf, putTo, save, uploaded } from "../support/files.ts";
import { gameWith, tempFolder } from "../support/folders.ts";
import { startCrashingHost } from "./crashing-host.ts";

it("has the old save whole after a kill between upload and commit, and can still finish the new one", async () => {
  const start = (port) => startDev(["--port", port, ...fixed]);
  const fixed = ["--data", tempFolder(), "--game", gameWith()];
  let dev = await start("0");
  onTestFinished(() => dev.stop());
  const player = await apiOf(dev.url).player();
  await save(player, { world: "old world", hero: "old hero" });
  await uploaded(player, { world: "never committed", hero: "never committed" });
  const upload = await ok(announce(player, { world: "new world", hero: "new hero" }), 201);
  await putTo(upload.files[0], "new world");

  await dev.stop("SIGKILL");
  dev = await start(new URL(dev.url).port);
  expect(await filesOf(player)).toEqual({ world: "old world", hero: "old hero" });
  await putTo(upload.files[1], "new hero");
  await ok(commit(player, upload));
  expect(await filesOf(player)).toEqual({ world: "new world", hero: "new hero" });
});

it("never shows half of a save or loses a confirmed one, through faults and kills", async () => {
  const host = await startCrashingHost({ rate: 0.05, seed: 3, isPortKept: true });
  onTestFinished(() => host.dev.stop());
  const ROUNDS = 8;
  let saves = 0;
  const roundIn = async ({ files }, file) => Number(new TextDecoder().decode(await files.download(file)));
  const roundsOf = async (client, options?) =>
    Promise.all((await client.listFiles({}, options)).items.map((file) => roundIn(client, file)));

  const ids = await inParallel(4, async () => {
    const client = host.client();
    const { player } = await client.logInAsGuest();
    for (let round = 1; round <= ROUNDS; round++) {
      const [, seen] = await Promise.all([
        client.files.writeAll(
          ["hero", "world"].map((name) => ({ name, data: String(round), version: round - 1 })),
        ),
        roundsOf(client),
        ++saves % 12 === 0 && host.restart(),
      ]);
      expect([round === 1 ? [] : [round - 1, round - 1], [round, round]]).toContainEqual(seen);
    }
    return player.id;
  });

  await host.restart(0);
  for (const wait of ["2h", "2d"]) await ok(apiOf(host.dev.url).advance(wait));
  const server = host.client({ apiKey: ADMIN_KEY });
  for (const playerId of ids) {
    const { items } = await server.listFileVersions({ name: "hero" }, { playerId });
    expect(await Promise.all(items.map((file) => roundIn(server, file)))).toEqual([8, 7, 6, 5]);
    expect(await server.getQuota({}, { playerId })).toMatchObject({ used: 2, reserved: 0 });
  }
  expect(host.faults.lostCommitReply).toBeGreaterThan(0);
});
