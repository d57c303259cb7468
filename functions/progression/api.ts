import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { addXp, getProgress, listLevels } from "./levels/standing.ts";
import { fireTrigger, listTriggers } from "./triggers.ts";

export const progressionApi = {
  name: "progression",
  capabilities: ["getRecords", "queryRecords", "putRecords", "checkRecords"],
  runsLogic: "inTransactions",
  routes: {
    getProgress,
    listLevels,
    addXp,
    listTriggers,
    fireTrigger,
  },
  lazyRoutes: {
    "/v1/progress/events": () => import("./tracking/routes.ts"),
    "/v1/progress/challenges": () => import("./challenges/routes.ts"),
    "/v1/progress/passes": () => import("./passes/routes.ts"),
    "/v1/progress/collectables": () => import("./collectables/routes.ts"),
    "/v1/progress/missions": () => import("./missions/routes.ts"),
    "/v1/progress/maps": () => import("./missions/routes.ts"),
    "/v1/progress/hunts": () => import("./hunts/routes.ts"),
  },
} as const satisfies FeatureApi;
