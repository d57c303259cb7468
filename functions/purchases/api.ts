import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { buyItems } from "./carts.ts";
import { getOrder, listOrders } from "./orders.ts";

export const purchasesApi = {
  name: "purchases",
  capabilities: ["getRecords", "queryRecords", "putRecords", "checkRecords"],
  runsLogic: "inTransactions",
  routes: { buyItems, listOrders, getOrder },
} as const satisfies FeatureApi;
