import { JsonText } from "../../shared/http/json-text.ts";
import { deleteRecord, personalRows } from "../../shared/privacy/personal-data.ts";
import { isoTime } from "../../shared/time/clock.ts";
import { Score } from "./scores.ts";

export const playerScores = personalRows({
  name: "scores",
  source: Score,
  partsFor: (memberId) => ({ memberId }),
  show: ({ board, periodStart, score, tieBreak, metadata = "null" }) => ({
    board,
    periodStart: isoTime(periodStart),
    score,
    tieBreak,
    metadata: new JsonText(metadata),
  }),
  // The stream then takes it out of the ranks, and removes its marker.
  erase: (context, score) => deleteRecord(context, Score, score),
});
