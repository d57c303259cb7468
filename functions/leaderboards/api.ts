import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { getLeaderboard, listLeaderboards } from "./boards.ts";
import { getScore } from "./entries.ts";
import { listScores } from "./standings.ts";
import { submitScore } from "./submissions.ts";

export const leaderboardsApi = {
  name: "leaderboards",
  capabilities: ["getRecords", "queryIndexes", "putRecords"],
  runsLogic: "inTransactions",
  routes: { listLeaderboards, getLeaderboard, submitScore, listScores, getScore },
} as const satisfies FeatureApi;
