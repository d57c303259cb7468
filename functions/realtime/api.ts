import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { listEvents } from "./catch-up.ts";
import { serveSocket } from "./sockets.ts";

export const realtimeApi = {
  name: "realtime",
  capabilities: ["getRecords", "queryRecords", "putRecords", "deleteRecords"],
  runsLogic: "anywhere",
  routes: { listEvents },
  serveSocket,
} as const satisfies FeatureApi;
