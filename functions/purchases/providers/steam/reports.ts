import * as z from "zod";
import { forEachBounded } from "../../../../shared/collections.ts";
import { defineJob, enqueueUnlessThere, Later } from "../../../../shared/jobs/job.ts";
import type { Context, Tx } from "../../../../shared/runtime/context.ts";
import { DAY, isoTime, MINUTE, SECOND } from "../../../../shared/time/clock.ts";
import { isSale, Order } from "../../order.ts";
import { orderKnownAs } from "../../payments/payment.ts";
import { settleOrQueue } from "../../payments/polling.ts";
import { isRefusal, microTxn, newsFrom, refused, type Transaction, transaction } from "./transactions.ts";

const EVERY = 5 * MINUTE;
const ORDERS_PER_PAGE = 1000;
const PARALLEL_ORDERS = 20;

/** A subscription that began in Steam's store has fewer fields, and is not ours. */
const report = z.object({ orders: z.array(z.looseObject({ time: transaction.shape.time })).default([]) });

async function settleReported(context: Context, told: Transaction | undefined): Promise<void> {
  const key = told && (await orderKnownAs(context.vault, "steam", told.orderid));
  const order = key && (await context.vault.get(Order, key));
  if (told && isSale(order)) await settleOrQueue(context, newsFrom(order, told), key);
}

/** Steam tells of refunds and chargebacks in no other way. The job's input is its cursor: the latest time that it has seen. */
export const steamReportJob = defineJob({
  name: "purchases.readSteamReport",
  input: z.object({ sandbox: z.boolean(), since: z.int() }),
  async run(context, { sandbox, since }) {
    const time = `${isoTime(since).slice(0, 19)}Z`;
    const page = await microTxn(
      context,
      { method: "GetReport", sandbox, reply: report },
      { type: "SETTLEMENT", time, maxresults: ORDERS_PER_PAGE },
    );
    if (isRefusal(page)) throw refused("GetReport", page);
    await forEachBounded(page.orders, PARALLEL_ORDERS, (each) =>
      settleReported(context, transaction.safeParse(each).data),
    );

    // A short page is not the end, but one with nothing newer is.
    const newest = Math.max(since, ...page.orders.map((each) => Date.parse(each.time)));
    if (newest > since) return { sandbox, since: newest };
    if (page.orders.length < ORDERS_PER_PAGE)
      return new Later({ sandbox, since }, context.platform.clock.now() + EVERY);
    context.platform.log.error("Steam's report has more orders in one second than a page holds", { time });
    return { sandbox, since: since + SECOND };
  },
});

/** The first sale starts it, so a game that sells nothing on Steam never asks. */
export function startReadingReports(tx: Tx, sandbox: boolean): Promise<void> {
  const placing = { id: sandbox ? "steam-sandbox-report" : "steam-report", dueAt: tx.now + EVERY };
  return enqueueUnlessThere(tx, steamReportJob, { sandbox, since: tx.now - 30 * DAY }, placing);
}
