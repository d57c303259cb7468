import * as z from "zod";
import { getOrCreate } from "../../shared/collections.ts";
import { describeApi } from "../../shared/http/openapi.ts";
import { type AnyRoute, type RouteTable, route } from "../../shared/http/route.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import type { Platform } from "../../shared/runtime/platform.ts";

/** `backend` is a function because the document describes this route too. */
export function openApiRoute(
  backend: () => { features: readonly Feature[]; adminRoutes: RouteTable },
): AnyRoute {
  const documents = new WeakMap<Platform, Record<string, unknown>>();
  return route({
    method: "GET",
    path: "/openapi.json",
    summary: "This API, as an OpenAPI 3.1 document.",
    access: "public",
    alwaysOpen: true,
    output: z.record(z.string(), z.unknown()),
    async handler({ tx }) {
      const { routes, events } = await tx.platform.logic.load();
      const { features, adminRoutes } = backend();
      return getOrCreate(documents, tx.platform, () =>
        describeApi([...features, { name: "game", routes, events }, { name: "admin", routes: adminRoutes }]),
      );
    },
  });
}
