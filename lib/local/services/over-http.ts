import type { IncomingMessage } from "node:http";
import type { Cors } from "../../wiring/http.ts";
import { corsHeaders } from "../cors.ts";
import { type HttpReply, readBody } from "../http.ts";
import { BUCKET_NAME } from "./bucket.ts";
import { type Endpoint, jsonRefusal, xmlRefusal } from "./endpoint.ts";
import { ServiceError, type ServiceRequest } from "./service.ts";
import { presignedHeaders, refusal } from "./signatures.ts";

const MAX_REQUEST_BYTES = 16 * 1024 * 1024;

function headOf({ method = "", url = "", headers }: IncomingMessage): Omit<ServiceRequest, "body"> {
  const [path = "", ...query] = url.split("?");
  return { method, path, query: new URLSearchParams(query.join("?")), headers };
}

/** A call from an SDK client. */
export async function serveCall(
  endpoint: Endpoint,
  request: IncomingMessage,
): Promise<HttpReply | undefined> {
  const body = await readBody(request, MAX_REQUEST_BYTES);
  if (body) return endpoint({ ...headOf(request), body });
  return jsonRefusal(
    new ServiceError("RequestEntityTooLarge", "The request is over 16 MB.", { status: 413 }),
  );
}

export function isForBucket({ url = "" }: IncomingMessage): boolean {
  return url.startsWith(`/${BUCKET_NAME}/`);
}

/** A player's use of a presigned URL. Its body is never held in memory. */
export async function serveTransfer(
  endpoint: Endpoint,
  request: IncomingMessage,
  cors: Cors | undefined,
): Promise<HttpReply | undefined> {
  const allowed = corsHeaders(cors, request);
  if (request.method === "OPTIONS")
    return { status: "access-control-allow-origin" in allowed ? 200 : 403, headers: allowed };

  const head = headOf(request);
  const signed = head.query.get("X-Amz-SignedHeaders")?.split(";");
  const unsigned = Object.keys(head.headers).filter(
    (name) => /^(x-amz-|authorization$)/.test(name) && !signed?.includes(name),
  );
  const reply = await (!signed || unsigned.length > 0
    ? xmlRefusal(
        refusal(
          "AccessDenied",
          signed ? `These headers were not signed: ${unsigned.join(", ")}.` : "The URL is not signed.",
        ),
      )
    : endpoint({
        ...head,
        headers: { ...head.headers, ...presignedHeaders(head.query) },
        body: Buffer.alloc(0),
        stream: request,
      }));
  return reply && { ...reply, headers: { ...reply.headers, ...allowed } };
}
