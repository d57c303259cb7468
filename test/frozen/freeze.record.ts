import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { travel } from "../deployed/travelling.ts";
import { startBackend } from "../support/backend.ts";
import { OPERATIONS } from "../support/contract.ts";
import { gameWith } from "../support/folders.ts";
import { compileGame } from "../support/sheets.ts";
import { sampleWrites } from "../support/written.ts";
import { asLines, dumpTable, read } from "./dump.ts";
import { live, SHEETS } from "./story.ts";

/** Their replies come from the host or a provider, and not from the table. */
const NOT_STORED =
  /^\/(\.well-known|openapi|dashboard|v1\/(health|auth|webhooks|me\/steam|admin\/(options|keys|config$|config\/publications)))/;

it("dumps a table that has been lived in as the next version", async () => {
  let version = 1;
  while (existsSync(`test/frozen/v${version}`)) version++;
  const folder = `test/frozen/v${version}`;
  const game = gameWith(SHEETS);
  const backend = await startBackend({ game: compileGame(game) });
  const written = sampleWrites(backend);
  const { people, idsFor } = await live(backend);
  const table = await dumpTable(backend);
  const dumpedAt = backend.cloud.clock.now();

  const replies = [];
  for (const { path: template } of OPERATIONS.filter(
    ({ method, path }) => method === "GET" && !NOT_STORED.test(path),
  )) {
    const request = {
      path: idsFor(template),
      playerId: template.startsWith("/v1/admin/") ? undefined : people.playerId,
    };
    replies.push({ ...request, reply: await read(backend, request) });
  }
  for (const path of ["/v1/game/notes?book=diary", "/v1/game/drafts?book=diary&page=1"]) {
    const request = { path, playerId: people.playerId };
    replies.push({ ...request, reply: await read(backend, request) });
  }
  expect(replies.filter(({ reply }) => reply.status !== 200)).toEqual([]);

  const kept = new Set(table.map(({ _type }) => _type.S));
  const passing = [...new Map([...(await travel()), ...written])].filter(
    ([name]) => !kept.has(name) && !name.startsWith("queued "),
  );
  mkdirSync(folder);
  cpSync(game, join(folder, "game"), { recursive: true });
  writeFileSync(join(folder, "table.jsonl"), asLines(table));
  writeFileSync(join(folder, "passing.jsonl"), asLines(passing.map(([, item]) => item)));
  writeFileSync(join(folder, "replies.jsonl"), asLines(replies));
  writeFileSync(join(folder, "people.json"), `${JSON.stringify({ ...people, dumpedAt }, null, 2)}\n`);
}, 600_000);
