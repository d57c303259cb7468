import * as z from "zod";
import { route } from "../../../shared/http/route.ts";
import { sha256 } from "../../../shared/ids.ts";
import { defineEvent } from "../../../shared/journal/event.ts";
import { rewardSheets } from "../../../shared/rewards/check.ts";
import { grant } from "../../../shared/rewards/grant.ts";
import { Instance, isOwned } from "../../../shared/rewards/instances.ts";
import { type CatalogItem, Items } from "../../../shared/rewards/items-sheet.ts";
import { type Granted, grantedReward } from "../../../shared/rewards/reward.ts";
import type { Tx } from "../../../shared/runtime/context.ts";
import { defineRecord } from "../../../shared/vault/record.ts";
import { describeRetirement, languageQuery, translatorOf } from "../catalog/listings.ts";
import { takeOut } from "./moving.ts";

const ITEMS_PER_CALL = 50;
const EXCHANGES_PER_CALL = 25;
const SOURCE = { kind: "retirement" };

/** Of the items that are retired now, by a short hash, so that the record stays small beside the catalogue. */
export const Retirements = defineRecord({
  name: "retirements",
  pk: "PLAYER#{playerId}",
  sk: "RETIREMENTS",
  schema: z.object({
    playerId: z.string(),
    /** Nothing is left to do for these. */
    settled: z.array(z.string()),
    /** The player has been told of these, and still has copies to exchange. */
    told: z.array(z.string()),
  }),
});

const notice = z
  .object({ itemId: z.string(), reason: z.string().nullable(), replacementId: z.string().nullable() })
  .meta({ id: "Retirement" });

export const ItemsRetired = defineEvent({
  type: "items.retired",
  summary: "Items that the player owned have been retired.",
  data: z.object({ itemIds: z.array(z.string()) }),
});

const markOf = ({ itemId }: CatalogItem): string => sha256(itemId).slice(0, 10);

async function copiesOf(tx: Tx, playerId: string, { itemId }: CatalogItem): Promise<Instance[]> {
  const copies: Instance[] = [];
  const options = {
    startsWith: `${itemId}:`,
    limit: EXCHANGES_PER_CALL + 1,
    keep: (held: Instance) => isOwned(held, tx.now),
  };
  for await (const held of tx.vault.iterate(Instance, { playerId }, options)) {
    // Of those that cannot be exchanged, one of each sort is enough to know.
    const isKnown =
      !isExchangeable(held) &&
      copies.some((other) => !isExchangeable(other) && !other.rental === !held.rental);
    if (!isKnown && copies.push(held) > EXCHANGES_PER_CALL + 2) break;
  }
  return copies;
}

/** A rental runs out by itself, and one that is in use waits until it is free. */
const isExchangeable = ({ status, rental }: Instance): boolean => status === "available" && !rental;

async function exchange(tx: Tx, copies: readonly Instance[]): Promise<Granted[]> {
  const granted = copies.map(async ({ playerId, id }) => {
    const held = await tx.get(Instance, { playerId, id });
    if (!isOwned(held, tx.now) || !isExchangeable(held)) return [];
    takeOut(tx, tx.journal.entry(playerId, SOURCE), held, held.quantity);
    return grant(tx, playerId, [{ kind: "item", id: held.itemId, amount: held.quantity }], SOURCE);
  });
  return (await Promise.all(granted)).flat();
}

export const settleRetirements = route({
  method: "POST",
  path: "/v1/inventory/retirements",
  summary: "Learn, once, of retired items that the player owns, and exchange those that have a replacement.",
  access: "player",
  body: z.strictObject(languageQuery),
  output: z.object({
    retired: z.array(notice),
    granted: z.array(grantedReward),
    hasMore: z.boolean().describe("Call again."),
  }),
  errors: ["amount_limit"],
  safeToRepeat: false,
  async handler({ tx, playerId, body }) {
    const [sheets, translator, stored] = await Promise.all([
      rewardSheets(tx, playerId),
      translatorOf(tx, body.language),
      tx.get(Retirements, { playerId }),
    ]);
    const all = [...sheets.rowsOf(Items).values()].filter((item) => item.retired);
    const [settled, told] = [new Set(stored?.settled), new Set(stored?.told)];
    // Those that only wait for a copy in use come last, so that they keep no other from its turn.
    const pending = all
      .filter((item) => !settled.has(markOf(item)))
      .sort((left, right) => Number(told.has(markOf(left))) - Number(told.has(markOf(right))));
    const found = await Promise.all(
      pending
        .slice(0, ITEMS_PER_CALL)
        .map(async (item) => ({ item, copies: await copiesOf(tx, playerId, item) })),
    );

    const news = found
      .filter(({ item, copies }) => copies.length > 0 && !told.has(markOf(item)))
      .map(({ item }) => item);
    const due = found.flatMap(({ item, copies }) => (item.replacement ? copies.filter(isExchangeable) : []));
    const exchanged = due.slice(0, EXCHANGES_PER_CALL);
    for (const { item, copies } of found) {
      const isDone = !item.replacement || copies.every((held) => held.rental || exchanged.includes(held));
      (isDone ? settled : told).add(markOf(item));
    }
    const marks = all.map(markOf);
    if (found.length > 0)
      tx.put(Retirements, {
        playerId,
        settled: marks.filter((mark) => settled.has(mark)),
        told: marks.filter((mark) => told.has(mark) && !settled.has(mark)),
      });
    if (news.length > 0)
      tx.journal
        .entry(playerId, SOURCE)
        .raise(ItemsRetired, () => ({ itemIds: news.map(({ itemId }) => itemId) }));
    return {
      retired: news.map((item) => ({ itemId: item.itemId, ...describeRetirement(item, translator) })),
      granted: await exchange(tx, exchanged),
      hasMore: due.length > exchanged.length || marks.some((mark) => !settled.has(mark) && !told.has(mark)),
    };
  },
});
