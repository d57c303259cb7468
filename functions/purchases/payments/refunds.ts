import * as z from "zod";
import { printableText } from "../../../shared/http/fields.ts";
import { route } from "../../../shared/http/route.ts";
import { newId } from "../../../shared/ids.ts";
import { defineJob, enqueue } from "../../../shared/jobs/job.ts";
import { invalidField, Problem } from "../../../shared/problem.ts";
import { isSale, noteInHistory, Order, type SaleOrder } from "../order.ts";
import { providerOf } from "../providers/registry.ts";
import { orderKey } from "./jobs.ts";
import { describeRecord, orderRecord } from "./overseeing.ts";
import { keyOfOrder } from "./payment.ts";
import { settle } from "./settling.ts";

/** Erasing the player does not cancel it, so that a refund which was promised is never dropped in silence. */
export const refundJob = defineJob({
  name: "purchases.refund",
  input: z.object({ order: orderKey, id: z.string(), amount: z.int().optional() }),
  async run(context, { order: key, ...refund }) {
    const order = await context.vault.get(Order, key);
    if (!isSale(order))
      throw new Error(`The player of order ${key.id} has been erased. Refund it at its provider.`);
    if (order.status === "refunded") return undefined;
    const news = await providerOf(order.provider)?.refund?.(context, order, refund);
    if (news) await context.transact((tx) => settle(tx, news, key));
    return undefined;
  },
});

function checkRefund({ provider, status, sale }: SaleOrder, amount: number | undefined): void {
  if (!providerOf(provider)?.refund)
    throw new Problem("not_refundable", `A purchase at ${provider} is refunded there, and we hear of it.`);
  if (status !== "closed") throw new Problem("not_refundable", `This order is ${status}.`);
  if (amount === undefined) return;
  if (provider === "steam") throw invalidField("amount", "Steam refunds only whole orders");
  const left = Math.round((sale.price?.amount ?? 0) * (1 - sale.returned));
  if (amount > left) throw invalidField("amount", `is more than the ${left} that is left`);
}

export const refundOrder = route({
  method: "POST",
  path: "/v1/admin/orders/{id}/refunds",
  summary:
    "Have Steam, Stripe or PayPal refund an order. A job does it, and the order's history then shows it.",
  access: ["support", "admin"],
  body: z.strictObject({
    amount: z
      .int()
      .min(1)
      .optional()
      .describe("In the currency's minor unit. The default is all that is left."),
    keepGoods: z.boolean().default(false).describe("An order's first refund decides this for all of them."),
    reason: printableText(500).describe("Kept in the order's history, and never shown to the player."),
  }),
  status: 202,
  output: orderRecord,
  errors: ["not_found", "not_refundable"],
  safeToRepeat: false,
  async handler({ tx, params, body: { amount, keepGoods, reason } }) {
    const key = await keyOfOrder(tx.vault, params.id);
    const order = key && (await tx.get(Order, key));
    if (!key || !isSale(order))
      throw new Problem("not_found", `There is no real-money order "${params.id}" with a player.`);
    checkRefund(order, amount);
    // The provider will report it as any other refund, and no one is banned for one that we chose to give.
    order.sale.refundPolicy = keepGoods ? "keep" : "clawBack";
    noteInHistory(order.sale, tx.now, "refund_requested", reason);
    tx.put(Order, order);
    enqueue(tx, refundJob, { order: key, id: newId(tx.now), amount });
    return describeRecord(order);
  },
});
