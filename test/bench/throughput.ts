import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { apiOf, inParallel } from "../support/api.ts";
import { BUDGETS, establishedPlayer } from "../support/budgets.ts";
import { BUILT_COMMAND, startDev } from "../support/command.ts";
import { tempFolder } from "../support/folders.ts";
import { applyLoad } from "./load.ts";
import { residentMegabytes } from "./memory.ts";
import { figure, judge, percentile, printTable } from "./report.ts";

const CONNECTIONS = 16;
const ROUNDS = 5;
const SECONDS = 2;

const start = () =>
  startDev(["--port", "0", "--table-port", "0", "--data", tempFolder()], {
    command: BUILT_COMMAND,
  });

async function measureStart() {
  const runs = [];
  for (let round = 0; round < ROUNDS; round++) {
    const began = performance.now();
    const dev = await start();
    const seconds = (performance.now() - began) / 1000;
    await sleep(1000);
    runs.push({ seconds, megabytes: await residentMegabytes(dev.pid) });
    await dev.stop();
  }
  const [seconds, megabytes] = ["seconds", "megabytes"].map((field) =>
    percentile(
      runs.map((each) => each[field]),
      0.5,
    ),
  );
  printTable(
    "The local host",
    ["", "Measured", "Budget", "Within"],
    [
      ["Ready", `${figure(seconds, 1)} s`, "3 s", judge("start-up", seconds <= 3)],
      ["Idle memory", `${figure(megabytes)} MB`, "250 MB", judge("idle memory", megabytes < 250)],
    ],
  );
}

/** Only the budgeted reads have a target. */
function verdictOn({ name, most: [, , writes] = [] }, share) {
  return writes === 0 ? judge(`the throughput of "${name}"`, share >= 0.5) : "";
}

export async function benchThroughput() {
  await measureStart();

  const dev = await start();
  const api = apiOf(dev.url);
  const players = (await inParallel(25, () => establishedPlayer(api))).slice(0, CONNECTIONS);
  const servers = players.map(() => ({ login: { accessToken: api.adminKey } }));
  const bare = fork(
    fileURLToPath(new URL("bare-server.mjs", import.meta.url)),
    [dev.tableUrl, players[0].id],
    { execArgv: [] },
  );
  try {
    const [bareUrl] = await once(bare, "message");
    const cases = [
      { name: "A bare server's one GetItem", url: bareUrl, send: (player) => player.get("/"), runs: [] },
      ...BUDGETS.map((budget) => ({ ...budget, url: dev.url, runs: [] })),
      {
        name: "The top 20 for a server, which is never cached",
        url: dev.url,
        send: BUDGETS.at(-1).send,
        callers: servers,
        runs: [],
      },
    ];
    // Interleaved, so that a busy moment on the machine does not fall on one case. The first round only warms up.
    for (let round = 0; round <= ROUNDS; round++) {
      for (const { url, send, callers = players, runs } of cases) {
        const result = await applyLoad(url, callers, send, SECONDS);
        if (round > 0) runs.push(result);
        await api.advance("1s");
      }
    }

    const median = ({ runs }, field) =>
      percentile(
        runs.map((each) => each[field]),
        0.5,
      );
    printTable(
      "Local throughput",
      ["Request", "A second", "p50 ms", "p99 ms", "Of the bare server", "At least half"],
      cases.map((each) => {
        const share = median(each, "rate") / median(cases[0], "rate");
        const verdict = verdictOn(each, share);
        return [
          each.name,
          figure(median(each, "rate")),
          figure(median(each, "p50"), 1),
          figure(median(each, "p99"), 1),
          figure(share, 2),
          verdict,
        ];
      }),
    );
  } finally {
    bare.kill();
    await dev.stop();
  }
}
