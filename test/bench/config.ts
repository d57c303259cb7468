import { openAccount } from "../deployed/deploy.ts";
import { cart } from "../support/api.ts";
import { BUILT_COMMAND, run } from "../support/command.ts";
import { gameWith } from "../support/folders.ts";
import { asCsvFiles, largeSheets } from "../support/large-game.ts";
import { NO_SHEETS, workbookOf } from "../support/sheets.ts";
import { peakMegabytes } from "./memory.ts";
import { figure, judge, percentile, printTable } from "./report.ts";

async function secondsFor(args, env) {
  const began = performance.now();
  const { code, stderr } = await run(process.execPath, [...BUILT_COMMAND, "config", ...args], { env });
  if (code !== 0) throw new Error(stderr);
  return (performance.now() - began) / 1000;
}

async function publishRows(synthesized, form, [game, edited]) {
  const rows = [];
  const account = await openAccount();
  try {
    await account.deploy(synthesized);
    const { api, functions } = account;
    const env = { ...process.env, QUESTKEEP_ADMIN_KEY: api.adminKey };
    const send = (command, from) => secondsFor([command, "--game", from, "--url", api.url], env);
    await send("diff", game);
    rows.push([`\`config publish\`, from ${form}`, `${figure(await send("publish", game), 1)} s`, ""]);
    rows.push([`\`config diff\` of an edit, from ${form}`, `${figure(await send("diff", edited), 1)} s`, ""]);
    await send("publish", edited);

    const player = await api.player();
    const requests = {
      purchases: () => player.post("/v1/purchases", cart("potion")),
      inventory: () => player.get("/v1/catalog?language=ja"),
      liveops: () => player.get("/v1/config").then(() => player.get("/v1/localizations/th")),
      admin: () => api.admin.get("/v1/admin/options"),
    };
    for (const [name, request] of Object.entries(requests)) {
      const { status, text } = await request();
      if (status >= 300) throw new Error(text);
      const megabytes = await peakMegabytes(
        [...functions.values()].find(({ Description }) => Description === `Questkeep ${name}`).container.pid,
      );
      const verdict = `128 MB: ${judge(`memory of ${name} with a large config`, megabytes < 128)}`;
      rows.push([
        `Peak resident memory of \`${name}\`, through its first use of it`,
        `${figure(megabytes)} MB`,
        verdict,
      ]);
    }
  } finally {
    await account.close();
  }
  return rows;
}

export async function benchConfig(synthesized) {
  const versions = [largeSheets(), largeSheets()];
  for (const name of ["Items", "Localizations"]) versions[1][name].at(-1)[1] += " edited";
  const games = {
    "CSV files": versions.map((sheets) => gameWith(asCsvFiles(sheets))),
    "a workbook": await Promise.all(
      versions.map(async (sheets) => gameWith({ ...NO_SHEETS, "Game.xlsx": await workbookOf(sheets) })),
    ),
  };
  const rows = [];
  for (const [form, [game]] of Object.entries(games)) {
    const runs = [];
    for (let round = 0; round < 5; round++) runs.push(await secondsFor(["check", "--game", game]));
    const seconds = percentile(runs, 0.5);
    rows.push([
      `\`config check\`, from ${form}`,
      `${figure(seconds, 1)} s`,
      `5 s: ${judge(`the build from ${form}`, seconds < 5)}`,
    ]);
  }

  for (const [form, versionsOfGame] of Object.entries(games))
    rows.push(...(await publishRows(synthesized, form, versionsOfGame)));
  printTable("A large config", ["", "Measured", "Budget"], rows);
}
