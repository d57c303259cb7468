import * as z from "zod";
import { JsonText } from "../../shared/http/json-text.ts";
import { route } from "../../shared/http/route.ts";
import { Profile } from "../../shared/identity/profile.ts";
import { invalidField, Problem } from "../../shared/problem.ts";
import { positionFromHex } from "../../shared/ranks/position.ts";
import { standingAt } from "../../shared/ranks/tree.ts";
import type { Vault } from "../../shared/vault/vault.ts";
import { type Board, findBoard, periodField, periodOf } from "./boards.ts";
import { metadataField } from "./recording.ts";
import { type BoardPeriod, CountedScore, isBetter, type ListedScore, Score, treeOf } from "./scores.ts";

export const entry = z
  .object({
    memberId: z.string(),
    name: z.string().nullable(),
    score: z.int(),
    tieBreak: z.int().optional(),
    rank: z.int().describe("Equal scores share a rank: 1, 2, 2, 4."),
    metadata: metadataField.nullable(),
  })
  .meta({ id: "Entry" });
export type Entry = z.input<typeof entry>;

export function describeEntry(score: ListedScore, profile: Profile | undefined, rank: number): Entry {
  const metadata = score.metadata === undefined ? null : new JsonText(score.metadata);
  return { ...score, name: profile?.name ?? null, rank, metadata };
}

/** How many counted scores beat a position, and how many equal it. */
export async function countAround(
  vault: Vault,
  board: Board,
  period: BoardPeriod,
  position: string,
): Promise<{ better: number; equal: number }> {
  const { lower, equal, higher } = await standingAt(vault, treeOf(period), positionFromHex(position));
  return { better: board.order === "asc" ? lower : higher, equal };
}

/** Right even before the worker has counted this score, since a score's own count is no part of its rank. */
export async function rankOf(vault: Vault, board: Board, score: Score): Promise<number> {
  const [{ better }, counted] = await Promise.all([
    countAround(vault, board, score, score.position),
    // Only where scores can get worse might the member's earlier score still be counted ahead of this one.
    board.operator === "best" ? undefined : vault.get(CountedScore, score, { eventual: true }),
  ]);
  const ownAhead = counted && isBetter(board, counted.position, score.position) ? 1 : 0;
  return Math.max(better - ownAhead, 0) + 1;
}

export const getScore = route({
  method: "GET",
  path: "/v1/leaderboards/{board}/scores/{memberId}",
  summary: "A member's score and exact rank. The id `me` is the caller.",
  access: "playerOrServer",
  query: z.strictObject({ period: periodField }),
  output: entry,
  errors: ["not_found"],
  async handler({ tx, playerId, params, query }) {
    const memberId = params.memberId === "me" ? playerId : params.memberId;
    if (!memberId) throw invalidField("memberId", "`me` needs a player; send X-Player-Id");
    const board = await findBoard(tx.config, params.board);
    const periodStart = periodOf(board, query.period ?? tx.now).start;
    const [score, profile] = await Promise.all([
      tx.get(Score, { board: board.boardId, periodStart, memberId }),
      tx.vault.get(Profile, { playerId: memberId }),
    ]);
    if (!score)
      throw new Problem("not_found", `This member has no score on "${board.boardId}" in this period.`);
    return describeEntry(score, profile, await rankOf(tx.vault, board, score));
  },
});
