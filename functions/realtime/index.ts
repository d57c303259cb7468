import { personalRows } from "../../shared/privacy/personal-data.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { realtimeApi } from "./api.ts";
import { PlayerConnection } from "./connections.ts";
import { closeConnection, closeEndedSessions, pushEvents } from "./pushes.ts";

export const realtime = {
  ...realtimeApi,
  reactions: [pushEvents, closeEndedSessions],
  personalData: [
    personalRows({
      name: "connections",
      source: PlayerConnection,
      partsFor: (playerId) => ({ playerId }),
      erase: closeConnection,
    }),
  ],
} as const satisfies Feature;
