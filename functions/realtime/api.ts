import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { listEvents } from "./catch-up.ts";
import { serveSocket } from "./sockets/serving.ts";

export const realtimeApi = {
  name: "realtime",
  capabilities: [
    "getRecords",
    "queryRecords",
    "putRecords",
    "deleteRecords",
    "checkRecords",
    "manageSockets",
  ],
  runsLogic: "anywhere",
  routes: { listEvents },
  lazyRoutes: {
    "/v1/rooms": () => import("./rooms/routes.ts"),
    "/v1/presence": async () => ({ listPresence: (await import("./presence.ts")).listPresence }),
  },
  serveSocket,
} as const satisfies FeatureApi;
