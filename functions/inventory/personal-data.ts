import { type PersonalData, personalRows, playerRecords } from "../../shared/privacy/personal-data.ts";
import { Throws } from "../../shared/rewards/dice.ts";
import { Instance } from "../../shared/rewards/instances.ts";
import { Wallet } from "../../shared/rewards/wallet.ts";
import { Favourites } from "./catalog/favourites.ts";
import { Character, describeCharacter } from "./characters/character.ts";
import { describeLoadout } from "./characters/loadouts.ts";
import { releaseName } from "./characters/names.ts";
import { discharge, Roster } from "./characters/roster.ts";
import { describeOwned } from "./items/owned.ts";
import { Retirements } from "./items/retirements.ts";
import { describeTrade, playersOf, shownTrade, Trade } from "./trades/trade.ts";

const characters: PersonalData = {
  name: "characters",
  export: (context, playerId) =>
    context.transact(async (tx) => {
      const { characterIds = [] } = (await tx.peek(Roster, { playerId })) ?? {};
      const described = characterIds.map(async (id) => {
        const character = await tx.peek(Character, { id });
        return character
          ? [
              {
                ...(await describeCharacter(tx, character)),
                loadout: (await describeLoadout(tx, character)).items,
              },
            ]
          : [];
      });
      return { records: (await Promise.all(described)).flat() };
    }),
  async erase({ transact }, playerId) {
    for (let isDone = false; !isDone; ) {
      isDone = await transact(async (tx) => {
        const [id] = (await tx.get(Roster, { playerId }))?.characterIds ?? [];
        const character = id && (await tx.get(Character, { id }));
        if (character) await Promise.all([releaseName(tx, character), tx.remove(Character, character)]);
        await (id ? discharge(tx, playerId, id) : tx.remove(Roster, { playerId }));
        return id === undefined;
      });
    }
    return undefined;
  },
};

const trades = personalRows({
  name: "trades",
  source: Trade,
  partsFor: (playerId) => ({ playerId }),
  show: (trade, now) => shownTrade.parse(describeTrade(trade, now)),
  // The other player's copy names this one too. Their ledger keeps what they gave and got.
  erase: ({ vault }, trade) =>
    vault.transact(async (unit) => {
      await Promise.all(playersOf(trade).map((playerId) => unit.remove(Trade, { playerId, id: trade.id })));
    }),
});

export const inventoryData: readonly PersonalData[] = [
  trades,
  characters,
  playerRecords("wallet", Wallet, ({ balances }) => ({ balances })),
  playerRecords("inventory", Instance, (held) => (held.quantity > 0 ? describeOwned(held) : undefined)),

  playerRecords("favourites", Favourites, ({ itemIds }) => ({ itemIds })),
  playerRecords("retirements", Retirements),
  playerRecords("throws", Throws),
];
