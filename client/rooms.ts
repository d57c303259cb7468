import { QuestkeepError } from "./error.ts";
import type { Inbox } from "./inbox.ts";
import { randomToken } from "./requests.ts";
import type { Socket } from "./socket.ts";
import type { Calls, OutputOf, QuestkeepEvent } from "./types.ts";

export type Room = OutputOf<"getRoom">;

/** The client's own event, which comes after a break in place of the joins and leaves that were missed. */
export interface RoomsSynced {
  readonly type: "rooms.synced";
  readonly eventId: string;
  readonly at: string;
  readonly data: { readonly rooms: readonly Room[] };
}

export interface Handshake {
  readonly playerId: string | null;
  readonly serverId?: string;
  readonly rooms: readonly string[];
  readonly time: string;
}

/** A message's time is a little before its arrival. */
const OVERLAP_MS = 30_000;

/** What was refused for good is passed over, so that one room or board cannot end the connection. */
export async function unlessRefused<T>(call: Promise<T>): Promise<T | undefined> {
  return call.catch((error: unknown) => {
    if (error instanceof QuestkeepError && !error.isTransient && error.status !== 401) return undefined;
    throw error;
  });
}

/** Keeps a connection in its rooms across breaks. */
export class Rooms {
  /** As they were when this connection joined them. They are joined again if a break outlasts the grace. */
  readonly wanted = new Map<string, Room>();
  #first: Handshake | undefined;
  #heardAt = 0;
  #hasHadAny = false;

  /** With the server's time in anything that it sends. */
  heard(time: string): void {
    this.#heardAt = Math.max(this.#heardAt, Date.parse(time));
  }

  observe(event: QuestkeepEvent): void {
    this.heard(event.at);
    this.#hasHadAny ||= event.type.startsWith("room.");
    const isOwnRemoval =
      event.type === "room.left" &&
      event.data.playerId === this.#first?.playerId &&
      event.data.reason !== "timeout";
    if (event.type === "room.closed" || isOwnRemoval) this.wanted.delete(event.data.room);
  }

  /** Take this before a new socket opens. */
  get missedFrom(): number {
    return this.#heardAt - OVERLAP_MS;
  }

  async resume(
    calls: Pick<Calls, "listRooms" | "listRoomMessages">,
    socket: Socket,
    handshake: Handshake,
    missedFrom: number,
    inbox: Inbox,
  ): Promise<void> {
    const first = this.#first;
    this.#first ??= handshake;
    inbox.ownAddress = handshake.playerId ?? `server:${handshake.serverId}`;
    this.#hasHadAny ||= handshake.rooms.length + this.wanted.size > 0;
    for (const room of this.wanted.keys()) {
      if (!handshake.rooms.includes(room) && !(await unlessRefused(socket.request("room.join", { room }))))
        this.wanted.delete(room);
    }
    if (first && handshake.playerId && this.#hasHadAny) {
      const { items: rooms } = await calls.listRooms();
      inbox.deliver({
        type: "rooms.synced",
        eventId: randomToken(),
        at: handshake.time,
        data: { rooms },
      } as never);
      for (const { room, members } of rooms.filter(({ history }) => history > 0)) {
        const joinedAt = Date.parse(
          (this.wanted.get(room)?.members ?? members).find(({ playerId }) => playerId === handshake.playerId)
            ?.joinedAt ?? first.time,
        );
        const since = new Date(Math.max(missedFrom, Date.parse(first.time), joinedAt)).toISOString();
        for (const event of (await unlessRefused(calls.listRoomMessages({ room, since })))?.items ?? [])
          inbox.deliver(event as QuestkeepEvent);
      }
    }
    this.heard(handshake.time);
  }
}
