import * as z from "zod";
import { sha256 } from "../../../shared/ids.ts";
import { defineJob, enqueueUnlessThere } from "../../../shared/jobs/job.ts";
import { price } from "../../../shared/rewards/reward.ts";
import type { Context } from "../../../shared/runtime/context.ts";
import type { OrderKey } from "../order.ts";
import { orderKey } from "./jobs.ts";
import type { News } from "./provider.ts";
import { reversal } from "./reversals.ts";
import { settle } from "./settling.ts";

const storedNews = z.object({
  provider: z.string(),
  transactionId: z.string().optional(),
  state: z.enum(["waiting", "approved", "pending", "paid", "failed", "canceled"]).optional(),
  price: price.optional(),
  mismatch: z.string().optional(),
  needsConfirming: z.boolean().optional(),
  reversals: z.array(reversal).readonly().optional(),
});

export const settlingJob = defineJob({
  name: "purchases.settle",
  input: z.object({ news: storedNews, key: orderKey.optional() }),
  async run({ transact }, { news, key }) {
    await transact((tx) => settle(tx, news, key));
    return undefined;
  },
});

/** For a poll. News that cannot be settled goes to a job of its own, so that one order never holds up the cursor. */
export async function settleOrQueue({ transact }: Context, news: News, key?: OrderKey): Promise<void> {
  await transact((tx) => settle(tx, news, key)).catch(() =>
    transact((tx) =>
      enqueueUnlessThere(tx, settlingJob, { news, key }, { id: sha256(JSON.stringify(news)) }),
    ),
  );
}
