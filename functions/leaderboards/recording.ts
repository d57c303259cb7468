import { type JsonText, jsonText } from "../../shared/http/json-text.ts";
import { newSecret } from "../../shared/ids.ts";
import { invalidField, Problem } from "../../shared/problem.ts";
import { addAmount } from "../../shared/rewards/amounts.ts";
import type { Tx } from "../../shared/runtime/context.ts";
import { isoTime } from "../../shared/time/clock.ts";
import { type Board, periodOf } from "./boards.ts";
import { isBetter, positionFor, Score, type ScoreKey, seniorityFor } from "./scores.ts";

export const metadataField = jsonText(1024, "Whatever the game wants shown beside the score.");

export interface Submission {
  readonly score: number;
  readonly tieBreak?: number | undefined;
  readonly metadata?: JsonText | undefined;
}

function checkTieBreak(board: Board, sent: Submission): void {
  if ((board.tieBreak === undefined) === (sent.tieBreak === undefined)) return;
  throw invalidField(
    "tieBreak",
    board.tieBreak ? "this board needs a tie-break" : "this board has no tie-break",
  );
}

/** The score as it stands after a submission. It is `standing` itself when nothing changes. */
function applySubmission(
  board: Board,
  key: ScoreKey,
  standing: Score | undefined,
  sent: Submission,
  now: number,
): Score {
  const score =
    board.operator === "add" ? addAmount(standing?.score ?? 0, sent.score, "the score") : sent.score;
  const position = positionFor(board, score, sent.tieBreak);
  if (standing && board.operator === "best" && !isBetter(board, position, standing.position)) return standing;

  // A running total keeps its metadata; any other score brings its own, or none.
  const metadata = sent.metadata?.text ?? (board.operator === "add" ? standing?.metadata : undefined);
  if (standing?.position === position && standing.metadata === metadata) return standing;
  return {
    ...key,
    score,
    tieBreak: sent.tieBreak,
    metadata,
    position,
    seniority: standing?.position === position ? standing.seniority : seniorityFor(board, now),
    revision: newSecret(9),
  };
}

/** Applies a submission to the current period, and answers with the score as it then stands. */
export async function recordScore(tx: Tx, board: Board, memberId: string, sent: Submission): Promise<Score> {
  checkTieBreak(board, sent);
  const { start: periodStart, end = Number.POSITIVE_INFINITY } = periodOf(board, tx.now);
  if (end <= tx.now) throw new Problem("board_closed", `This board closed at ${isoTime(end)}.`);
  if (periodStart > tx.now) throw new Problem("not_started", `This board opens at ${isoTime(periodStart)}.`);

  const key = { board: board.boardId, periodStart, memberId };
  await tx.update(Score, key, (standing) => applySubmission(board, key, standing, sent, tx.now));
  return (await tx.get(Score, key)) as Score;
}
