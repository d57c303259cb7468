import * as z from "zod";
import { pathId, timestamp } from "../../shared/http/fields.ts";
import { JsonText, jsonText } from "../../shared/http/json-text.ts";
import { mapPage, pageFromTable, pageOf, pageQuery } from "../../shared/http/pages.ts";
import { route } from "../../shared/http/route.ts";
import { Problem } from "../../shared/problem.ts";
import { isoTime } from "../../shared/time/clock.ts";
import { defineRecord } from "../../shared/vault/record.ts";

const MAX_VALUE_BYTES = 64 * 1024;

const storedValue = z.object({
  playerId: z.string(),
  key: z.string(),
  /** JSON text. A deleted value keeps its record without it, so that a version never repeats. */
  value: z.string().optional(),
  public: z.boolean(),
  version: z.int(),
  updatedAt: z.int(),
});
export type Value = z.infer<typeof storedValue>;

export const Value = defineRecord({
  name: "value",
  pk: "PLAYER#{playerId}",
  sk: "DATA#{key}",
  schema: storedValue,
});

const valueField = jsonText(MAX_VALUE_BYTES, "What the game stores.");
const expectedVersion = z
  .int()
  .min(0)
  .optional()
  .describe("The version that must be there now. 0 means none.");
const ownerField = pathId.optional().describe("Another player, of whom only public values are shown.");

const shownValue = z
  .object({ key: z.string(), value: valueField, public: z.boolean(), version: z.int(), updatedAt: timestamp })
  .meta({ id: "Value" });

export function describeValue(stored: Value): z.input<typeof shownValue> {
  const { key, version, value = "null", updatedAt } = stored;
  return { key, value: new JsonText(value), public: stored.public, version, updatedAt: isoTime(updatedAt) };
}

export function isLive(stored: Value | undefined): stored is Value & { value: string } {
  return stored?.value !== undefined;
}

function isVisibleTo(playerId: string, stored: Value | undefined): stored is Value & { value: string } {
  return isLive(stored) && (stored.public || stored.playerId === playerId);
}

function checkVersion(stored: Value | undefined, expected: number | undefined): void {
  const currentVersion = isLive(stored) ? stored.version : 0;
  if (expected === undefined || expected === currentVersion) return;
  throw new Problem("version_conflict", `The value is at version ${currentVersion}, not ${expected}.`, {
    extra: { currentVersion },
  });
}

export const putValue = route({
  method: "PUT",
  path: "/v1/storage/{key}",
  summary: "Store a value. With `version`, only if that is the version there now.",
  access: "player",
  body: z.strictObject({
    value: valueField,
    public: z.boolean().optional().describe("Left out, it stays as it was. A new value is private."),
    version: expectedVersion,
  }),
  output: shownValue,
  errors: ["version_conflict"],
  safeToRepeat: { unless: "version" },
  async handler({ tx, playerId, params: { key }, body }) {
    const stored = await tx.get(Value, { playerId, key });
    checkVersion(stored, body.version);
    const next: Value = {
      playerId,
      key,
      value: body.value.text,
      public: body.public ?? stored?.public ?? false,
      version: (stored?.version ?? 0) + 1,
      updatedAt: tx.now,
    };
    tx.put(Value, next);
    return describeValue(next);
  },
});

export const getValue = route({
  method: "GET",
  path: "/v1/storage/{key}",
  summary: "Read a value.",
  access: "player",
  query: z.strictObject({ playerId: ownerField }),
  output: shownValue,
  errors: ["not_found"],
  async handler({ tx, playerId, params: { key }, query }) {
    const stored = await tx.get(Value, { playerId: query.playerId ?? playerId, key });
    if (!isVisibleTo(playerId, stored)) throw new Problem("not_found", `There is no value "${key}".`);
    return describeValue(stored);
  },
});

export const deleteValue = route({
  method: "DELETE",
  path: "/v1/storage/{key}",
  summary: "Delete a value, if there is one.",
  access: "player",
  query: z.strictObject({ version: expectedVersion }),
  errors: ["version_conflict"],
  safeToRepeat: { unless: "version" },
  async handler({ tx, playerId, params: { key }, query }) {
    const stored = await tx.get(Value, { playerId, key });
    checkVersion(stored, query.version);
    if (isLive(stored)) tx.put(Value, { ...stored, value: undefined, public: false, updatedAt: tx.now });
    return undefined;
  },
});

export const listValues = route({
  method: "GET",
  path: "/v1/storage",
  summary: "A player's values, in the order of their keys.",
  access: "player",
  query: pageQuery.extend({ prefix: z.string().max(128).optional(), playerId: ownerField }),
  output: pageOf(shownValue),
  async handler(request) {
    const { playerId, query } = request;
    const page = await pageFromTable(
      request,
      Value,
      { playerId: query.playerId ?? playerId },
      { startsWith: query.prefix, keep: (stored) => isVisibleTo(playerId, stored) },
    );
    return mapPage(page, describeValue);
  },
});
