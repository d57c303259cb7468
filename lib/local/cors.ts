import type { IncomingMessage } from "node:http";
import type { Cors } from "../wiring/http.ts";

export function corsHeaders(
  cors: Cors | undefined,
  { method, headers }: IncomingMessage,
): Record<string, string> {
  const allowed =
    headers.origin && cors?.allowOrigins.find((origin) => origin === "*" || origin === headers.origin);
  if (!cors || !allowed) return {};
  if (method !== "OPTIONS" || !headers["access-control-request-method"]) {
    return {
      "access-control-allow-origin": allowed,
      "access-control-expose-headers": cors.exposeHeaders.join(","),
    };
  }
  return {
    "access-control-allow-origin": allowed,
    "access-control-allow-methods": cors.allowMethods.join(","),
    "access-control-allow-headers": cors.allowHeaders.join(","),
    "access-control-max-age": String(cors.maxAge),
  };
}
