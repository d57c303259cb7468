import * as z from "zod";
import { timestamp } from "../../shared/http/fields.ts";
import { mapPage, pageFromTable, pageOf, pageQuery } from "../../shared/http/pages.ts";
import { route } from "../../shared/http/route.ts";
import { JournalEntry } from "../../shared/journal/entry.ts";
import { balances, readWallet } from "../../shared/rewards/wallet.ts";
import { isoTime } from "../../shared/time/clock.ts";

export const getWallet = route({
  method: "GET",
  path: "/v1/wallet",
  summary: "The player's balance in every currency.",
  access: "player",
  output: z.object({ balances, version: z.int().describe("As in `wallet.changed`.") }),
  handler: ({ tx, playerId }) => readWallet(tx, playerId),
});

const ledgerEntry = z.object({
  id: z.string(),
  at: timestamp,
  source: z.string().describe("Such as `starting_grant`, `purchase`, `steam_app` or `admin`."),
  reference: z.string().optional().describe("For a purchase, the order's id."),
  changes: balances,
  itemChanges: z.record(z.string(), z.int()),
});

export const listLedger = route({
  method: "GET",
  path: "/v1/wallet/ledger",
  summary: "Every change to the player's balances, newest first. The changes sum to the balances.",
  access: "player",
  query: pageQuery,
  output: pageOf(ledgerEntry),
  async handler(request) {
    const page = await pageFromTable(
      request,
      JournalEntry,
      { playerId: request.playerId },
      { descending: true, keep: (entry) => Object.keys(entry.balanceChanges).length > 0 },
    );
    return mapPage(page, ({ id, at, source, balanceChanges, itemChanges }) => ({
      id,
      at: isoTime(at),
      source: source.kind,
      reference: source.reference,
      changes: balanceChanges,
      itemChanges,
    }));
  },
});
