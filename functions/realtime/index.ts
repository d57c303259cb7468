import { owedSignalJob } from "../../shared/channels/channel.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { realtimeApi } from "./api.ts";
import { announce } from "./messages/announcing.ts";
import { Announcement, PlayerMessage, RoomMessage, ServerMessage } from "./messages/message.ts";
import { RealtimeOptions, WebhookOptions } from "./options.ts";
import { realtimeData } from "./personal-data.ts";
import { getPlayerPresence, listPresence } from "./presence.ts";
import { Invited } from "./rooms/joining.ts";
import { pushRoomNews } from "./rooms/news.ts";
import { inspectRoom, inspectRoomMessages } from "./rooms/reading.ts";
import { MemberChanged, MemberJoined, MemberLeft, RoomClosed } from "./rooms/room.ts";
import * as roomRoutes from "./rooms/routes.ts";
import { watchJob } from "./rooms/watching.ts";
import { broadcastJob } from "./sockets/broadcasts.ts";
import { closeEndedSessions, closeRevokedKeys, pushEvents } from "./sockets/pushes.ts";
import { WebhookTest } from "./webhooks/endpoint.ts";
import * as webhookLog from "./webhooks/log.ts";
import { queueDeliveries } from "./webhooks/queueing.ts";
import { replayJob, retryJob, startRetries } from "./webhooks/retrying.ts";
import { sendJob } from "./webhooks/sending.ts";

// For the admin function, which alone knows every type of event that can be subscribed to.
export { WebhookOptions } from "./options.ts";
export { vet } from "./webhooks/addresses.ts";
export {
  changeEndpoint,
  type Endpoint,
  Endpoints,
  endpointsOf,
  findEndpoint,
  matches,
  WebhookTest,
} from "./webhooks/endpoint.ts";

export const realtime = {
  ...realtimeApi,
  routes: { ...realtimeApi.routes, ...roomRoutes, listPresence },
  adminRoutes: { getPlayerPresence, inspectRoom, inspectRoomMessages, announce, ...webhookLog },
  options: [RealtimeOptions, WebhookOptions],
  events: [
    MemberJoined,
    MemberChanged,
    MemberLeft,
    RoomClosed,
    Invited,
    RoomMessage,
    PlayerMessage,
    ServerMessage,
    Announcement,
  ],
  operatorEvents: [WebhookTest],
  jobs: [broadcastJob, owedSignalJob, watchJob, sendJob, retryJob, replayJob],
  reactions: [pushEvents, pushRoomNews, closeEndedSessions, closeRevokedKeys, queueDeliveries],
  everyMinute: startRetries,
  personalData: realtimeData,
} as const satisfies Feature;
