import { looksLikeAccessToken } from "../../shared/identity/access-token.ts";
import { checkSession, identify } from "../../shared/identity/session-check.ts";
import { requireVerifiedEmail } from "../../shared/identity/verification.ts";
import { admitPlayer } from "../../shared/options/gate.ts";
import { Problem } from "../../shared/problem.ts";
import { type Context, withContext } from "../../shared/runtime/context.ts";
import type { SocketEvent, SocketReply } from "../../shared/runtime/feature.ts";
import type { Platform } from "../../shared/runtime/platform.ts";
import { addConnection, Connection, removeConnection } from "./connections.ts";
import { answerFrame } from "./frames.ts";

export async function serveSocket(platform: Platform, event: SocketEvent): Promise<SocketReply> {
  const { eventType, requestId, connectionId } = event.requestContext;
  if (eventType === "MESSAGE") return { statusCode: 200, body: await answerFrame(platform, event) };
  try {
    await withContext(platform, (context) =>
      eventType === "CONNECT"
        ? connect(context, connectionId, event.queryStringParameters?.token ?? "")
        : disconnect(context, connectionId),
    );
    return { statusCode: 200 };
  } catch (error) {
    const problem = Problem.logged(error, platform.log, requestId);
    return { statusCode: problem.status, body: JSON.stringify(problem.toBody(requestId)) };
  }
}

async function connect(context: Context, connectionId: string, token: string): Promise<void> {
  // URLs end up in logs, so a long-lived API key is never accepted in one.
  const caller = looksLikeAccessToken(token)
    ? await identify(context, "player", { bearer: token })
    : undefined;
  if (caller?.kind !== "player") {
    throw new Problem("unauthenticated", "Connect with ?token= and a player's access token.");
  }
  await admitPlayer(context.config, undefined);
  await requireVerifiedEmail(context, "realtime", caller.profile);
  const { playerId, sessionId } = caller;
  const connection = { connectionId, playerId, sessionId, connectedAt: context.platform.clock.now() };
  await context.transact(async (tx) => addConnection(tx, connection));
  // A logout or a ban that came before that commit has missed this socket, and would leave it open.
  await checkSession(context, caller).catch(async (refusal: unknown) => {
    await removeConnection(context.vault, connection);
    throw refusal;
  });
}

async function disconnect({ vault }: Context, connectionId: string): Promise<void> {
  const connection = await vault.get(Connection, { connectionId });
  if (connection) await removeConnection(vault, connection);
}
