import type { APIGatewayProxyEventV2 } from "aws-lambda";
import * as z from "zod";
import { ownValue } from "../collections.ts";
import { invalidField } from "../problem.ts";
import { unwrapSchema } from "../schemas.ts";
import { partsOf } from "../vault/key.ts";
import { pathId } from "./fields.ts";
import { isMessagePack } from "./message-pack/media-types.ts";
import { jsonFromMessagePack } from "./message-pack/reading.ts";
import { readJson } from "./read-json.ts";
import type { AnyRoute } from "./route.ts";
import { validate } from "./validate.ts";

const MAX_BODY_BYTES = 1024 * 1024;

export interface Input {
  readonly params: Readonly<Record<string, string>>;
  readonly query: unknown;
  readonly body: unknown;
}

const NOTHING = z.strictObject({});

export function readInput(route: AnyRoute, event: APIGatewayProxyEventV2): Input {
  const params = partsOf(route.path).map((name) => [
    name,
    validate(pathId, event.pathParameters?.[name], name),
  ]);
  return {
    params: Object.fromEntries(params),
    query: readQuery(route.query ?? NOTHING, event.rawQueryString),
    body: readBody(route.body ?? NOTHING, event),
  };
}

/** From the raw string, because the gateway's own parsing joins repeated parameters with commas. */
function readQuery(schema: z.ZodObject, raw: string): unknown {
  const values = new Map<string, string | number | boolean>();
  for (const [name, text] of new URLSearchParams(raw)) {
    if (values.has(name)) throw invalidField(name, "appears twice");
    const field = ownValue<z.core.$ZodType>(schema.shape, name);
    values.set(name, typed(field && unwrapSchema(field), text));
  }
  return validate(schema, Object.fromEntries(values), "query");
}

function typed(field: z.core.$ZodType | undefined, text: string): string | number | boolean {
  if (field instanceof z.ZodNumber && /^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  return field instanceof z.ZodBoolean && /^(true|false)$/.test(text) ? text === "true" : text;
}

const utf8 = new TextDecoder("utf-8", { fatal: true });

export function bodyBytes(event: APIGatewayProxyEventV2): Buffer {
  const bytes = Buffer.from(event.body ?? "", event.isBase64Encoded ? "base64" : "utf8");
  if (bytes.length > MAX_BODY_BYTES) {
    throw invalidField("body", `is ${bytes.length} bytes; the limit is ${MAX_BODY_BYTES}`, "too_large");
  }
  return bytes;
}

/** Any content type but MessagePack's is taken for JSON: many game engines send that under their own default. */
function bodyText(event: APIGatewayProxyEventV2): string {
  const bytes = bodyBytes(event);
  if (bytes.length > 0 && isMessagePack(event.headers["content-type"])) return jsonFromMessagePack(bytes);
  try {
    return utf8.decode(bytes);
  } catch {
    throw invalidField("body", "is not UTF-8 text");
  }
}

function readBody(schema: z.ZodObject, event: APIGatewayProxyEventV2): unknown {
  const text = bodyText(event);
  const bytes = Buffer.byteLength(text);
  if (bytes > MAX_BODY_BYTES)
    throw invalidField("body", `is ${bytes} bytes as JSON; the limit is ${MAX_BODY_BYTES}`, "too_large");
  return validate(schema, text === "" ? {} : readJson(text, schema), "body");
}
