import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { apiOf, callerOf, cart, inParallel, scanTable, sum, tableClient } from "../../support/api.ts";
import { spawned, startDev } from "../../support/command.ts";
import { gameWith, tempFolder } from "../../support/folders.ts";
import { questkeep } from "../../support/in-process-command.ts";
import { logicWith } from "../../support/logic.ts";

async function dev(data, args = [], options = {}) {
  const started = await startDev(["--port", "0", "--data", data, ...args], options);
  onTestFinished(() => started.stop());
  return started;
}

function expectOneLine({ code, stdout, stderr }, text) {
  expect({ code, stdout, lines: stderr.trim().split("\n") }).toEqual({
    code: 1,
    stdout: "",
    lines: [expect.stringContaining(text)],
  });
}

describe("dev", () => {
  it("keeps every acknowledged write, whole, through kill -9", async () => {
    const data = tempFolder();
    const first = await dev(data);
    const player = await apiOf(first.url).player();
    await apiOf(first.url).grant(player, "100000 gold");
    const acknowledged = [];
    const buying = inParallel(3, async () => {
      for (let round = 0; round < 1000; round++) {
        const reply = await player.post("/v1/purchases", cart("potion")).catch(() => undefined);
        if (!reply) return;
        acknowledged.push(reply.body.id);
      }
    });
    await expect.poll(() => acknowledged.length).toBeGreaterThan(20);
    await player.post("/v1/leaderboards/high-score/scores", { score: 5 });
    await first.stop("SIGKILL");
    await buying;

    const second = await dev(data, ["--table-port", "0"]);
    const back = callerOf(second.url, player.login.accessToken);
    const orders = (await back.list("/v1/purchases")).map(({ id }) => id);
    expect(orders).toEqual(expect.arrayContaining(acknowledged));
    expect(await back.list("/v1/inventory")).toMatchObject([{ quantity: orders.length }]);
    expect((await back.get("/v1/wallet")).body.balances.gold).toBe(100_100 - 10 * orders.length);
    expect(sum((await back.list("/v1/wallet/ledger")).map(({ changes }) => changes.gold))).toBe(
      100_100 - 10 * orders.length,
    );
    await apiOf(second.url).advance("1s");
    expect(
      (await scanTable(tableClient(second.tableUrl))).filter(({ _type }) => _type === "countedScore"),
    ).toHaveLength(1);
    expect(await second.stop()).toBe(0);
  });

  it("makes and prints an admin key only when it is given none, and retires the one before", async () => {
    const data = tempFolder();
    const generated = await dev(data, [], { adminKey: "" });
    const statusFor = async (url, key) => (await callerOf(url, key).get("/v1/admin/jobs/dead")).status;
    expect(await statusFor(generated.url, generated.adminKey)).toBe(200);
    await generated.stop();

    const given = await dev(data, [], { adminKey: "my-own-key" });
    expect([
      await statusFor(given.url, "my-own-key"),
      await statusFor(given.url, generated.adminKey),
    ]).toEqual([200, 401]);
    expect(given.output).not.toContain("my-own-key");
  });

  it("says in one line what stops it from starting", async () => {
    const data = tempFolder();
    const { port } = new URL((await dev(data)).url);
    const start = (...args) => questkeep("dev", "--port", "0", "--data", tempFolder(), ...args);
    const file = join(tempFolder(), "file");
    writeFileSync(file, "");

    const cases = [
      [["--port", port], `Port ${port} is already in use. Choose another with --port.`],
      [["--port", "99999"], "A port is a number from 0 to 65535."],
      [["--data", data], "is locked by another Questkeep"],
      [["--data", file], "cannot be opened"],
      [["--game", tempFolder()], "There is no folder"],
      [["--game", file], "cannot be read"],
      [["--faults", "5"], "A rate is a number from 0 to 1"],
      [
        [
          "--game",
          gameWith({ "Currencies.csv": "CurrencyId #key,Name,Starting\ngold,Gold,lots\ngems,Gems" }),
        ],
        "Currencies.csv:2, column Starting",
      ],
    ];
    for (const [args, text] of cases) expectOneLine(await start(...args), text);
    // By then two ports are open, and either would keep the process alive.
    const late = ["dev", "--port", "0", "--data", tempFolder(), "--table-port", port];
    expectOneLine(await spawned(late), "Choose another with --table-port.");
  });
});

describe("demo", () => {
  it("logs in, buys, saves, ranks, builds, raids and collects, on a backend of its own", async () => {
    const { code, stdout, stderr } = await questkeep("demo");
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    for (const line of [
      /^Login .*100 gold/m,
      /^Buy .*50 gold/m,
      /^Retry .*the same order/m,
      /^Push .*-50 gold/m,
      /^Save .*refused/m,
      /^Rank .*Knight is at rank 2/m,
      /^Build +Rogue opens a pack into 12 tiles.*\n +┌─+┐\n +│→[a-z]+ /m,
      /^List .*listed as (easy|normal|hard)/m,
      /^Raid +Knight has (won|lost)/m,
      /^Push +Knight gets game.raided/m,
      /^Collect +Knight takes [1-9]\d* gold from the dungeon/m,
    ]) {
      expect(stdout).toMatch(line);
    }
  });

  it("plays on a running backend, and says so when there is none", async () => {
    const running = await dev(tempFolder());
    expect((await questkeep("demo", "--url", running.url)).code).toBe(0);
    expect((await apiOf(running.url).admin.get("/v1/leaderboards/high-score/scores")).body.total).toBe(2);
    await running.stop();
    expectOneLine(await questkeep("demo", "--url", running.url), "no usable answer");
  });
});

it("config check --json prints the compiled config alone on stdout", async () => {
  const { code, stdout, stderr } = await spawned([
    "config",
    "check",
    "--game",
    gameWith({ "Itmes.csv": "" }),
    "--json",
  ]);
  expect([code, JSON.parse(stdout).sheets.Items.length]).toEqual([0, 4]);
  expect(stderr).toContain("Itmes.csv");
});

it("init keeps what a folder already has, and never overwrites a game", async () => {
  const folder = tempFolder();
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "mine", scripts: { start: "mine" } }));
  expect((await questkeep("init", folder)).code).toBe(0);

  expect(JSON.parse(readFileSync(join(folder, "package.json"), "utf8"))).toMatchObject({
    name: "mine",
    scripts: { start: "mine", deploy: "cdk deploy" },
    dependencies: { questkeep: expect.stringMatching(/^file:/), "aws-cdk": expect.any(String) },
  });
  expect(readFileSync(join(folder, "package.json"), "utf8")).not.toContain('"type"');
  expect(existsSync(join(folder, "sheets/Items.csv"))).toBe(true);
  expectOneLine(await questkeep("init", folder), "already exists");
});

it("dev reloads logic on save, and keeps the last good logic after a broken one", async () => {
  const game = gameWith({
    ...logicWith(
      '{ routes: { hello: route({ method: "GET", path: "/hello", access: "public", output: z.string(), handler: async () => word() }) } }',
      'import { word } from "./words/word.ts";',
    ),
    "logic/words/word.ts": 'export const word = () => "first";',
  });
  const running = await startDev(["--port", "0", "--data", tempFolder(), "--game", game]);
  onTestFinished(() => running.stop());
  const hello = async () => (await apiOf(running.url).anonymous.get("/v1/game/hello")).body;
  const save = (text) => writeFileSync(join(game, "logic/words/word.ts"), text);
  expect(await hello()).toBe("first");

  save('export const word = () => "second";');
  await expect.poll(hello).toBe("second");
  save("export const word = ;");
  await expect.poll(() => running.output).toMatch(/logic\/words\/word.ts:1: .*\nNot reloaded/);
  expect(await hello()).toBe("second");

  save('\nexport const word = () => { throw new Error("Oops"); };');
  await expect.poll(async () => (await hello()).code).toBe("internal_error");
  await expect.poll(() => running.output).toMatch(/Oops\n +at word .*logic\/words\/word.ts:2:/);
});
