import type { Source } from "../journal/entry.ts";
import type { Tx } from "../runtime/context.ts";
import { give } from "./giving.ts";
import { payLevels } from "./level-rewards.ts";
import type { Granted, Reward } from "./reward.ts";

export { revoke } from "./giving.ts";

/**
 * The one way that a player gains anything. It answers with what arrived, which leaves out a unique item that the
 * player already had, and the rewards of any level that its XP has reached. `whyNotGrantable` must have passed the rewards.
 */
export async function grant(
  tx: Tx,
  playerId: string,
  rewards: readonly Reward[],
  source: Source,
): Promise<Granted[]> {
  const granted = await give(tx, playerId, rewards, source);
  // XP that a cap has refused counts too, since the sheet may have gained a level below that cap.
  if ([...rewards, ...granted].some(({ kind }) => kind === "xp")) await payLevels(tx, playerId, source);
  return granted;
}
