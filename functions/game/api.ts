import type { FeatureApi } from "../../shared/runtime/feature.ts";

export const gameApi = {
  name: "game",
  capabilities: [],
  runsLogic: "anywhere",
  routes: {},
  lazyRoutes: { "/v1/game": async ({ logic }) => (await logic.load()).routes },
} as const satisfies FeatureApi;
