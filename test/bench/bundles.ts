import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { features } from "../../functions/features.ts";
import { NO_LIMITS_PER_IP } from "../../lib/local/option-defaults.ts";
import { bundle, splitBundle } from "../../lib/stack/bundle.ts";
import { openAccount } from "../deployed/deploy.ts";
import { actOn, boughtAtStore } from "../deployed/payments-journey.ts";
import { optionsFor, startProviders, ticketFor } from "../deployed/providers.ts";
import { newAddress, newSteamId, newWallet, PASSWORD } from "../support/accounts.ts";
import { cart, times } from "../support/api.ts";
import { establishedPlayer } from "../support/budgets.ts";
import { run } from "../support/command.ts";
import { enter, keyOf, listedDungeon, newRaider } from "../support/dungeons.ts";
import { commit, uploaded } from "../support/files.ts";
import { tempFolder } from "../support/folders.ts";
import { checkOut, finalize } from "../support/payments.ts";
import { synthesize } from "../support/synth.ts";
import { peakMegabytes } from "./memory.ts";
import { figure, judge, percentile, printTable } from "./report.ts";

const BASELINE = fileURLToPath(new URL("baseline-bundle.mjs", import.meta.url));
const IMPORTS = 41;
const REQUESTS = 1000;
const SCORES = "/v1/leaderboards/high-score/scores";

/** Among the guests, so that one process has loaded and run them all. */
const OTHER_LOGINS = [
  (api) => api.anonymous.post("/v1/auth/email/register", { email: newAddress(), password: PASSWORD }),
  (api, providers) => api.anonymous.post("/v1/auth/steam", { ticket: ticketFor(providers, newSteamId()) }),
  async (api, { oidc }) =>
    api.anonymous.post("/v1/auth/oidc/epic", { idToken: await oidc.idToken("epic", { sub: "player" }) }),
  async (api) => api.anonymous.post("/v1/auth/wallet", await newWallet().proof(api)),
];

/** Among the carts, so that one process has loaded both vendors' libraries. */
const FOR_MONEY = [
  ...["stripe", "paypal"].map((provider) => async (player, _api, providers) => {
    const { body: order } = await checkOut(player, provider);
    await actOn(providers, order, "approve");
    return finalize(player, order);
  }),
  ...["apple", "google"].map((provider) => async (player, _api, providers) => {
    const { proof } = await boughtAtStore(providers, provider);
    return player.post(`/v1/purchases/${provider}`, proof);
  }),
];

let raiding = null;

/** One of the heavier requests of each function. The worker gets the stream records of all the others. */
const REQUEST_TO = {
  auth: (player, api, index, providers) =>
    (OTHER_LOGINS[index % 50] ?? (() => player.post("/v1/auth/guest", {})))(api, providers),
  async sessions(player) {
    const reply = await player.post("/v1/sessions/refresh", { refreshToken: player.login.refreshToken });
    player.login.refreshToken = reply.body.refreshToken;
    return reply;
  },
  purchases: (player, api, index, providers) =>
    FOR_MONEY[index % 50]?.(player, api, providers) ??
    player.post("/v1/purchases", cart("potion"), { key: `key-${index}` }),
  inventory: (player) => player.get("/v1/wallet/ledger"),
  leaderboards: (player, _api, index) =>
    index % 2 ? player.get(SCORES) : player.post(SCORES, { score: 2_000_000 + index }),
  async storage(player, _api, index) {
    if (index % 10 === 0)
      return commit(player, await uploaded(player, { [`slot${index % 200}`]: String(index) }));
    return index % 10 === 1
      ? player.get("/v1/files")
      : player.put("/v1/storage/save", { value: "x".repeat(5000) + index });
  },
  progression: (player, api, index) =>
    index % 2
      ? player.get(`/v1/progress/${["challenges", "passes", "hunts", "missions", "collectables"][index % 5]}`)
      : api.actingFor(player.id).post("/v1/progress/xp", { points: 1 }),
  liveops: (player, _api, index) =>
    player.get(["/v1/config", "/v1/localizations/fr", "/v1/messages"][index % 3]),
  realtime: (player, api, index) =>
    index % 2
      ? player.get("/v1/events")
      : api.admin.put(`/v1/rooms/hall${index % 20}`, { history: index % 100 }),
  servers: (_player, api, index) =>
    index % 2
      ? api.admin.get("/v1/servers")
      : api.admin.put(`/v1/servers/s${index}`, {
          name: "S",
          capacity: 8,
          endpoints: [{ protocol: "udp", host: "s.example.com", port: 1 }],
        }),
  async game(player, api, index) {
    if (index === 0)
      raiding = {
        dungeon: await listedDungeon(
          api,
          times(64, () => "hall"),
        ),
        raider: await newRaider(api, 1, { player }),
      };
    const started = await enter(raiding.raider, raiding.dungeon, { key: `raid-${index}` });
    return started.status < 300 ? player.post("/v1/game/matches/resign", keyOf(started.body)) : started;
  },
  admin: (player, api) => api.grant(player, "1 gold + 1 item/potion"),
};

async function importMilliseconds(folder, chunks = []) {
  const imports = ["index.mjs", ...chunks].map(
    (file) => `await import("${pathToFileURL(join(folder, file))}");`,
  );
  const script = `const began = performance.now(); ${imports.join("")} console.log(performance.now() - began);`;
  const { code, stdout, stderr } = await run(process.execPath, ["--input-type=module", "-e", script]);
  if (code !== 0) throw new Error(stderr);
  return Number(stdout);
}

export async function benchBundles() {
  const account = await openAccount();
  const providers = await startProviders();
  try {
    await account.deploy(synthesize({ options: { ...optionsFor(providers), ...NO_LIMITS_PER_IP } }));
    providers.till.apiUrl = account.api.url;
    const player = await establishedPlayer(account.api);
    for (const send of Object.values(REQUEST_TO)) {
      for (let index = 0; index < REQUESTS; index++) {
        const { status, text } = await send(player, account.api, index, providers);
        if (status >= 300) throw new Error(text);
      }
    }
    await account.cloud.settle();

    const [baseline, trimmed] = [
      ["The DynamoDB client alone", splitBundle],
      ["The same, bundled as the functions are", bundle],
    ].map(([name, build]) => {
      const folder = tempFolder();
      build(`export * from ${JSON.stringify(BASELINE)};`, folder);
      return { name, folder, times: [] };
    });
    const functions = [...account.functions.values()]
      .filter(({ Handler }) => Handler === "index.handler")
      .map(({ Description, folder, container }) => ({
        name: Description.replace("Questkeep ", ""),
        folder,
        container,
        times: [],
      }));
    const { folder } = functions.find(({ name }) => name === "game");
    const chunks = readdirSync(folder).filter((file) =>
      readFileSync(join(folder, file), "utf8").includes("DUNGEON#"),
    );
    const withLogic = { name: "game, and then the sample's logic", folder, chunks, times: [] };
    for (let round = 0; round < IMPORTS; round++) {
      for (const { folder, chunks, times } of [baseline, trimmed, withLogic, ...functions])
        times.push(await importMilliseconds(folder, chunks));
    }

    const ratioOf = (times) => percentile(times, 0.5) / percentile(baseline.times, 0.5);
    const rows = [baseline, trimmed, withLogic].map(({ name, times }) => [
      name,
      figure(percentile(times, 0.5)),
      figure(ratioOf(times), 2),
      "",
      "",
      "",
    ]);
    for (const { name, times, container } of functions) {
      const ratio = ratioOf(times);
      const megabytes = await peakMegabytes(container.pid);
      const facesPlayers = features.some((feature) => feature.name === name);
      if (facesPlayers && !REQUEST_TO[name]) throw new Error(`The benchmark has no request for ${name}.`);
      const verdict = facesPlayers ? judge(`import of ${name}`, ratio <= 1.6) : "";
      rows.push([
        name,
        figure(percentile(times, 0.5)),
        figure(ratio, 2),
        verdict,
        figure(megabytes),
        judge(`memory of ${name}`, megabytes < 128),
      ]);
    }
    printTable(
      "Cold start and memory",
      ["Bundle", "Import ms", "Times the client", "Within 1.6", "Peak resident MB", "Under 128"],
      rows,
    );
  } finally {
    await Promise.all([account.close(), providers.close()]);
  }
}
