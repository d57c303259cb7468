export type { FileData } from "./bytes.ts";
export { type Client, type ClientOptions, createClient } from "./client.ts";
export { type ProblemDetails, QuestkeepError } from "./error.ts";
export type { Files, ReadOptions, TransferOptions } from "./files.ts";
export type { GameTypes } from "./game-types.ts";
export type { Realtime, RealtimeOptions, RealtimeStatus } from "./realtime.ts";
export type { Session } from "./session.ts";
export type { CallOptions, InputOf, OperationId, OutputOf, QuestkeepEvent } from "./types.ts";
