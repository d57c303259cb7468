import { Profile } from "../../shared/identity/profile.ts";
import { RankNode } from "../../shared/ranks/tree.ts";
import { recordCache } from "../../shared/runtime/caches.ts";
import type { Platform } from "../../shared/runtime/platform.ts";
import { SECOND } from "../../shared/time/clock.ts";
import type { Vault } from "../../shared/vault/vault.ts";
import type { Board } from "./boards.ts";
import { type PageRequest, type RankedPage, readRankedPage } from "./ranked-pages.ts";
import { isBetter, Score, treeOf } from "./scores.ts";

const MAX_AGE = SECOND;
const PAGES_KEPT = 32;

const pagesOf = recordCache({
  sources: [Score, Profile, RankNode],
  create: () =>
    new Map<string, { readonly readAt: number; readonly page: Promise<RankedPage | undefined> }>(),
  expire: (pages) => pages.clear(),
});

/**
 * A board's first page, as one player sees it. Every player reads the same few keys for it, so a container
 * remembers it for a second, and serves it to those whose own score and name it shows correctly.
 */
export async function readTopPage(
  platform: Platform,
  vault: Vault,
  request: PageRequest,
  playerId: string,
): Promise<RankedPage> {
  const { board, period, limit } = request;
  const pages = pagesOf(platform);
  const key = `${treeOf(period)} ${board.order} ${limit}`;
  const now = platform.clock.now();
  const kept = pages.get(key);
  if (kept && now - kept.readAt < MAX_AGE) {
    const [page, score, profile] = await Promise.all([
      kept.page,
      vault.get(Score, { ...period, memberId: playerId }),
      vault.get(Profile, { playerId }),
    ]);
    if (page && profile && isTrueTo(page, board, score, profile)) return page;
  }

  if (pages.size >= PAGES_KEPT) pages.clear();
  const page = readRankedPage(vault, request);
  pages.set(key, { readAt: now, page: page.catch(() => undefined) });
  return page;
}

function isTrueTo(
  { rows, after }: RankedPage,
  board: Board,
  score: Score | undefined,
  own: Profile,
): boolean {
  const row = rows.find((candidate) => candidate.score.memberId === own.playerId);
  if (row) {
    const { position, metadata } = row.score;
    return position === score?.position && metadata === score.metadata && row.profile?.name === own.name;
  }
  const last = after && rows.at(-1);
  return !score || (last !== undefined && !isBetter(board, score.position, last.score.position));
}
