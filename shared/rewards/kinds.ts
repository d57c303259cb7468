import { entitlementKind } from "./entitlements.ts";
import { itemKind } from "./items.ts";
import type { RewardKind } from "./kind.ts";
import type { Reward } from "./reward.ts";
import { currencyKind } from "./wallet.ts";
import { xpKind } from "./xp.ts";

/** What a player can hold. Loot is not among them: it is rolled into these before it is granted. */
const KINDS: Readonly<Record<Exclude<Reward["kind"], "loot">, RewardKind>> = {
  currency: currencyKind,
  item: itemKind,
  xp: xpKind,
  entitlement: entitlementKind,
};

export function kindOf({ kind }: Reward): RewardKind {
  if (kind === "loot")
    throw new TypeError("Loot must be rolled before it is given, and cannot be taken back.");
  return KINDS[kind];
}
