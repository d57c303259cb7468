import { Broadcast, Subscription } from "../../shared/channels/channel.ts";
import { forEachBounded } from "../../shared/collections.ts";
import { defineJob } from "../../shared/jobs/job.ts";
import { postTo } from "./gateway.ts";

const SOCKETS_PER_SLICE = 500;
const PARALLEL_SOCKETS = 20;

export const broadcastJob = defineJob({
  ...Broadcast,
  async run({ platform, vault }, { after, ...broadcast }) {
    const { channel, shard, event } = broadcast;
    const { rows, next } = await vault.query(
      Subscription,
      { channel, shard },
      { limit: SOCKETS_PER_SLICE, after },
    );
    const message = JSON.stringify(event);
    await forEachBounded(rows, PARALLEL_SOCKETS, async (subscription) => {
      if ((await postTo(platform, subscription.connectionId, message)) === "gone")
        await vault.transact((unit) => unit.remove(Subscription, subscription));
    });
    return next && { ...broadcast, after: next };
  },
});
