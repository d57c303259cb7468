import * as z from "zod";
import { forEachBounded } from "../../shared/collections.ts";
import { Profile } from "../../shared/identity/profile.ts";
import { defineJob, enqueue } from "../../shared/jobs/job.ts";
import { eventsOf, JournalEntry } from "../../shared/journal/entry.ts";
import { playerRecords } from "../../shared/privacy/personal-data.ts";
import { reaction } from "../../shared/runtime/reaction.ts";
import { DAY } from "../../shared/time/clock.ts";
import { defineRecord } from "../../shared/vault/record.ts";

const PARALLEL_ENTRIES = 10;
/** Longer than the bucket keeps a failed stream batch, which is the latest that an event can come again. */
const REMEMBERED_FOR = 35 * DAY;

const eventKey = z.object({ playerId: z.string(), eventId: z.string() });

/** Commits with the hook's own writes, so that it takes effect once however often the event is delivered. */
const HookedEvent = defineRecord({
  name: "hookedEvent",
  pk: "PLAYER#{playerId}",
  sk: "HOOKED#{eventId}",
  schema: eventKey.extend({ at: z.int() }),
  expiresAt: ({ at }) => at + REMEMBERED_FOR,
});

export const hookedEvents = playerRecords("hookedEvents", HookedEvent);

export const eventHookJob = defineJob({
  name: "logic.eventHook",
  input: eventKey,
  run: (context, key) =>
    context.transact(async (tx) => {
      const { playerId, eventId } = key;
      const [isDone, profile, entry, logic] = await Promise.all([
        tx.get(HookedEvent, key),
        tx.peek(Profile, key),
        tx.peek(JournalEntry, { playerId, id: eventId.split(".")[0] ?? "" }),
        tx.platform.logic.load(),
      ]);
      const event = entry && eventsOf(entry).find((each) => each.eventId === eventId);
      if (isDone || !profile || !event) return undefined;
      tx.put(HookedEvent, { ...key, at: tx.now });
      await logic.runEventHook(tx, playerId, event);
      return undefined;
    }),
});

/** Each as a job, so that a game's slow or failing hook holds up no push and no rank. */
export const queueEventHooks = reaction({
  record: JournalEntry,
  on: ["written"],
  async react({ platform, vault }, entries): Promise<void> {
    const { events: wanted } = platform.logic.manifest;
    const hooked = entries.filter(({ events }) => events.some(({ type }) => wanted.includes(type)));
    await forEachBounded(hooked, PARALLEL_ENTRIES, (entry) =>
      vault.transact(async (unit) => {
        const { playerId } = entry;
        for (const { type, eventId } of eventsOf(entry))
          if (wanted.includes(type)) enqueue(unit, eventHookJob, { playerId, eventId }, { playerId });
      }),
    );
  },
});
