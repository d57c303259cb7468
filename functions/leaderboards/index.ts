import type { Feature } from "../../shared/runtime/feature.ts";
import { declareSheet } from "../../shared/sheets/declaration.ts";
import { leaderboardsApi } from "./api.ts";
import { Leaderboards } from "./boards.ts";
import { countScores } from "./counting.ts";
import { playerScores } from "./personal-data.ts";
import { sweepJob, sweepLeaderboard } from "./sweep.ts";

const boardsSheet = declareSheet(Leaderboards, {
  summary: "The leaderboards.",
  sameForAll: true,
  check({ schedule }, _sheets, report): void {
    if (schedule?.timeMode === "local")
      report("Schedule.TimeMode", "a board is shared, so its periods must be in UTC");
  },
});

export const leaderboards = {
  ...leaderboardsApi,
  adminRoutes: { sweepLeaderboard },
  sheets: [boardsSheet],
  jobs: [sweepJob],
  reactions: [countScores],
  personalData: [playerScores],
} as const satisfies Feature;
