import { personalRows } from "../../shared/privacy/personal-data.ts";
import { defineRecord } from "../../shared/vault/record.ts";
import { describeOrder, Order, order, storedOrder } from "./orders.ts";

/** An erased player's order. The studio's books still need it, but not whose it was. */
const AnonymousOrder = defineRecord({
  name: "anonymousOrder",
  pk: "ORDER#{id}",
  sk: "ORDER",
  schema: storedOrder.omit({ playerId: true }),
});

export const playerOrders = personalRows({
  name: "orders",
  source: Order,
  partsFor: (playerId) => ({ playerId }),
  show: (stored) => order.parse(describeOrder(stored)),
  erase: ({ vault }, key) =>
    vault.transact(async (unit) => {
      const stored = await unit.get(Order, key);
      if (!stored) return;
      unit.delete(Order, stored);
      // An instance's id can be derived from its owner's.
      const granted = stored.granted.map((reward) => ({ ...reward, instanceIds: undefined }));
      unit.create(AnonymousOrder, { ...stored, granted });
    }),
});
