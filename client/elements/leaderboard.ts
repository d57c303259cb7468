import type { Client } from "../client.ts";
import { unlessRefused } from "../error.ts";
import type { OutputOf } from "../types.ts";
import type { Feed, News } from "./feed.ts";
import { LiveElement } from "./live-element.ts";
import { button, part } from "./markup.ts";

type Entry = OutputOf<"getScore">;

function rowOf(
  { rank, name, memberId, score }: Pick<Entry, "rank" | "name" | "memberId" | "score">,
  isOwn: boolean,
): HTMLElement {
  const row = part(
    "tr",
    isOwn ? "row own" : "row",
    part("td", "rank", String(rank)),
    part("td", "name", part("bdi", "", name ?? memberId)),
    part("td", "score", score.toLocaleString()),
  );
  if (isOwn) row.ariaCurrent = "true";
  return row;
}

export class LeaderboardElement extends LiveElement {
  static readonly observedAttributes = ["board", "page-size"];
  #cursor: string | undefined;

  protected override start(feed: Feed, stopped: AbortSignal): void {
    this.#cursor = undefined;
    super.start(feed, stopped, this.text("board"));
  }

  protected isConcerned(news: News): boolean {
    return news.type === "leaderboard.changed" && news.data.board === this.text("board").toLowerCase();
  }

  protected async render(client: Omit<Client, "game">): Promise<Node[]> {
    const board = this.text("board");
    const ownId = client.session?.player.id;
    const page = await client.listScores({
      board,
      limit: Number(this.text("page-size", "10")),
      cursor: this.#cursor,
    });
    if (page.items.length === 0 && this.#cursor) {
      this.#cursor = undefined;
      return this.render(client);
    }
    if (page.total === 0 && page.items.length === 0)
      return [part("p", "empty", this.text("empty-text", "No scores yet."))];

    const isListed = page.items.some(({ memberId }) => memberId === ownId);
    const own = isListed ? undefined : await unlessRefused(client.getScore({ board, memberId: "me" }));
    const heading = (name: string, label: string): HTMLElement =>
      part("th", `heading ${name}`, this.text(`${name}-text`, label));
    const turn = (name: string, label: string, cursor: string | null): HTMLElement =>
      button(name, this.text(`${name}-text`, label), cursor ? () => this.#turnTo(cursor) : undefined);

    const table = part(
      "table",
      "table",
      part(
        "thead",
        "",
        part("tr", "", heading("rank", "Rank"), heading("name", "Player"), heading("score", "Score")),
      ),
      part(
        "tbody",
        "",
        ...page.items.map((entry) => rowOf(entry, entry.memberId === ownId)),
        own && rowOf(own, true),
      ),
    );
    if (!page.cursor && !page.previousCursor) return [table];
    return [
      table,
      part(
        "div",
        "line pager",
        turn("previous", "Previous", page.previousCursor),
        turn("next", "Next", page.cursor),
      ),
    ];
  }

  #turnTo(cursor: string): Promise<void> {
    this.#cursor = cursor;
    return this.refresh();
  }
}
