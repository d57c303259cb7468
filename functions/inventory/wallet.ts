import * as z from "zod";
import { timestamp } from "../../shared/http/fields.ts";
import {
  type ListRequest,
  mapPage,
  type Page,
  pageFromTable,
  pageOf,
  pageQuery,
} from "../../shared/http/pages.ts";
import { route } from "../../shared/http/route.ts";
import { JournalEntry } from "../../shared/journal/entry.ts";
import { balances, readWallet } from "../../shared/rewards/wallet.ts";
import { isoTime } from "../../shared/time/clock.ts";

export const shownWallet = z.object({ balances, version: z.int().describe("As in `wallet.changed`.") });

export const getWallet = route({
  method: "GET",
  path: "/v1/wallet",
  summary: "The player's balance in every currency.",
  access: "player",
  output: shownWallet,
  handler: ({ tx, playerId }) => readWallet(tx, playerId),
});

export const ledgerEntry = z.object({
  id: z.string(),
  at: timestamp,
  source: z.string().describe("Such as `starting_grant`, `purchase`, `steam_app` or `admin`."),
  reference: z.string().optional().describe("The id of the order, trade, item or character that caused it."),
  changes: balances,
  itemChanges: z.record(z.string(), z.int()),
  purseChanges: balances.describe("In the purses of the player's characters."),
});

export const ledgerQuery = pageQuery.extend({
  withItems: z
    .boolean()
    .default(false)
    .describe("Also list the entries in which only items or purses changed."),
});

export async function ledgerOf(
  request: ListRequest & { readonly query: z.output<typeof ledgerQuery> },
  playerId: string,
): Promise<Page<z.infer<typeof ledgerEntry> & { reason?: string | undefined }>> {
  const keep = ({ balanceChanges, itemChanges, purseChanges }: JournalEntry): boolean =>
    Object.keys({ ...balanceChanges, ...(request.query.withItems && { ...itemChanges, ...purseChanges }) })
      .length > 0;
  const page = await pageFromTable(request, JournalEntry, { playerId }, { descending: true, keep });
  return mapPage(
    page,
    ({ id, at, source: { kind, reference, reason }, balanceChanges, itemChanges, purseChanges = {} }) => ({
      id,
      at: isoTime(at),
      source: kind,
      reference,
      reason,
      changes: balanceChanges,
      itemChanges,
      purseChanges,
    }),
  );
}

export const listLedger = route({
  method: "GET",
  path: "/v1/wallet/ledger",
  summary: "Every change to the player's balances, newest first. The changes sum to the balances.",
  access: "player",
  query: ledgerQuery,
  output: pageOf(ledgerEntry),
  handler: (request) => ledgerOf(request, request.playerId),
});
