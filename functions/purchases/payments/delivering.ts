import { sum } from "../../../shared/collections.ts";
import { activeBan, imposeBan } from "../../../shared/identity/bans.ts";
import { Profile } from "../../../shared/identity/profile.ts";
import type { EntryDraft } from "../../../shared/journal/journal.ts";
import { runHook } from "../../../shared/logic/hooks.ts";
import type { Tx } from "../../../shared/runtime/context.ts";
import { noteInHistory, type SaleOrder } from "../order.ts";
import { grantLine, reclaimLine } from "./goods.ts";
import { type Reversal, sharesOf } from "./reversals.ts";

async function countSpending(
  tx: Tx,
  entry: EntryDraft,
  { playerId, sale }: SaleOrder,
  shares: readonly number[],
): Promise<void> {
  const spent = Math.round(sum(sale.lines.map(({ usdCents }, at) => usdCents * (1 - (shares[at] ?? 0)))));
  const change = spent - sale.spentUsdCents;
  sale.spentUsdCents = spent;
  if (!sale.sandbox) entry.revenueUsdCents += change;
  if (change !== 0)
    await tx.update(
      Profile,
      { playerId },
      (profile) => profile && { ...profile, spentUsdCents: profile.spentUsdCents + change },
    );
}

/** Once for an order, so that an operator who lifts the ban is not overruled by a repeated webhook. */
async function banFor(tx: Tx, { id, playerId, sale }: SaleOrder, { kind }: Reversal): Promise<void> {
  sale.hasBanned = true;
  const profile = await tx.get(Profile, { playerId });
  if (profile && activeBan(profile, tx.now)?.until !== null)
    await imposeBan(tx, playerId, {
      reason: `The payment of order ${id} was ${kind === "refund" ? "refunded" : "charged back"}.`,
    });
}

/** Brings a paid order's goods, and the order itself, into line with all that is known of its reversals. */
export async function deliver(tx: Tx, order: SaleOrder, reversals: readonly Reversal[]): Promise<void> {
  const { id, playerId, provider, sale } = order;
  const standing = reversals.filter(({ stands }) => stands);
  const shares = sharesOf(sale, standing);
  const reclaimed = sharesOf(
    sale,
    standing.filter(({ policy }) => policy !== "keep"),
  );
  const returned = sum(shares) / shares.length;
  const gravest = standing.some(({ kind }) => kind === "chargeback") ? "chargeback" : "refund";
  const event = returned < sale.returned ? "reinstated" : gravest;
  if (returned !== sale.returned)
    noteInHistory(sale, tx.now, event, `${Math.round(100 * returned)}% has gone back`);
  sale.returned = returned;

  // A line that was refunded before its payment was heard of is not granted, whatever the policy.
  const due = sale.lines.filter(({ goods }, at) => !goods && shares[at] !== 1);
  const isFirstGrant = due.length > 0 && sale.lines.every(({ goods }) => !goods);
  const source = { kind: due.length > 0 ? "payment" : event, reference: id };
  const entry = tx.journal.entry(playerId, source);
  entry.isPaidFor = true;
  // In turn, since two lines may roll the same loot or take from the same stack.
  for (const line of due) await grantLine(tx, playerId, line, source);
  for (const [at, line] of sale.lines.entries())
    await reclaimLine(tx, playerId, line, reclaimed[at] ?? 0, source);

  order.granted = sale.lines.flatMap(({ goods = [] }) => goods.map(({ taken: _, ...granted }) => granted));
  order.status = returned === 1 ? "refunded" : "closed";
  await countSpending(tx, entry, order, shares);
  const cause = standing.find(({ policy }) => policy === "ban");
  if (cause && !sale.hasBanned) await banFor(tx, order, cause);
  if (isFirstGrant)
    await runHook(tx, "afterPurchase", {
      playerId,
      orderId: id,
      provider,
      granted: order.granted,
      paid: order.paid,
    });
}
