import { BatchWriteCommand } from "@aws-sdk/lib-dynamodb";
import { inParallel, times } from "../support/api.ts";

const PER_CALL = 25;

/** As the vault would store it, but with no type, so that the stream's filter passes over it. */
export function planted(type, record) {
  const fields = Object.entries({ ...type.toItem(record), _type: undefined, _commits: "planted" });
  return JSON.parse(JSON.stringify(Object.fromEntries(fields)));
}

/** Writes items straight into the table, since the API would take hours over a million. */
export async function plant(table, count, itemAt) {
  let next = 0;
  await inParallel(4, async () => {
    while (next < count) {
      const from = next;
      next += PER_CALL;
      const questkeep = times(Math.min(PER_CALL, count - from), (offset) => ({
        PutRequest: { Item: itemAt(from + offset) },
      }));
      await table.send(new BatchWriteCommand({ RequestItems: { questkeep } }));
    }
  });
}
