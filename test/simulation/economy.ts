import * as calls from "./calls.ts";

/** What was listed a moment ago may have gone. */
const REFUSALS = [402, 404, 409];
const keyed = (turn, send) => calls.keyed(turn, send, REFUSALS);
const unlessRefused = (call) => calls.unlessRefused(call, REFUSALS);

/** One of the player's instances as they stand now, which a rival turn may use first. */
async function someOwned({ player, pick }, itemId) {
  return pick((await player.client.listInventory({ itemId, limit: 3 })).items);
}

async function someCharacter(turn) {
  const { player, pick, key } = turn;
  const { items } = await player.client.listCharacters();
  if (items.length > 1) return pick(items);
  return keyed(turn, (options) =>
    player.client.createCharacter({ name: key }, { idempotencyKey: `${options.idempotencyKey}-new` }),
  );
}

export async function claimSteamApp({ player, history }) {
  // The ticket is good once, so every turn links with it under the same key.
  await player.client
    .linkIdentity({ provider: "steam", ticket: player.steamTicket }, { idempotencyKey: "steam" })
    .catch((error) => {
      // A repeat that missed its receipt is a violation, and the audit reports it with the others.
      if (!/already been used/.test(error.message)) throw error;
      history.disagreements.push("steam");
    });
  await Promise.all([1, 2].map(() => player.client.syncSteamOwnership()));
  player.ownsApp = true;
}

export const ECONOMY_OPERATIONS = {
  open: {
    weight: 2,
    async run(turn) {
      const chest = await someOwned(turn, "small-chest");
      const reply =
        chest && (await keyed(turn, (options) => turn.player.client.openItem({ id: chest.id }, options)));
      if (reply) turn.player.opened.push(chest.id);
    },
  },

  equip: {
    weight: 2,
    async run(turn) {
      const { client } = turn.player;
      const [sword, character] = await Promise.all([someOwned(turn, "iron-sword"), someCharacter(turn)]);
      if (!character) return;
      const slot = { id: character.id, context: "weapon" };
      if (sword && turn.random() < 0.6)
        await unlessRefused(client.equipItem({ ...slot, instanceId: sword.id }));
      else await keyed(turn, (options) => client.unequipItem(slot, options));
    },
  },

  /** Offers the same goods to two players, who accept together. */
  trade: {
    weight: 3,
    async run(turn) {
      const { player, history, pick, random } = turn;
      const held = await someOwned(turn, pick(["iron-sword", "potion", "small-chest"]));
      const character = random() < 0.3 ? await someCharacter(turn) : undefined;
      const give = {
        instanceIds: held ? [held.id] : [],
        quantities: held ? { [held.id]: 1 } : {},
        characterIds: character ? [character.id] : [],
        balances: { gold: 1 },
      };
      const others = history.players.filter((other) => other !== player);
      const offers = [pick(others), pick(others)].map(async (buyer, index) => {
        const own = { ...turn, key: `${turn.key}-${index}` };
        const terms = { toPlayerId: buyer.id, give, want: { balances: { gold: 5 } } };
        const trade = await keyed(own, (options) => player.client.offerTrade(terms, options));
        if (trade && (await keyed(own, (options) => buyer.client.acceptTrade({ id: trade.id }, options))))
          history.accepted.push(trade.id);
      });
      await Promise.all(offers);
    },
  },
};
