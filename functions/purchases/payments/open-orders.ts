import type { Context, Tx } from "../../../shared/runtime/context.ts";
import { MINUTE } from "../../../shared/time/clock.ts";
import { countAttempt } from "../admission.ts";
import { isSale, Order, type SaleOrder } from "../order.ts";
import { providerOf } from "../providers/registry.ts";
import { mismatchOf, type News, type Provider } from "./provider.ts";
import { settle } from "./settling.ts";

/** Longer than any call to a provider. */
const COLLECTING_TIME = MINUTE;

/** `collect` takes the money if the buyer has approved, and `abandon` ends the order unless they have paid. */
export type Intent = "look" | "collect" | "abandon";

/** False if the order has ended meanwhile. An ended order has freed its offers, and must not be charged for. */
function reserveForCollecting({ vault }: Context, key: SaleOrder): Promise<boolean> {
  return vault.transact(async (unit) => {
    const order = await unit.get(Order, key);
    if (!isSale(order) || order.status !== "open") return false;
    unit.put(Order, { ...order, sale: { ...order.sale, collectingUntil: unit.now + COLLECTING_TIME } });
    return true;
  });
}

async function newsOf(context: Context, provider: Provider, order: SaleOrder, intent: Intent): Promise<News> {
  const news = await provider.look(context, order);
  if (intent === "abandon" && (news.state === "waiting" || news.state === "approved"))
    return provider.withdraw?.(context, order) ?? { provider: news.provider, state: "canceled" };
  const isReady = intent === "collect" && news.state === "approved" && !mismatchOf(order, news);
  if (!isReady || !provider.collect) return news;
  return (await reserveForCollecting(context, order))
    ? provider.collect(context, order)
    : { provider: news.provider };
}

/** Asks the provider how an order stands, acts on that, and commits the outcome. */
export async function followUp(context: Context, order: SaleOrder, intent: Intent): Promise<SaleOrder> {
  const provider = providerOf(order.provider);
  if (!provider) return order;
  const news = await newsOf(context, provider, order, intent);
  return (await context.transact((tx) => settle(tx, news, order))) ?? order;
}

/** For a request on the buyer's behalf. An order that is not open is answered as it is. */
export async function askAbout(tx: Tx, order: Order, intent: Intent): Promise<Order> {
  if (!isSale(order) || order.status !== "open") return order;
  await countAttempt(tx, "checksPerHour", order.playerId);
  return tx.once("follow up", (context) => followUp(context, order, intent));
}
