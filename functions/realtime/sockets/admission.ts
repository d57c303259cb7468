import { ApiKey } from "../../../shared/identity/api-key.ts";
import type { Profile } from "../../../shared/identity/profile.ts";
import { checkSession, sessionEnded } from "../../../shared/identity/session-check.ts";
import { countedIn } from "../../../shared/limits/rate-limit.ts";
import { readOptions } from "../../../shared/options/section.ts";
import { Problem } from "../../../shared/problem.ts";
import type { Context, Tx } from "../../../shared/runtime/context.ts";
import { MINUTE, SECOND } from "../../../shared/time/clock.ts";
import { RealtimeOptions } from "../options.ts";
import { Connection, isServer } from "./connections.ts";

/** Counts a frame against its socket's limit. The same write is the socket's heartbeat. */
export async function admit(tx: Tx, connectionId: string): Promise<Connection> {
  const [connection, { framesPer10Seconds: most }] = await Promise.all([
    tx.peek(Connection, { connectionId }),
    readOptions(tx.config, RealtimeOptions),
  ]);
  if (!connection) throw sessionEnded();
  // A server's frames would queue at this one record, and its key is trusted.
  const isCounted = most > 0 && !isServer(connection.owner);
  const frames = isCounted
    ? countedIn({ name: "frames in 10 seconds", most, window: 10 * SECOND }, connection.frames, tx.now)
    : undefined;
  if (isCounted || tx.now - (connection.seenAt ?? 0) >= MINUTE)
    tx.put(Connection, { ...connection, frames, seenAt: tx.now });
  return connection;
}

/** Refuses unless the socket's session or key still stands. A server has no profile. */
export async function checkSender(
  context: Context,
  { owner, credential }: Connection,
): Promise<Profile | undefined> {
  if (!isServer(owner)) return checkSession(context, { playerId: owner, sessionId: credential });
  if (await context.vault.get(ApiKey, { keyHash: credential })) return undefined;
  throw new Problem("unauthenticated", "This socket's API key has been revoked.");
}

export function requireServerSocket({ owner }: Connection, toDo: string): void {
  if (!isServer(owner)) throw new Problem("forbidden", `Only a server may ${toDo}.`);
}
