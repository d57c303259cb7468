import { getOrCreate } from "../../../shared/collections.ts";
import { newId } from "../../../shared/ids.ts";
import type { Tx } from "../../../shared/runtime/context.ts";
import type { CoreRecord } from "./records.ts";
import { RecordLink, Snapshot } from "./traces.ts";

/** One for each unit of work, so that saving a record twice in it leaves one snapshot. */
const snapshotIds = new WeakMap<Tx, string>();

/** Saves a record, or without a value deletes it, together with its links and its snapshot. */
export async function writeRecord<Data>(
  tx: Tx,
  core: CoreRecord<Data>,
  key: object,
  value: Data | undefined,
): Promise<void> {
  const { spec, type } = core;
  let before: Data | undefined;
  await tx.update(type, key, (stored) => {
    before = stored;
    // A copy, since the unit of work takes the same object for no change.
    return value && { ...value };
  });
  const hash = core.hashOf(key);
  const id = getOrCreate(snapshotIds, tx, () => newId(tx.now));
  if (spec.history && value) {
    const { _format: format = 1, json } = type.toItem(value);
    const snapshot = {
      hash,
      id,
      at: tx.now,
      format,
      json: String(json),
      expiresAt: core.snapshotExpiry(tx.now),
    };
    await tx.update(Snapshot, snapshot, () => snapshot);
  }

  const [were, are] = [before, value].map((data) => new Set(data ? spec.players?.(data) : []));
  // Snapshots outlive the record, and erasure must still find them.
  const expiryOf = (data: Data | undefined): number | undefined =>
    data && !spec.history ? spec.expiresAt?.(data) : undefined;
  const link = { hash, record: spec.name, key: core.keyText(key), expiresAt: expiryOf(value) };
  const changed = [...(are ?? [])].filter(
    (playerId) => !were?.has(playerId) || expiryOf(before) !== link.expiresAt,
  );
  const gone = spec.history ? [] : [...(were ?? [])].filter((playerId) => !are?.has(playerId));
  await Promise.all([
    ...changed.map((playerId) => tx.update(RecordLink, { playerId, hash }, () => ({ playerId, ...link }))),
    ...gone.map((playerId) => tx.remove(RecordLink, { playerId, hash })),
  ]);
}
