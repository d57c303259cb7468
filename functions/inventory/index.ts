import { playerRecords } from "../../shared/privacy/personal-data.ts";
import { Instance, InventoryChanged, ownedItem } from "../../shared/rewards/items.ts";
import { Wallet, WalletChanged } from "../../shared/rewards/wallet.ts";
import { Experience, XpChanged } from "../../shared/rewards/xp.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { inventoryApi } from "./api.ts";
import { grantRewards, revokeRewards } from "./grants.ts";
import { inventorySheets } from "./sheets.ts";

export const inventory = {
  ...inventoryApi,
  adminRoutes: { grantRewards, revokeRewards },
  sheets: inventorySheets,
  events: [WalletChanged, InventoryChanged, XpChanged],
  personalData: [
    playerRecords("wallet", Wallet, ({ balances }) => ({ balances })),
    playerRecords("inventory", Instance, (held) => (held.quantity > 0 ? ownedItem.parse(held) : undefined)),
    playerRecords("experience", Experience, ({ xp }) => ({ xp })),
  ],
} as const satisfies Feature;
