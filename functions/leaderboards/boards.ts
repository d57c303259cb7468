import * as z from "zod";
import { timestamp } from "../../shared/http/fields.ts";
import { mapPage, pageFromMap, pageOf, pageQuery } from "../../shared/http/pages.ts";
import { route } from "../../shared/http/route.ts";
import { Problem } from "../../shared/problem.ts";
import { rewardsCell } from "../../shared/rewards/reward.ts";
import { cells } from "../../shared/sheets/cells.ts";
import { scheduleColumns } from "../../shared/sheets/schedule-columns.ts";
import { type Config, defineSheet } from "../../shared/sheets/sheet.ts";
import { isoTime } from "../../shared/time/clock.ts";
import { type Period, periodAt } from "../../shared/time/schedule.ts";

const DIRECTIONS = ["desc", "asc"] as const;
const OPERATORS = ["best", "set", "add"] as const;
const WRITERS = ["server", "client"] as const;

const boardRow = z.object({
  boardId: cells.id("Its id."),
  name: cells.text("Its name."),
  order: cells.choice(DIRECTIONS, "`asc` when a lower score is better.").default("desc"),
  operator: cells.choice(OPERATORS, "What a submission does to the score.").default("best"),
  writer: cells.choice(WRITERS, "`client` lets players submit.").default("server"),
  tieBreak: cells.choice(DIRECTIONS, "With it, every submission needs a `tieBreak`.").optional(),
  schedule: scheduleColumns.optional(),
  prizes: z
    .array(
      z.object({
        upToRank: cells.integer(1, "The last rank of this tier."),
        rewards: rewardsCell("Checked, but not paid."),
      }),
    )
    .default([]),
});
export type Board = z.infer<typeof boardRow>;

export const Leaderboards = defineSheet({
  name: "Leaderboards",
  noun: "leaderboard",
  key: ["boardId"],
  row: boardRow,
});

export async function findBoard(config: Config, id: string): Promise<Board> {
  const board = (await config.sheet(Leaderboards)).get(id.toLowerCase());
  if (!board) throw new Problem("not_found", `There is no leaderboard "${id}".`);
  return board;
}

export const periodField = z.iso
  .datetime({ offset: true })
  .refine((text) => text >= "1970" && text < "9000", "must be between the years 1970 and 9000")
  .transform((text) => Date.parse(text))
  .optional()
  .describe("Any time within the period. The current period is the default.");

/** A board with no schedule has one period, for all time. */
export function periodOf(board: Board, time: number): Period {
  return board.schedule ? periodAt(board.schedule, time) : { start: 0, end: undefined };
}

export const shownPeriod = z
  .object({ start: timestamp, end: timestamp.nullable() })
  .nullable()
  .describe("Null for a board with no schedule.");

export function describePeriod(board: Board, { start, end }: Period): z.infer<typeof shownPeriod> {
  return board.schedule ? { start: isoTime(start), end: end === undefined ? null : isoTime(end) } : null;
}

const shownBoard = z
  .object({
    id: z.string(),
    name: z.string(),
    order: z.enum(DIRECTIONS),
    operator: z.enum(OPERATORS),
    writer: z.enum(WRITERS),
    tieBreak: z.enum(DIRECTIONS).nullable(),
    period: shownPeriod,
  })
  .meta({ id: "Leaderboard" });

function describeBoard(board: Board, now: number): z.infer<typeof shownBoard> {
  const period = describePeriod(board, periodOf(board, now));
  return { ...board, id: board.boardId, tieBreak: board.tieBreak ?? null, period };
}

export const listLeaderboards = route({
  method: "GET",
  path: "/v1/leaderboards",
  summary: "The game's leaderboards.",
  access: "playerOrServer",
  query: pageQuery,
  output: pageOf(shownBoard),
  async handler(request) {
    const page = await pageFromMap(request, await request.tx.config.sheet(Leaderboards));
    return mapPage(page, (board) => describeBoard(board, request.tx.now));
  },
});

export const getLeaderboard = route({
  method: "GET",
  path: "/v1/leaderboards/{board}",
  summary: "A leaderboard's rules and current period.",
  access: "playerOrServer",
  output: shownBoard,
  errors: ["not_found"],
  handler: async ({ tx, params }) => describeBoard(await findBoard(tx.config, params.board), tx.now),
});
