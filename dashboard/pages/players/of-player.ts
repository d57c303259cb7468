import type { OutputOf } from "../../../client/index.ts";

export interface OfPlayer {
  readonly player: OutputOf<"getPlayerRecord">;
}
