import { forEachBounded, groupBy } from "../../shared/collections.ts";
import { activeBan, PlayerBanned } from "../../shared/identity/bans.ts";
import { Profile } from "../../shared/identity/profile.ts";
import { Session } from "../../shared/identity/session.ts";
import { eventsOf, JournalEntry } from "../../shared/journal/entry.ts";
import type { Context } from "../../shared/runtime/context.ts";
import { reaction } from "../../shared/runtime/reaction.ts";
import { SECOND } from "../../shared/time/clock.ts";
import { type Connection, connectionsOf, removeConnection } from "./connections.ts";
import { hangUp, postTo } from "./gateway.ts";

const PARALLEL_PLAYERS = 20;
const PARALLEL_CONNECTIONS = 5;
/** A socket that is still opening answers "gone" just as a dead one does. */
const OPENING_TIME = 30 * SECOND;

export const pushEvents = reaction({
  record: JournalEntry,
  on: ["written"],
  async react(context, entries): Promise<void> {
    const byPlayer = groupBy(entries, (entry) => entry.playerId);
    await forEachBounded(byPlayer, PARALLEL_PLAYERS, async ([playerId, own]) => {
      const messages = own.flatMap(eventsOf).map((event) => JSON.stringify(event));
      const connections = await connectionsOf(context.vault, playerId);
      const isBanned = await isStillBanned(context, own);
      await forEachBounded(connections, PARALLEL_CONNECTIONS, async (connection) => {
        await push(context, connection, messages);
        if (isBanned) await closeConnection(context, connection);
      });
    });
  },
});

/** The profile has the last word, since the batch may be a late repeat. */
async function isStillBanned(
  { platform, vault }: Context,
  entries: readonly JournalEntry[],
): Promise<boolean> {
  const ban = entries.find(({ events }) => events.some(({ type }) => type === PlayerBanned.type));
  const profile = ban && (await vault.get(Profile, ban));
  return profile !== undefined && activeBan(profile, platform.clock.now()) !== undefined;
}

export async function closeConnection({ platform, vault }: Context, connection: Connection): Promise<void> {
  await hangUp(platform, connection.connectionId);
  await removeConnection(vault, connection);
}

async function push(
  { platform, vault }: Context,
  connection: Connection,
  messages: readonly string[],
): Promise<void> {
  for (const message of messages) {
    if ((await postTo(platform, connection.connectionId, message)) === "done") continue;
    if (platform.clock.now() - connection.connectedAt > OPENING_TIME)
      await removeConnection(vault, connection);
    return;
  }
}

export const closeEndedSessions = reaction({
  record: Session,
  on: ["deleted"],
  async react(context, sessions): Promise<void> {
    await forEachBounded(sessions, PARALLEL_PLAYERS, async ({ playerId, sessionId }) => {
      for (const connection of await connectionsOf(context.vault, playerId)) {
        if (connection.sessionId === sessionId) await closeConnection(context, connection);
      }
    });
  },
});
