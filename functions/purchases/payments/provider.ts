import type { Price } from "../../../shared/rewards/reward.ts";
import type { Context } from "../../../shared/runtime/context.ts";
import type { SaleOrder } from "../order.ts";
import type { Reversal } from "./reversals.ts";

/** What a provider says of one payment, in our words. It may be old, or a repeat. */
export interface News {
  readonly provider: string;
  readonly transactionId?: string | undefined;
  /** `approved` is the buyer's consent, before any money has moved. Absent when it tells only of reversals. */
  readonly state?: "waiting" | "approved" | "pending" | "paid" | "failed" | "canceled" | undefined;
  /** With `failed`, why. */
  readonly failure?: string | undefined;
  readonly price?: Price | undefined;
  readonly sandbox?: boolean | undefined;
  /** Any other way in which the payment is not for the order. */
  readonly mismatch?: string | undefined;
  readonly reversals?: readonly Reversal[] | undefined;
  /** The provider must be told once the goods have been granted. */
  readonly needsConfirming?: boolean | undefined;
}

export interface Refund {
  /** The same each time that this refund is attempted. */
  readonly id: string;
  /** Without it, all that is left. */
  readonly amount?: number | undefined;
}

/** What the order's life needs of a provider. Every call must be safe to make twice. */
export interface Provider {
  look(context: Context, order: SaleOrder): Promise<News>;
  /** Takes the money of an approved order. */
  collect?(context: Context, order: SaleOrder): Promise<News>;
  /** Stops the buyer from paying, where they could without us. It answers with the state after that. */
  withdraw?(context: Context, order: SaleOrder): Promise<News>;
  confirm?(context: Context, order: SaleOrder): Promise<void>;
  refund?(context: Context, order: SaleOrder, refund: Refund): Promise<News>;
}

/** Why a payment must not be granted for this order, if it must not. */
export function mismatchOf(
  { sale }: SaleOrder,
  { price, sandbox = sale.sandbox, mismatch }: News,
): string | undefined {
  if (sandbox !== sale.sandbox)
    return `The payment is a ${sandbox ? "test" : "live"} one, and the order is not.`;
  if (price && sale.price && (price.currency !== sale.price.currency || price.amount !== sale.price.amount))
    return `The payment is of ${price.amount} ${price.currency}, and the order of ${sale.price.amount} ${sale.price.currency}.`;
  return mismatch;
}
