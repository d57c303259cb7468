import { InventoryChanged } from "../../shared/rewards/instances.ts";
import { WalletChanged } from "../../shared/rewards/wallet.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { inventoryApi } from "./api.ts";
import * as catalogRoutes from "./catalog/routes.ts";
import { catalogSheets } from "./catalog/sheets.ts";
import { CharactersChanged } from "./characters/character.ts";
import { CharacterOptions } from "./characters/kinds.ts";
import * as characterRoutes from "./characters/routes.ts";
import { characterSheets } from "./characters/sheets.ts";
import * as grants from "./grants.ts";
import * as holdings from "./holdings.ts";
import { endRentalJob } from "./items/rentals.ts";
import { ItemsRetired } from "./items/retirements.ts";
import * as itemRoutes from "./items/routes.ts";
import { inventoryData } from "./personal-data.ts";
import * as tradeRoutes from "./trades/routes.ts";
import { TradeChanged, TradeOptions } from "./trades/trade.ts";

export const inventory = {
  ...inventoryApi,
  routes: { ...inventoryApi.routes, ...catalogRoutes, ...itemRoutes, ...characterRoutes, ...tradeRoutes },
  adminRoutes: { ...grants, ...holdings },
  sheets: [...catalogSheets, ...characterSheets],
  options: [CharacterOptions, TradeOptions],
  events: [WalletChanged, InventoryChanged, ItemsRetired, CharactersChanged, TradeChanged],
  jobs: [endRentalJob],
  personalData: inventoryData,
} as const satisfies Feature;
