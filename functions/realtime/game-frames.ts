import * as z from "zod";
import { pathId } from "../../shared/http/fields.ts";
import type { Input } from "../../shared/http/input.ts";
import { JsonText } from "../../shared/http/json-text.ts";
import type { Answer } from "../../shared/http/receipt.ts";
import type { AnyRoute } from "../../shared/http/route.ts";
import { performRoute } from "../../shared/http/serve-route.ts";
import { validate } from "../../shared/http/validate.ts";
import { callerOfSession, sessionEnded } from "../../shared/identity/session-check.ts";
import type { Context } from "../../shared/runtime/context.ts";
import { partsOf } from "../../shared/vault/key.ts";
import { Connection } from "./connections.ts";

export const dataOf = ({ body }: Answer): unknown => (body === undefined ? undefined : new JsonText(body));

export interface GameFrame {
  readonly connectionId: string;
  readonly requestId: string;
  readonly data: unknown;
  readonly key: string | undefined;
}

/** Takes a frame the way that its route's HTTP request would go, with the same checks and the same receipts. */
export async function answerGameFrame(
  context: Context,
  route: AnyRoute,
  { connectionId, requestId, data, key }: GameFrame,
): Promise<unknown> {
  const connection = await context.vault.get(Connection, { connectionId });
  if (!connection) throw sessionEnded();
  const names = partsOf(route.path);
  const readInput = (): Input => {
    const fields = Object.entries(validate(z.record(z.string(), z.unknown()), data ?? {}, "data"));
    const rest = Object.fromEntries(fields.filter(([name]) => !names.includes(name)));
    const input = validate(route.query ?? route.body ?? z.strictObject({}), rest, "data");
    const params = names.map((name) => [
      name,
      validate(pathId, fields.find(([field]) => field === name)?.[1], name),
    ]);
    return {
      params: Object.fromEntries(params),
      query: route.query ? input : {},
      body: route.body ? input : {},
    };
  };
  const call = {
    caller: callerOfSession(context, connection),
    readInput,
    key,
    requestId,
    source: { ipAddress: "", gameVersion: undefined },
  };
  const answer = await performRoute(context, "game", route, call);
  return dataOf(answer);
}
