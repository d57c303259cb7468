import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { getServer, listServers } from "./browsing.ts";
import { redeemTicket } from "./redeeming.ts";
import { registerServer, sendServerHeartbeat, unregisterServer } from "./registering.ts";
import { createBestTicket, createTicket } from "./tickets.ts";

export const serversApi = {
  name: "servers",
  capabilities: ["getRecords", "queryIndexes", "putRecords", "deleteRecords", "readSigningSecret"],
  routes: {
    listServers,
    getServer,
    registerServer,
    sendServerHeartbeat,
    unregisterServer,
    createTicket,
    createBestTicket,
    redeemTicket,
  },
} as const satisfies FeatureApi;
