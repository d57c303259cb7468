import type { Feature } from "../../shared/runtime/feature.ts";
import { gameApi } from "./api.ts";
import { eventHookJob, queueEventHooks } from "./event-hooks.ts";
import { startScheduledJobs } from "./schedules.ts";

export { logicOf } from "./sdk/define-game.ts";
export * as sdk from "./sdk/index.ts";

/** What every game's logic runs on. The logic's own routes, sheets and jobs come with the platform. */
export const game = {
  ...gameApi,
  jobs: [eventHookJob],
  reactions: [queueEventHooks],
  everyMinute: startScheduledJobs,
  personalData: [],
} as const satisfies Feature;
