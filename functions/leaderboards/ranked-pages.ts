import { Profile } from "../../shared/identity/profile.ts";
import { countEntries } from "../../shared/ranks/tree.ts";
import type { Bookmark } from "../../shared/vault/query.ts";
import type { Vault } from "../../shared/vault/vault.ts";
import type { Board } from "./boards.ts";
import { countAround } from "./entries.ts";
import { type BoardPeriod, type ListedScore, Standings, treeOf } from "./scores.ts";

export interface PageRequest {
  readonly board: Board;
  readonly period: BoardPeriod;
  readonly limit: number;
  /** Without it, the page is the first. */
  readonly at?: { readonly from: Bookmark; readonly backwards: boolean } | undefined;
}

export interface RankedPage {
  readonly rows: readonly { score: ListedScore; profile: Profile | undefined; rank: number }[];
  readonly total: number;
  /** Undefined at the ends of the board. */
  readonly before: Bookmark | undefined;
  readonly after: Bookmark | undefined;
}

export async function readRankedPage(
  vault: Vault,
  { board, period, limit, at }: PageRequest,
): Promise<RankedPage> {
  const backwards = at?.backwards ?? false;
  const descending = (board.order === "desc") !== backwards;
  const page = await vault.query(Standings, period, { limit, after: at?.from, descending });
  const scores = backwards ? page.rows.toReversed() : page.rows;
  const [before, after] = backwards ? [page.next, page.first] : [at && page.first, page.next];

  const [total, first, profiles] = await Promise.all([
    countEntries(vault, treeOf(period)),
    before && scores[0] ? countAround(vault, board, period, scores[0].position) : { better: 0, equal: 0 },
    Promise.all(scores.map(({ memberId }) => vault.get(Profile, { playerId: memberId }, { eventual: true }))),
  ]);
  const ranks = rankPage(scores, first);
  return {
    rows: scores.map((score, index) => ({ score, profile: profiles[index], rank: ranks[index] ?? 0 })),
    // The index can show a score before the worker has counted it.
    total: Math.max(total, first.better + scores.length),
    before,
    after,
  };
}

/**
 * Ranks a page from what the tree says of its first score. Scores equal to that one may lie on earlier
 * pages; every later group of equals starts on this page, so its rank follows by counting.
 */
function rankPage(scores: readonly ListedScore[], first: { better: number; equal: number }): number[] {
  const equalsOnPage = scores.filter(({ position }) => position === scores[0]?.position).length;
  const equalsBefore = Math.max(first.equal - equalsOnPage, 0);
  let rank = first.better + 1;
  return scores.map(({ position }, index) => {
    if (index > 0 && position !== scores[index - 1]?.position) rank = first.better + equalsBefore + index + 1;
    return rank;
  });
}
