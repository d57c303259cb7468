import * as z from "zod";
import { MINUTE } from "../time/clock.ts";
import { defineRecord } from "../vault/record.ts";

const session = z.object({
  playerId: z.string(),
  sessionId: z.string(),
  createdAt: z.int(),
  expiresAt: z.int(),
  /** It stands only while this is the profile's `sessionEpoch`. */
  epoch: z.int(),
  /** Of the identity that opened it. */
  provider: z.string(),
  identityId: z.string(),
  platform: z.string().optional(),
  gameVersion: z.string().optional(),
  /** Its login, or its latest refresh or heartbeat. */
  lastSeenAt: z.int(),
  playedMs: z.int(),
  /** Of the part that all refresh tokens of this session share. It tells a spent token from a guess. */
  familyHash: z.string(),
  /** Of the refresh token that is good now. */
  tokenHash: z.string(),
  /** The latest refreshes. A spent token and its salt give its successor again; the salt alone does not. */
  rotations: z.array(z.object({ tokenHash: z.string(), salt: z.string(), at: z.int() })),
});
export type Session = z.infer<typeof session>;

export const Session = defineRecord({
  name: "session",
  pk: "PLAYER#{playerId}",
  sk: "SESSION#{sessionId}",
  schema: session,
  expiresAt: (record) => record.expiresAt,
});

export interface SessionKey {
  readonly playerId: string;
  readonly sessionId: string;
}

/** A game that is being played refreshes every 15 minutes. After a longer silence it was not. */
const LONGEST_PLAYED_GAP = 30 * MINUTE;

/** The session after a sign of life. */
export function seenAt(now: number, before: Session, gameVersion = before.gameVersion): Session {
  const gap = Math.max(0, now - before.lastSeenAt);
  const playedMs = before.playedMs + (gap <= LONGEST_PLAYED_GAP ? gap : 0);
  return { ...before, gameVersion, lastSeenAt: before.lastSeenAt + gap, playedMs };
}
