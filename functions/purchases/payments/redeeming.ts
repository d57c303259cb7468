import { Profile } from "../../../shared/identity/profile.ts";
import { newId } from "../../../shared/ids.ts";
import { Problem } from "../../../shared/problem.ts";
import type { Price } from "../../../shared/rewards/reward.ts";
import type { Context, Tx } from "../../../shared/runtime/context.ts";
import { refuseSandbox } from "../admission.ts";
import type { SaleOrder } from "../order.ts";
import { linesFromStore, type StorePurchase } from "./lines.ts";
import { openOrder, watchOrder } from "./opening.ts";
import { claimantOf, keyAt, Payment } from "./payment.ts";
import type { News } from "./provider.ts";
import { settle } from "./settling.ts";

/** A purchase that began at a store, which we hear of once it has been made. */
export interface Receipt extends StorePurchase {
  readonly transactionId: string;
  readonly state: NonNullable<News["state"]>;
  readonly sandbox: boolean;
  /** As the store reports it. The store sets it, so there is nothing to check it against. */
  readonly charged?: Price | undefined;
  readonly providerOrderId?: string | undefined;
  /** The player that the game named to the store. */
  readonly buyerId?: string | undefined;
  /** Someone else paid, as in Family Sharing. */
  readonly isShared?: boolean;
  readonly reversals?: News["reversals"];
  readonly needsConfirming?: boolean;
}

export const REDEEM_ERRORS = [
  "invalid_proof",
  "already_claimed",
  "not_found",
  "offer_not_prepared",
  "sold_out",
  "sandbox_refused",
  "not_configured",
];

const claimedByAnother = (): Problem =>
  new Problem("already_claimed", "This purchase belongs to another player.");

/** Gives a purchase to a player once. A repeat gets the same order, brought up to date. */
export async function redeem(tx: Tx, playerId: string, receipt: Receipt): Promise<SaleOrder> {
  const { provider, transactionId, buyerId = playerId, sandbox, charged: price, providerOrderId } = receipt;
  const [payment, buyer] = await Promise.all([
    tx.get(Payment, keyAt(provider, transactionId)),
    tx.peek(Profile, { playerId: buyerId }),
  ]);
  let key = await claimantOf(tx.vault, payment);
  if (payment?.orderId ? key?.playerId !== playerId : buyer && buyerId !== playerId) throw claimedByAnother();

  const isNew = !key;
  if (!key) {
    await refuseSandbox(tx.config, sandbox);
    key = { playerId, id: newId(tx.now) };
    const found = await linesFromStore(tx, key, receipt);
    const lines = receipt.isShared ? found.map((line) => ({ ...line, usdCents: 0 })) : found;
    await openOrder(tx, key, provider, { lines, price, sandbox, providerOrderId });
  }
  const order = await settle(tx, receipt, key);
  if (!order) throw new Problem("not_found", `There is no player "${playerId}".`);
  if (isNew && order.status === "open") watchOrder(tx, key);
  return order;
}

/**
 * For a store's notification. A paid purchase that names its player is granted, so that it arrives even if the game has
 * crashed. One that cannot be is left for the game to send, and only its reversals are noted.
 */
export async function hearFromStore({ transact }: Context, receipt: Receipt): Promise<void> {
  const { buyerId, state } = receipt;
  try {
    if (buyerId && state === "paid") return void (await transact((tx) => redeem(tx, buyerId, receipt)));
  } catch (error) {
    if (!(error instanceof Problem) || error.status >= 500) throw error;
  }
  await transact((tx) => settle(tx, receipt));
}
