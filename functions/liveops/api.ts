import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { getConfig } from "./game-config.ts";
import { getLocalization } from "./localizations.ts";

export const liveopsApi = {
  name: "liveops",
  capabilities: ["getRecords", "queryRecords", "putRecords", "checkRecords"],
  runsLogic: "inTransactions",
  routes: { getConfig, getLocalization },
  lazyRoutes: { "/v1/messages": () => import("./messages/routes.ts") },
} as const satisfies FeatureApi;
