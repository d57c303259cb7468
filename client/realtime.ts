import { QuestkeepError } from "./error.ts";
import type { Arguments, GameTypes, NamesOf, TypesOf } from "./game-types.ts";
import { Socket, type SocketConstructor } from "./socket.ts";
import { pauseAfter, sleep } from "./transport.ts";
import type { CallOptions, Calls, QuestkeepEvent } from "./types.ts";

export type RealtimeStatus = "connected" | "reconnecting" | "closed";

export interface RealtimeOptions<Event = QuestkeepEvent> {
  /** Gets each event once, but not always in order. */
  onEvent(event: Event): void;
  /** `closed` is final. It comes with an error when the session has ended. */
  onStatus?(status: RealtimeStatus, error?: unknown): void;
  /**
   * Where to resume, from an earlier connection's `cursor`.
   * @default - only events from now on
   */
  readonly cursor?: string;
}

export interface RealtimeHost extends Pick<Calls, "getHealth" | "listEvents"> {
  readonly WebSocket: SocketConstructor;
  /** A token that has just been accepted, or nothing once its player has logged out. */
  accessToken(): string | undefined;
}

/** Well within the gateway's idle limit of ten minutes, and within those of most routers. */
const HEARTBEAT_MS = 4 * 60_000;
/** The cursor is moved up long before this many have come, so only ids far behind it are forgotten. */
const IDS_REMEMBERED = 10_000;
const PUSHES_PER_CATCH_UP = 1000;

/** The player's events, over a socket that reconnects and then fetches what it missed. */
export class Realtime<Game extends GameTypes = GameTypes> {
  readonly #host: RealtimeHost;
  readonly #options: RealtimeOptions;
  readonly #seen = new Set<string>();
  readonly #stop = new AbortController();
  readonly #boards = new Set<string>();
  #cursor: string;
  #pushes = 0;
  #socket: Socket | undefined;

  /** Resolves once connected and caught up, and rejects if the first attempt fails. */
  static async open<Game extends GameTypes>(
    host: RealtimeHost,
    options: RealtimeOptions,
  ): Promise<Realtime<Game>> {
    const realtime = new Realtime<Game>(host, options);
    const socket = await realtime.#connect();
    void realtime.#stayConnected(socket);
    return realtime;
  }

  private constructor(host: RealtimeHost, options: RealtimeOptions) {
    this.#host = host;
    this.#options = options;
    this.#cursor = options.cursor ?? "now";
  }

  /** As of the last catch-up. Resuming from it misses nothing, but can repeat events that were pushed since. */
  get cursor(): string {
    return this.#cursor;
  }

  /**
   * Sends one of the game's own frames, and answers with its reply. It is not sent again: after a `network_error`, repeat
   * it with the same `idempotencyKey`.
   */
  async request<Type extends NamesOf<Game, "frame">>(
    type: Type,
    ...[data, options]: Arguments<TypesOf<Game, "frame", Type>["input"], Pick<CallOptions, "idempotencyKey">>
  ): Promise<TypesOf<Game, "frame", Type>["output"]> {
    return (this.#socket as Socket).request(type, data, options?.idempotencyKey);
  }

  /** Asks for `leaderboard.changed` events of a board, on this socket and on those that replace it. */
  async subscribe({ board }: { readonly board: string }): Promise<void> {
    await this.#socket?.request("leaderboard.subscribe", { board });
    this.#boards.add(board);
  }

  async unsubscribe({ board }: { readonly board: string }): Promise<void> {
    this.#boards.delete(board);
    await this.#socket?.request("leaderboard.unsubscribe", { board });
  }

  close(): void {
    this.#finish();
  }

  #finish(error?: unknown): void {
    if (this.#stop.signal.aborted) return;
    this.#stop.abort();
    this.#socket?.close();
    this.#options.onStatus?.("closed", error);
  }

  async #connect(): Promise<Socket> {
    const { signal } = this.#stop;
    // A socket that is refused does not say why. This call renews an expired token, and shows an ended session.
    const [{ realtimeUrl }] = await Promise.all([this.#host.getHealth({}, { signal }), this.#catchUp()]);
    signal.throwIfAborted();
    const url = `${realtimeUrl}?token=${this.#host.accessToken()}`;
    const socket = new Socket(new this.#host.WebSocket(url), (frame) =>
      this.#receive(frame as QuestkeepEvent),
    );
    this.#socket = socket;
    try {
      await socket.request("handshake");
      for (const board of this.#boards) {
        await socket.request("leaderboard.subscribe", { board }).catch((error: unknown) => {
          // A board that has been deleted must not end the connection.
          if (!(error instanceof QuestkeepError) || error.code !== "not_found") throw error;
        });
      }
      // For events that were committed before the socket could be pushed to.
      await this.#catchUp();
    } catch (error) {
      socket.close();
      throw error;
    }
    this.#options.onStatus?.("connected");
    return socket;
  }

  async #stayConnected(first: Socket): Promise<void> {
    const { signal } = this.#stop;
    let socket: Socket | undefined = first;
    for (let failures = 0; !signal.aborted; failures++) {
      if (socket) {
        await this.#keepAlive(socket);
        if (signal.aborted) return;
        this.#options.onStatus?.("reconnecting");
        failures = 0;
      }
      await sleep(pauseAfter(failures), signal);
      socket = await this.#connect().catch((error: unknown) => {
        if (error instanceof QuestkeepError && !error.isTransient) this.#finish(error);
        return undefined;
      });
    }
  }

  async #keepAlive(socket: Socket): Promise<void> {
    const heartbeat = setInterval(() => socket.request("ping").catch(() => socket.close()), HEARTBEAT_MS);
    await socket.closed;
    clearInterval(heartbeat);
  }

  async #catchUp(): Promise<void> {
    for (let hasMore = true; hasMore; ) {
      const page = await this.#host.listEvents(
        { cursor: this.#cursor, limit: 200 },
        { signal: this.#stop.signal },
      );
      for (const event of page.items) this.#deliver(event as QuestkeepEvent);
      ({ cursor: this.#cursor, hasMore } = page);
    }
  }

  #receive(event: QuestkeepEvent): void {
    this.#deliver(event);
    if (++this.#pushes % PUSHES_PER_CATCH_UP === 0) this.#catchUp().catch(() => this.#socket?.close());
  }

  #deliver(event: QuestkeepEvent): void {
    if (this.#stop.signal.aborted || this.#seen.has(event.eventId)) return;
    this.#seen.add(event.eventId);
    const [oldest = ""] = this.#seen;
    if (this.#seen.size > IDS_REMEMBERED) this.#seen.delete(oldest);
    // On its own stack, so that a listener which throws is reported as such and loses no other event.
    queueMicrotask(() => this.#options.onEvent(event));
  }
}
