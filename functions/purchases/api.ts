import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { buyItems } from "./carts.ts";
import { cancelOrder, finalizeOrder, getOrder, listOrders } from "./orders.ts";

const PROVIDER_PATHS = ["steam", "stripe", "paypal", "apple", "google", "account"].map(
  (name) => `/v1/purchases/${name}`,
);

export const purchasesApi = {
  name: "purchases",
  capabilities: [
    "getRecords",
    "queryRecords",
    "putRecords",
    "deleteRecords",
    "checkRecords",
    "readSteamKey",
    "readPaymentKeys",
    "readWebhookSecrets",
    "knowApiUrl",
  ],
  runsLogic: "inTransactions",
  routes: { buyItems, listOrders, getOrder, finalizeOrder, cancelOrder },
  lazyRoutes: {
    "/v1/offers": () => import("./offers/routes.ts"),
    "/v1/webhooks": () => import("./providers/webhooks.ts"),
    ...Object.fromEntries(PROVIDER_PATHS.map((path) => [path, () => import("./providers/routes.ts")])),
  },
} as const satisfies FeatureApi;
