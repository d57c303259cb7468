import * as z from "zod";
import { defineOptions } from "../options/section.ts";
import { DEFAULT_TIMEOUT_MS } from "../providers/call.ts";
import { cell, cells, listCell } from "../sheets/cells.ts";
import { readUrl, urlCell } from "../sheets/urls.ts";
import { TextError } from "../text.ts";

function readIdentity(text: string): string {
  if (/^[A-Za-z0-9]{1,29}$/.test(text)) return text;
  throw new TextError("must be up to 29 letters and digits");
}

const steamOptions = z.object({
  appId: cells.integer(1, "The game's app id. Without it, Steam logins are off.").optional(),
  identity: cell(z.string(), {
    kind: "text",
    description: "What the game passes to `GetAuthTicketForWebApi`.",
    read: readIdentity,
  }).default("questkeep"),
  refuseVacBanned: cells
    .boolean("Answers a Steam login that has a VAC ban with 403 `banned`.")
    .default(false),
  refusePublisherBanned: cells.boolean("The same for a publisher's ban.").default(false),
  returnUrls: listCell(readUrl, "The game's pages that a Steam login in the browser may return to."),
  sandbox: cells.boolean("New checkouts use Steam's sandbox, where no money moves.").default(false),
  apiUrl: urlCell("Where the Web API is.").default("https://partner.steam-api.com"),
  openIdUrl: urlCell("Steam's OpenID endpoint.").default("https://steamcommunity.com/openid/login"),
  timeoutMs: cells.integer(100, "How long one call to Steam may take.").default(DEFAULT_TIMEOUT_MS),
});
export type SteamOptions = z.infer<typeof steamOptions>;

export const SteamOptions = defineOptions({
  name: "steam",
  values: steamOptions,
  dynamic: ["refuseVacBanned", "refusePublisherBanned"],
  secrets: {
    publisherKey: "Steam's publisher Web API key.",
    assetKey: "The key that Steam sends to the game's asset server, for self-service refunds.",
  },
});

export const STEAM_KEY = "steam.publisherKey";
