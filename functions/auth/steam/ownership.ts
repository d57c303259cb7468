import * as z from "zod";
import { Profile } from "../../../shared/identity/profile.ts";
import { defineJob, enqueue } from "../../../shared/jobs/job.ts";
import { rewardSheets, whyNotGrantable } from "../../../shared/rewards/check.ts";
import { grant, revoke } from "../../../shared/rewards/grant.ts";
import { type Granted, rewardsCell } from "../../../shared/rewards/reward.ts";
import type { Context, Tx } from "../../../shared/runtime/context.ts";
import { cells } from "../../../shared/sheets/cells.ts";
import { defineSheet } from "../../../shared/sheets/sheet.ts";
import { type Ownership, SteamClient } from "../../../shared/steam/client.ts";
import { DAY } from "../../../shared/time/clock.ts";
import { Identity } from "../identities.ts";
import { AppClaim, AppGrant, claimOf, OwnershipCheck } from "./claims.ts";

/** Steam refunds on request for 14 days. The player may never log in with Steam again. */
const REFUND_WINDOW = 15 * DAY;

const steamApp = z.object({
  appId: cells.integer(1, "The Steam app id of the game or of a DLC."),
  rewards: rewardsCell("What owning it gives, once for each Steam account."),
});

export const SteamApps = defineSheet({ name: "SteamApps", noun: "Steam app", key: ["appId"], row: steamApp });

export interface AppStanding {
  readonly appId: number;
  readonly ownership: Ownership;
  readonly granted: Granted[];
  readonly revoked: Granted[];
}

interface Owner {
  readonly playerId: string;
  readonly steamId: string;
}

/** Brings a player's rewards in line with what the Steam account owns. Each app is a commit of its own. */
export async function syncOwnership(
  context: Context,
  playerId: string,
  steamId: string,
): Promise<AppStanding[]> {
  const apps = [...(await context.config.sheet(SteamApps)).values()];
  if (apps.length === 0) return [];
  const owner = { playerId, steamId };
  const steam = await SteamClient.open(context);
  const [ownerships, grants] = await Promise.all([
    steam.ownerships(steamId),
    Promise.all(apps.map(({ appId }) => context.vault.get(AppGrant, { ...owner, appId }))),
  ]);

  const standings: AppStanding[] = [];
  for (const [index, app] of apps.entries()) {
    const { appId } = app;
    let ownership = ownerships.get(appId) ?? "not_owned";
    const wasGranted = grants[index] !== undefined;
    // An app that the list merely leaves out is no proof of a refund.
    if (wasGranted && ownership !== "owned") ownership = await steam.ownership(steamId, appId);
    const isOwned = ownership === "owned";
    standings.push({
      appId,
      ownership,
      granted: isOwned && !wasGranted ? await context.transact((tx) => claim(tx, owner, app)) : [],
      revoked: wasGranted && !isOwned ? await context.transact((tx) => takeBack(tx, owner, appId)) : [],
    });
  }
  return standings;
}

async function claim(tx: Tx, owner: Owner, { appId, rewards }: z.infer<typeof steamApp>): Promise<Granted[]> {
  const { playerId, steamId } = owner;
  const key = claimOf(steamId, appId);
  const [earlier, identity, sheets] = await Promise.all([
    tx.get(AppClaim, key),
    tx.get(Identity, { provider: "steam", subject: steamId }),
    rewardSheets(tx, playerId),
  ]);
  if (identity?.playerId !== playerId || (earlier && !earlier.returned)) return [];

  const due = earlier?.returned?.filter((reward) => !whyNotGrantable(sheets, [reward])) ?? rewards;
  const granted = await grant(tx, playerId, due, { kind: "steam_app", reference: String(appId) });
  tx.put(AppClaim, key);
  tx.create(AppGrant, { ...owner, appId, granted, grantedAt: tx.now });
  enqueue(tx, OwnershipCheck, owner, { dueAt: tx.now + REFUND_WINDOW, playerId });
  return granted;
}

async function takeBack(tx: Tx, owner: Owner, appId: number): Promise<Granted[]> {
  const [given, profile] = await Promise.all([tx.get(AppGrant, { ...owner, appId }), tx.get(Profile, owner)]);
  if (!given || !profile) return [];
  const returned = await revoke(tx, owner.playerId, given.granted, {
    kind: "steam_refund",
    reference: String(appId),
  });
  const key = claimOf(owner.steamId, appId);
  await tx.update(AppClaim, key, () => ({ ...key, returned }));
  tx.delete(AppGrant, given);
  return returned;
}

export const ownershipJob = defineJob({
  ...OwnershipCheck,
  async run(context, { playerId, steamId }) {
    await syncOwnership(context, playerId, steamId);
    return undefined;
  },
});
