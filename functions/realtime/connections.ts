import * as z from "zod";
import { HOUR, MINUTE } from "../../shared/time/clock.ts";
import { defineRecord } from "../../shared/vault/record.ts";
import type { UnitOfWork } from "../../shared/vault/unit-of-work.ts";
import type { Vault } from "../../shared/vault/vault.ts";

const connection = z.object({
  connectionId: z.string(),
  playerId: z.string(),
  sessionId: z.string(),
  connectedAt: z.int(),
  /** What it has subscribed to. Only the record that is found by the connection has these. */
  channels: z.array(z.string()).optional(),
});
export type Connection = z.infer<typeof connection>;

/** The gateway ends every connection after two hours, and does not always say so. */
export const endOf = ({ connectedAt }: Connection): number => connectedAt + 2 * HOUR + 5 * MINUTE;

const common = { schema: connection, expiresAt: endOf };

/** Stored twice: a frame names only its connection, and a push only its player. */
export const Connection = defineRecord({
  name: "connection",
  pk: "CONNECTION#{connectionId}",
  sk: "CONNECTION",
  ...common,
});
export const PlayerConnection = defineRecord({
  name: "playerConnection",
  pk: "PLAYER#{playerId}",
  sk: "CONNECTION#{connectionId}",
  ...common,
});

export function addConnection(unit: UnitOfWork, added: Connection): void {
  unit.create(Connection, added);
  unit.create(PlayerConnection, added);
}

export async function removeConnection(vault: Vault, gone: Connection): Promise<void> {
  await vault.transact((unit) =>
    Promise.all([unit.remove(Connection, gone), unit.remove(PlayerConnection, gone)]),
  );
}

export async function connectionsOf(vault: Vault, playerId: string): Promise<Connection[]> {
  const found: Connection[] = [];
  for await (const each of vault.iterate(PlayerConnection, { playerId })) found.push(each);
  return found;
}
