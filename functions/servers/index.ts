import type { Feature } from "../../shared/runtime/feature.ts";
import { serversApi } from "./api.ts";
import { inspectServers } from "./browsing.ts";
import { ServerOptions } from "./options.ts";

export const servers = {
  ...serversApi,
  adminRoutes: { inspectServers },
  options: [ServerOptions],
  personalData: [],
} as const satisfies Feature;
