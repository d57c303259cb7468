import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DynamoDBClient, PutItemCommand, paginateScan } from "@aws-sdk/client-dynamodb";
import { LocalCloud } from "../../lib/local/cloud.ts";
import { rangeOf } from "../../lib/local/data-folder.ts";
import { callerOf } from "../support/api.ts";
import { startBackend } from "../support/backend.ts";
import { tempFolder } from "../support/folders.ts";
import { compileGame } from "../support/sheets.ts";

const clientOf = (endpoint) =>
  new DynamoDBClient({
    endpoint,
    region: "us-east-1",
    credentials: { accessKeyId: "test", secretAccessKey: "test" },
  });

export const asLines = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join("");
export const readLines = (file) =>
  readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

const mapBinary = (item, convert) =>
  Object.fromEntries(
    Object.entries(item).map(([name, value]) => [name, value.B ? { B: convert(value.B) } : value]),
  );
export const decoded = (item) => mapBinary(item, (text) => Buffer.from(text, "base64"));

/** In DynamoDB's own JSON, as its export to S3 writes items. */
export async function dumpTable({ cloud }) {
  await cloud.settle();
  const items = [];
  for await (const page of paginateScan({ client: clientOf(cloud.urls.table) }, { TableName: "questkeep" }))
    items.push(...page.Items);
  const keyOf = ({ pk, sk }) => `${pk.S} ${sk.S}`;
  return items
    .map((item) => mapBinary(item, (bytes) => Buffer.from(bytes).toString("base64")))
    .sort((left, right) => (keyOf(left) < keyOf(right) ? -1 : 1));
}

/** A backend with secrets of its own, on a release's table, at the time when that was dumped. */
export async function openDump(folder) {
  const data = tempFolder();
  const { dumpedAt } = JSON.parse(readFileSync(join(folder, "people.json"), "utf8"));
  const empty = await LocalCloud.open({ data, port: 0, tablePort: 0, log: console });
  const table = clientOf(empty.urls.table);
  for (const item of readLines(join(folder, "table.jsonl")))
    await table.send(new PutItemCommand({ TableName: "questkeep", Item: decoded(item) }));
  // A restored table's stream starts empty.
  await empty.database.clear(rangeOf("stream/"));
  await empty.close();
  return startBackend({ data, game: compileGame(join(folder, "game")), clockOffset: dumpedAt - Date.now() });
}

/** What depends on the host, its secrets or the moment. */
const PASSING = /^(url|logUrl|cursor|previousCursor|checkoutUrl)$/;

export async function read({ url, adminKey }, { path, playerId }) {
  const { status, text } = await callerOf(url, adminKey, playerId && { "x-player-id": playerId }).get(path);
  return { status, body: JSON.parse(text, (name, value) => (PASSING.test(name) ? undefined : value)) };
}
