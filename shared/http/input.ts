import type { APIGatewayProxyEventV2 } from "aws-lambda";
import * as z from "zod";
import { ownValue } from "../collections.ts";
import { invalidField } from "../problem.ts";
import { unwrapSchema } from "../schemas.ts";
import { partsOf } from "../vault/key.ts";
import { pathId } from "./fields.ts";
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

/** The content type is not consulted: many game engines send JSON under their own default. */
function readBody(schema: z.ZodObject, event: APIGatewayProxyEventV2): unknown {
  const bytes = bodyBytes(event);
  let text: string;
  try {
    text = utf8.decode(bytes);
  } catch {
    throw invalidField("body", "is not UTF-8 text");
  }
  return validate(schema, text === "" ? {} : readJson(text, schema), "body");
}
