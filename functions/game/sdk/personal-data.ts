import { deleteRecord, type PersonalData, personalRows } from "../../../shared/privacy/personal-data.ts";
import type { Context } from "../../../shared/runtime/context.ts";
import { isoTime } from "../../../shared/time/clock.ts";
import { versionIn } from "./reading.ts";
import type { CoreRecord, Fields } from "./records.ts";
import { RecordLink, Snapshot } from "./traces.ts";
import { type Declared, inTransaction } from "./transaction.ts";
import { writeRecord } from "./writing.ts";

/** Few, since each may bring a large record and its history. */
const LINKS_PER_STEP = 10;

type Link = NonNullable<ReturnType<typeof RecordLink.read>>;

export function gameData(records: readonly CoreRecord[], declared: Declared): PersonalData {
  const coreOf = (link: Link): CoreRecord | undefined =>
    records.find(({ spec }) => spec.name === link.record);
  const isTheirs = ({ spec }: CoreRecord, data: Fields | undefined, { playerId }: Link): data is Fields =>
    data !== undefined && spec.players?.(data).includes(playerId) === true;

  async function* snapshotsOf(
    { vault }: Context,
    core: CoreRecord,
    link: Link,
    withExpired = false,
  ): AsyncGenerator<Snapshot> {
    if (!core.spec.history) return;
    for await (const snapshot of vault.iterate(Snapshot, { hash: link.hash }, { withExpired }))
      if (isTheirs(core, versionIn(core, snapshot).record, link)) yield snapshot;
  }

  async function exportLink(context: Context, link: Link): Promise<unknown[]> {
    const core = coreOf(link);
    if (!core) return [];
    const { name: type, exported = (data: Fields): unknown => data } = core.spec;
    const data = await context.vault.get(core.type, JSON.parse(link.key));
    const found: unknown[] = isTheirs(core, data, link) ? [{ type, record: exported(data) }] : [];
    for await (const snapshot of snapshotsOf(context, core, link))
      found.push({ type, record: exported(versionIn(core, snapshot).record), savedAt: isoTime(snapshot.at) });
    return found;
  }

  async function eraseLink(context: Context, link: Link): Promise<void> {
    const core = coreOf(link);
    // Without its declaration, the record's key cannot be worked out. The job's alarm says so.
    if (!core)
      throw new Error(`A player has records of the type "${link.record}", which defineGame no longer lists.`);
    const key = JSON.parse(link.key);
    await context.transact(async (tx) => {
      const data = await tx.get(core.type, key);
      if (!data) return tx.remove(core.type, key);
      if (!isTheirs(core, data, link)) return;
      await inTransaction(tx, declared, "erasure", async (transaction) =>
        core.spec.onErase?.(transaction, data, link.playerId),
      );
      await writeRecord(tx, core, key, undefined);
    });
    for await (const snapshot of snapshotsOf(context, core, link, true))
      await deleteRecord(context, Snapshot, snapshot);
    await deleteRecord(context, RecordLink, link);
  }

  return {
    ...personalRows({
      name: "game",
      source: RecordLink,
      partsFor: (playerId) => ({ playerId }),
      erase: eraseLink,
    }),
    async export(context, playerId, after) {
      const { rows, next } = await context.vault.query(
        RecordLink,
        { playerId },
        { limit: LINKS_PER_STEP, after },
      );
      return { records: (await Promise.all(rows.map((link) => exportLink(context, link)))).flat(), next };
    },
  };
}
