import * as z from "zod";
import { bookmark, pageOf, pageQuery } from "../../shared/http/pages.ts";
import { route } from "../../shared/http/route.ts";
import type { Bookmark } from "../../shared/vault/query.ts";
import { describePeriod, findBoard, periodField, periodOf, shownPeriod } from "./boards.ts";
import { describeEntry, entry } from "./entries.ts";
import { readRankedPage } from "./ranked-pages.ts";
import { readTopPage } from "./top-pages.ts";

/** It carries its period, so that paging goes on through a reset. */
const place = z.object({ periodStart: z.int(), from: bookmark, backwards: z.boolean() });

export const listScores = route({
  method: "GET",
  path: "/v1/leaderboards/{board}/scores",
  summary: "A leaderboard's entries, best first. Among equals the earlier one comes first.",
  access: "playerOrServer",
  query: pageQuery.extend({ period: periodField }),
  output: pageOf(entry).extend({
    previousCursor: z.string().nullable().describe("Null on the first page."),
    total: z.int(),
    period: shownPeriod,
  }),
  errors: ["not_found"],
  async handler({ tx: { platform, vault, config, now }, caller, cursors, params, query }) {
    const [board, at] = await Promise.all([
      findBoard(config, params.board),
      cursors.open(query.cursor, place),
    ]);
    const period = periodOf(board, at?.periodStart ?? query.period ?? now);
    const request = {
      board,
      period: { board: board.boardId, periodStart: period.start },
      limit: query.limit,
      at,
    };
    const { rows, total, before, after } = await (caller.kind === "player" && !at
      ? readTopPage(platform, vault, request)
      : readRankedPage(vault, request));
    const seal = async (from: Bookmark | undefined, backwards: boolean): Promise<string | null> =>
      from ? cursors.seal({ periodStart: period.start, from, backwards }) : null;
    return {
      items: rows.map(({ score, profile, rank }) => describeEntry(score, profile, rank)),
      cursor: await seal(after, false),
      previousCursor: await seal(before, true),
      total,
      period: describePeriod(board, period),
    };
  },
});
