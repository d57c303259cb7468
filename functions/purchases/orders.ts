import * as z from "zod";
import { timestamp } from "../../shared/http/fields.ts";
import { mapPage, pageFromTable, pageOf, pageQuery } from "../../shared/http/pages.ts";
import { route } from "../../shared/http/route.ts";
import { Problem } from "../../shared/problem.ts";
import { grantedReward, price } from "../../shared/rewards/reward.ts";
import { isoTime } from "../../shared/time/clock.ts";
import { defineRecord } from "../../shared/vault/record.ts";

const orderFields = {
  id: z.string(),
  status: z.enum(["open", "closed", "refunded", "canceled", "failed"]),
  provider: z.string().describe("`wallet` for game currency."),
  providerTransactionId: z.string().nullable(),
  granted: z.array(grantedReward),
  paid: z.array(price),
};

export const storedOrder = z.object({ playerId: z.string(), ...orderFields, createdAt: z.int() });
export type Order = z.infer<typeof storedOrder>;

export const Order = defineRecord({
  name: "order",
  pk: "PLAYER#{playerId}",
  sk: "ORDER#{id}",
  schema: storedOrder,
});

export const order = z.object({ ...orderFields, createdAt: timestamp }).meta({ id: "Order" });

export function describeOrder(stored: Order): z.infer<typeof order> {
  return { ...stored, createdAt: isoTime(stored.createdAt) };
}

export const listOrders = route({
  method: "GET",
  path: "/v1/purchases",
  summary: "The player's orders, newest first.",
  access: "player",
  query: pageQuery,
  output: pageOf(order),
  async handler(request) {
    const page = await pageFromTable(request, Order, { playerId: request.playerId }, { descending: true });
    return mapPage(page, describeOrder);
  },
});

export const getOrder = route({
  method: "GET",
  path: "/v1/purchases/{id}",
  summary: "One of the player's orders.",
  access: "player",
  output: order,
  errors: ["not_found"],
  async handler({ tx, playerId, params }) {
    const found = await tx.get(Order, { playerId, id: params.id });
    if (!found) throw new Problem("not_found", `The player has no order "${params.id}".`);
    return describeOrder(found);
  },
});
