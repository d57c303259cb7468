import { JsonText } from "../../../shared/http/json-text.ts";
import { existingPlayer, Profile } from "../../../shared/identity/profile.ts";
import type { Source } from "../../../shared/journal/entry.ts";
import { requireGrantable, rewardSheets } from "../../../shared/rewards/check.ts";
import { type Dice, nextDice } from "../../../shared/rewards/dice.ts";
import { activeEntitlements } from "../../../shared/rewards/entitlements.ts";
import { grant } from "../../../shared/rewards/grant.ts";
import {
  type Granted,
  type Price,
  parsePrice,
  parseRewards,
  price,
  type Reward,
  reward,
} from "../../../shared/rewards/reward.ts";
import { type Balances, Currencies, readWallet, spend } from "../../../shared/rewards/wallet.ts";
import type { Tx } from "../../../shared/runtime/context.ts";
import type { GameEvent } from "./declarations.ts";
import { CORE, ownName } from "./internals.ts";

/** It must fit in one socket frame. */
const MAX_EVENT_BYTES = 16_384;

export interface Player {
  readonly id: string;
  readonly publicId: string;
  readonly name: string;
  readonly language: string | null;
  readonly entitlements: readonly string[];
}

/** All but `publish` refuse with `not_found` if there is no such player. None makes the commit rest on their profile. */
export interface Players {
  player(playerId: string): Promise<Player>;
  balances(playerId: string): Promise<Balances>;
  /** Takes `"30 gold"`, or a cell's price, or refuses with 402. */
  spend(playerId: string, price: string | Price): Promise<void>;
  /** Gives `"5 gold + 1 item/potion"`, or a cell's rewards, and answers with what arrived. */
  grant(playerId: string, rewards: string | readonly Reward[]): Promise<Granted[]>;
  /**
   * Dice for one thing that the player gambles on. They fall the same way until a commit has used them, which
   * `Math.random` would not, so a player gains nothing by making attempts fail or race.
   */
  dice(playerId: string, thing: string): Promise<Dice>;
  /** For a player or any other member, by the board's own operator, whoever its `Writer` is. It does not go through `beforeScore`. */
  submitScore(
    memberId: string,
    board: string,
    score: number,
    more?: { readonly tieBreak?: number; readonly metadata?: unknown; readonly name?: string },
  ): Promise<void>;
  /** False, and nothing else, if no season is on or the player has yet to join a manual league. */
  addLeaguePoints(playerId: string, league: string, points: number): Promise<boolean>;
  /** The player gets it if this transaction commits, unless they have been erased. */
  publish<Data>(playerId: string, event: GameEvent<string, Data>, data: NoInfer<Data>): Promise<void>;
}

export function playersIn(tx: Tx, source: Source): Players {
  const profileOf = async (playerId: string): Promise<Profile> =>
    existingPlayer(await tx.peek(Profile, { playerId }), playerId);
  /** The profile is read in the same batch as the work's own records. */
  const forPlayer = async <T>(playerId: string, work: Promise<T>): Promise<T> =>
    (await Promise.all([work, profileOf(playerId)]))[0];

  async function take(playerId: string, written: string | Price): Promise<void> {
    const asked = typeof written === "string" ? parsePrice(written) : price.parse(written);
    (await rewardSheets(tx, playerId)).lookUp(Currencies, asked.currency);
    await spend(tx, playerId, asked, source);
  }

  async function give(playerId: string, written: string | readonly Reward[]): Promise<Granted[]> {
    const rewards = typeof written === "string" ? parseRewards(written) : reward.array().parse(written);
    requireGrantable(await rewardSheets(tx, playerId), rewards);
    return grant(tx, playerId, rewards, source);
  }

  return {
    async player(playerId) {
      const profile = await profileOf(playerId);
      const { publicId, name, language } = profile;
      return {
        id: playerId,
        publicId,
        name,
        language,
        entitlements: activeEntitlements(profile, tx.now).map(({ id }) => id),
      };
    },
    balances: async (playerId) => (await forPlayer(playerId, readWallet(tx, playerId))).balances,
    spend: (playerId, written) => forPlayer(playerId, take(playerId, written)),
    grant: (playerId, written) => forPlayer(playerId, give(playerId, written)),

    dice: (playerId, thing) => forPlayer(playerId, nextDice(tx, playerId, ownName(thing))),

    async submitScore(memberId, boardId, score, { tieBreak, metadata, name } = {}) {
      if (![score, tieBreak ?? 0].every(Number.isSafeInteger))
        throw new RangeError("A score and its tie-break are whole numbers.");
      const { findBoard, metadataField, recordScore } = await import("../../leaderboards/actions.ts");
      const text =
        metadata === undefined ? undefined : metadataField.parse(new JsonText(JSON.stringify(metadata)));
      await recordScore(tx, await findBoard(tx, boardId), memberId, {
        score,
        tieBreak,
        metadata: text,
        name,
      });
    },

    async addLeaguePoints(playerId, league, points) {
      if (!Number.isSafeInteger(points)) throw new RangeError("League points are a whole number.");
      const { addPoints } = await import("../../leaderboards/actions.ts");
      return typeof (await forPlayer(playerId, addPoints(tx, league, playerId, points))) === "number";
    },

    async publish(playerId, event, data) {
      const bytes = Buffer.byteLength(JSON.stringify(data) ?? "");
      if (bytes === 0 || bytes > MAX_EVENT_BYTES)
        throw new RangeError(`An event's data is JSON of at most ${MAX_EVENT_BYTES} bytes, not ${bytes}.`);
      if (await tx.peek(Profile, { playerId })) tx.journal.entry(playerId, source).add(event[CORE], data);
    },
  };
}
