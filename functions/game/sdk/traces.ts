import * as z from "zod";
import { defineRecord } from "../../../shared/vault/record.ts";

// What the backend keeps beside a game's records.

/** Says that a record is a player's, so that export and erasure can find it with no scan. */
export const RecordLink = defineRecord({
  name: "gameRecordLink",
  pk: "PLAYER#{playerId}",
  sk: "GAME#{hash}",
  schema: z.object({
    playerId: z.string(),
    hash: z.string(),
    record: z.string(),
    key: z.string(),
    expiresAt: z.int().optional(),
  }),
  expiresAt: (link) => link.expiresAt,
});

/** A record as one commit saved it, still in the format of that day. */
export const Snapshot = defineRecord({
  name: "gameSnapshot",
  pk: "HISTORY#{hash}",
  sk: "SNAPSHOT#{id}",
  schema: z.object({
    hash: z.string(),
    id: z.string(),
    at: z.int(),
    format: z.int(),
    json: z.string(),
    expiresAt: z.int().optional(),
  }),
  expiresAt: (snapshot) => snapshot.expiresAt,
});
export type Snapshot = NonNullable<ReturnType<typeof Snapshot.read>>;
