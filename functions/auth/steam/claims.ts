import * as z from "zod";
import { sha256 } from "../../../shared/ids.ts";
import type { JobContract } from "../../../shared/jobs/job.ts";
import { grantedReward } from "../../../shared/rewards/reward.ts";
import { defineRecord } from "../../../shared/vault/record.ts";

/** That a Steam account has had an app's rewards. It holds only a hash, so that it can outlive the link and the player. */
export const AppClaim = defineRecord({
  name: "steamAppClaim",
  pk: "CLAIM#steam#{hash}",
  sk: "CLAIM",
  schema: z.object({
    hash: z.string(),
    /** What a refund took back, and so all that buying the app again gives. */
    returned: z.array(grantedReward.omit({ instanceIds: true, alreadyHeld: true })).optional(),
  }),
});

export function claimOf(steamId: string, appId: number): { hash: string } {
  return { hash: sha256(`steam app\n${steamId}\n${appId}`) };
}

/** What a player got for an app, to take back after a refund. It stays when the account is unlinked. */
export const AppGrant = defineRecord({
  name: "steamAppGrant",
  pk: "PLAYER#{playerId}",
  sk: "STEAMAPP#{steamId}#{appId}",
  schema: z.object({
    playerId: z.string(),
    steamId: z.string(),
    appId: z.int(),
    granted: z.array(grantedReward),
    grantedAt: z.int(),
  }),
});

export const OwnershipCheck: JobContract<{ playerId: string; steamId: string }> = {
  name: "auth.checkSteamOwnership",
  input: z.object({ playerId: z.string(), steamId: z.string() }),
};
