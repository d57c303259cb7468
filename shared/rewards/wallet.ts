import * as z from "zod";
import { ownValue } from "../collections.ts";
import type { Source } from "../journal/entry.ts";
import { defineEvent } from "../journal/event.ts";
import type { EntryDraft } from "../journal/journal.ts";
import { Problem } from "../problem.ts";
import type { Tx } from "../runtime/context.ts";
import { cells } from "../sheets/cells.ts";
import { defineSheet } from "../sheets/sheet.ts";
import { defineRecord } from "../vault/record.ts";
import { addAmount } from "./amounts.ts";
import { type RewardKind, WEIGHTLESS } from "./kind.ts";
import type { Price } from "./reward.ts";

export const Currencies = defineSheet({
  name: "Currencies",
  noun: "currency",
  key: ["currencyId"],
  row: z.object({
    currencyId: cells.id("Its id, as in `150 gold`."),
    name: cells.text("Its name."),
    starting: cells.integer(0, "What a new player gets.").default(0),
    tradable: cells.boolean("For the game to act on.").default(false),
  }),
});

export const balances = z.record(z.string(), z.int());
export type Balances = z.infer<typeof balances>;

const wallet = z.object({ playerId: z.string(), balances, version: z.int() });
type Wallet = z.infer<typeof wallet>;
export const Wallet = defineRecord({ name: "wallet", pk: "PLAYER#{playerId}", sk: "WALLET", schema: wallet });

export const WalletChanged = defineEvent({
  type: "wallet.changed",
  summary: "Balances changed. The event with the highest version has the latest ones.",
  data: z.object({ balances, changes: balances, version: z.int() }),
});

/** Every currency of the game, and any that the player still holds of one that has left the sheet. */
function allBalances(currencies: ReadonlyMap<string, unknown>, held: Balances | undefined): Balances {
  return { ...Object.fromEntries([...currencies.keys()].map((id) => [id, 0])), ...held };
}

export async function readWallet(tx: Tx, playerId: string): Promise<{ balances: Balances; version: number }> {
  const [stored, currencies] = await Promise.all([tx.get(Wallet, { playerId }), tx.config.sheet(Currencies)]);
  return { balances: allBalances(currencies, stored?.balances), version: stored?.version ?? 0 };
}

async function changeBalance(
  tx: Tx,
  entry: EntryDraft,
  currencyId: string,
  changeOf: (balance: number) => number,
): Promise<void> {
  const { playerId } = entry;
  const currencies = await tx.config.sheet(Currencies);
  await tx.update(Wallet, { playerId }, (stored): Wallet => {
    const balance = ownValue(stored?.balances ?? {}, currencyId) ?? 0;
    const change = changeOf(balance);
    const held = {
      ...stored?.balances,
      [currencyId]: addAmount(balance, change, `the ${currencyId} balance`),
    };
    const version = (stored?.version ?? 0) + 1;
    entry.moveBalance(currencyId, change);
    entry.raise(WalletChanged, () => ({
      balances: allBalances(currencies, held),
      changes: entry.balanceChanges,
      version,
    }));
    return { playerId, balances: held, version };
  });
}

/** Takes a price from the wallet, or refuses with 402. */
export async function spend(
  tx: Tx,
  playerId: string,
  { currency, amount }: Price,
  source: Source,
): Promise<void> {
  if (amount === 0) return;
  await changeBalance(tx, tx.journal.entry(playerId, source), currency, (balance) => {
    if (balance >= amount) return -amount;
    throw new Problem(
      "insufficient_funds",
      `This costs ${amount} ${currency}, and the wallet holds ${balance}.`,
      {
        extra: { currency, required: amount, balance },
      },
    );
  });
}

export const currencyKind: RewardKind = {
  weigh(sheets, { id }) {
    sheets.lookUp(Currencies, id);
    return WEIGHTLESS;
  },
  async give(tx, entry, reward) {
    await changeBalance(tx, entry, reward.id, () => reward.amount);
    return [reward];
  },
  // Currency that was already spent leaves a debt.
  async take(tx, entry, reward) {
    if (!Object.hasOwn((await readWallet(tx, entry.playerId)).balances, reward.id)) return [];
    await changeBalance(tx, entry, reward.id, () => -reward.amount);
    return [reward];
  },
};
