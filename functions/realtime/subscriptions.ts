import * as z from "zod";
import { Subscription, subscribe, subscriptionOf } from "../../shared/channels/channel.ts";
import { configId } from "../../shared/http/fields.ts";
import { validate } from "../../shared/http/validate.ts";
import { sessionEnded } from "../../shared/identity/session-check.ts";
import { Problem } from "../../shared/problem.ts";
import type { Context } from "../../shared/runtime/context.ts";
import { channelOf, findBoard } from "../leaderboards/actions.ts";
import { Connection, endOf } from "./connections.ts";

const MAX_CHANNELS = 20;

const named = z.strictObject({ board: configId });

export async function followBoard(
  context: Context,
  connectionId: string,
  data: unknown,
  { isOn }: { isOn: boolean },
): Promise<{ board: string }> {
  const { board } = validate(named, data, "data");
  const channel = channelOf(board);
  await context.transact(async (tx) => {
    const [connection] = await Promise.all([
      tx.get(Connection, { connectionId }),
      isOn && findBoard(tx, board),
    ]);
    if (!connection) throw sessionEnded();
    const { channels = [] } = connection;
    if (channels.includes(channel) === isOn) return;
    if (isOn && channels.length >= MAX_CHANNELS)
      throw new Problem("too_many_subscriptions", `A socket has at most ${MAX_CHANNELS} subscriptions.`);
    tx.put(Connection, {
      ...connection,
      channels: isOn ? [...channels, channel] : channels.filter((other) => other !== channel),
    });
    await (isOn
      ? subscribe(tx, channel, connectionId, endOf(connection))
      : tx.remove(Subscription, subscriptionOf(channel, connectionId)));
  });
  return { board };
}
