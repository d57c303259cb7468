import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { getHealth } from "./health.ts";
import { refreshSession } from "./refreshing.ts";
import { endSession, listSessions, sendHeartbeat } from "./sessions.ts";

export const sessionsApi = {
  name: "sessions",
  capabilities: [
    "getRecords",
    "queryRecords",
    "putRecords",
    "deleteRecords",
    "readSigningSecret",
    "knowRealtimeUrl",
  ],
  routes: { refreshSession, listSessions, sendHeartbeat, endSession, getHealth },
} as const satisfies FeatureApi;
