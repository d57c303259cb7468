import * as z from "zod";
import { ownValue } from "../../shared/collections.ts";
import { writeJson } from "../../shared/http/json-text.ts";
import { readJson } from "../../shared/http/read-json.ts";
import { Repeat } from "../../shared/http/receipt.ts";
import { validate } from "../../shared/http/validate.ts";
import { sessionEnded } from "../../shared/identity/session-check.ts";
import { invalidField, Problem } from "../../shared/problem.ts";
import { type Context, withContext } from "../../shared/runtime/context.ts";
import type { SocketEvent } from "../../shared/runtime/feature.ts";
import type { Platform } from "../../shared/runtime/platform.ts";
import { unknownName } from "../../shared/text.ts";
import { isoTime } from "../../shared/time/clock.ts";
import { Connection } from "./connections.ts";
import { answerGameFrame, dataOf, type GameFrame } from "./game-frames.ts";

const identified = z.object({ id: z.union([z.string().max(128), z.int()]).optional() });
const frame = z.strictObject({
  type: z.string().max(64),
  ...identified.shape,
  data: z.unknown().optional(),
  idempotencyKey: z.string().optional(),
});

/** The gateway's limit on a message. */
const MAX_REPLY_BYTES = 128 * 1024;

type Answer = (context: Context, connectionId: string, data: unknown) => Promise<unknown>;

const FRAMES: Readonly<Record<string, Answer>> = {
  async handshake({ vault }, connectionId) {
    const connection = await vault.get(Connection, { connectionId });
    if (!connection) throw sessionEnded();
    return { clientId: connectionId, playerId: connection.playerId, rooms: [] };
  },
  ping: async ({ platform }) => ({ time: isoTime(platform.clock.now()) }),
  "leaderboard.subscribe": async (...frame) =>
    (await import("./subscriptions.ts")).followBoard(...frame, { isOn: true }),
  "leaderboard.unsubscribe": async (...frame) =>
    (await import("./subscriptions.ts")).followBoard(...frame, { isOn: false }),
};

async function gameAnswer(
  platform: Platform,
  type: string,
  sent: Omit<GameFrame, "connectionId">,
): Promise<Answer> {
  const { frames } = await platform.logic.load();
  const route = ownValue(frames, type);
  if (!route)
    throw invalidField("type", unknownName("frame type", type, Object.keys({ ...FRAMES, ...frames })));
  return (context, connectionId) => answerGameFrame(context, route, { ...sent, connectionId });
}

function idOf(text: string): string | number | undefined {
  try {
    return identified.parse(JSON.parse(text)).id;
  } catch {
    return undefined;
  }
}

/** Every frame gets one reply, which repeats its `id`. */
export async function answerFrame(platform: Platform, event: SocketEvent): Promise<string> {
  const { connectionId, requestId } = event.requestContext;
  const text = event.body ?? "";
  const id = idOf(text);
  try {
    const { type, data, idempotencyKey: key } = validate(frame, readJson(text, frame, "frame"), "frame");
    const answer = ownValue(FRAMES, type) ?? (await gameAnswer(platform, type, { requestId, data, key }));
    const reply = writeJson({
      type,
      id,
      data: await withContext(platform, (context) => answer(context, connectionId, data)).catch(
        (error: unknown) => (error instanceof Repeat ? dataOf(error.answer) : Promise.reject(error)),
      ),
    });
    if (Buffer.byteLength(reply) <= MAX_REPLY_BYTES) return reply;
    throw new Problem(
      "outcome_unknown",
      `The reply is over the limit of ${MAX_REPLY_BYTES} bytes for a socket. Any write has happened.`,
    );
  } catch (error) {
    return JSON.stringify({
      type: "error",
      id,
      data: Problem.logged(error, platform.log, requestId).toBody(requestId),
    });
  }
}
