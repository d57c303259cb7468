import { owedSignalJob } from "../../shared/channels/channel.ts";
import { personalRows } from "../../shared/privacy/personal-data.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { realtimeApi } from "./api.ts";
import { broadcastJob } from "./broadcasts.ts";
import { PlayerConnection } from "./connections.ts";
import { closeConnection, closeEndedSessions, pushEvents } from "./pushes.ts";

export const realtime = {
  ...realtimeApi,
  jobs: [broadcastJob, owedSignalJob],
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
