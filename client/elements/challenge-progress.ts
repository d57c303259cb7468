import type { Client } from "../client.ts";
import type { News } from "./feed.ts";
import { LiveElement } from "./live-element.ts";
import { bar, button, part } from "./markup.ts";

const STATES = {
  locked: "Locked",
  active: "",
  unclaimed: "Complete",
  claimed: "Complete",
  expired: "Expired",
};

export class ChallengeProgressElement extends LiveElement {
  static readonly observedAttributes = ["challenge"];
  #refusal: Error | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  protected isConcerned(news: News): boolean {
    return news.type === "challenge.changed" && news.data.id === this.text("challenge").toLowerCase();
  }

  /** No event says that a period has begun. */
  #refreshAt(endsAt: string | null): void {
    clearTimeout(this.#timer);
    const wait = Date.parse(endsAt ?? "") - Date.now();
    if (wait > 0)
      this.#timer = setTimeout(() => this.isConnected && this.refresh(), Math.min(wait + 1000, 86_400_000));
  }

  protected async render(client: Omit<Client, "game">): Promise<Node[]> {
    const {
      id,
      name,
      description,
      status: state,
      progress,
      goal,
      owed,
      endsAt,
    } = await client.getChallenge({
      id: this.text("challenge"),
    });
    this.setAttribute("status", state);
    this.#refreshAt(endsAt);
    const status =
      this.text(`${state}-text`, STATES[state]) || `${progress.toLocaleString()} / ${goal.toLocaleString()}`;
    const isClaimable = state === "unclaimed" || owed > 0;
    const claim = async (): Promise<void> => {
      // One press is one claim, though more may be owed.
      action.onclick = null;
      this.#refusal = await client.claimChallenge({ id }).then(
        (reply) => void this.tell("qk-claimed", reply),
        (error: Error) => error,
      );
      await this.refresh();
    };
    const action = isClaimable
      ? button("claim", this.text("claim-text", "Claim"), claim)
      : part("span", "status", status);
    return [
      part("div", "line", part("span", "title", name), action),
      bar(name, progress, goal),
      ...(description ? [part("p", "description", description)] : []),
      ...(isClaimable && this.#refusal ? [this.failure(this.#refusal)] : []),
    ];
  }
}
