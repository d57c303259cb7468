import * as z from "zod";
import { findRow } from "../../../shared/config/rows.ts";
import { timestamp } from "../../../shared/http/fields.ts";
import type { Page } from "../../../shared/http/pages.ts";
import { pageFromMap, pageOf } from "../../../shared/http/pages.ts";
import { route } from "../../../shared/http/route.ts";
import { loadKeyring } from "../../../shared/identity/keyring.ts";
import { Profile } from "../../../shared/identity/profile.ts";
import { requireWriter } from "../../../shared/identity/writers.ts";
import { equalSecrets, newSecret } from "../../../shared/ids.ts";
import { defineEvent } from "../../../shared/journal/event.ts";
import {
  languageChoice,
  type TextListRequest,
  textPageQuery,
  translatorOfPlayer,
} from "../../../shared/localization/player-texts.ts";
import { Problem } from "../../../shared/problem.ts";
import { diceFrom } from "../../../shared/rewards/dice.ts";
import { grant } from "../../../shared/rewards/grant.ts";
import type { Tx } from "../../../shared/runtime/context.ts";
import { keyFor } from "../../../shared/sealing.ts";
import { isoTimeOrNull } from "../../../shared/time/clock.ts";
import { addDuration, parseDuration } from "../../../shared/time/duration.ts";
import { cycleAt, isOfCycle, phaseOf } from "../../../shared/time/schedule.ts";
import { submitTo } from "../boards.ts";
import { payout } from "../claims.ts";
import { type Hunt, Hunts, Search, waitFor } from "./hunt.ts";
export const shownHunt = z
  .object({
    id: z.string(),
    name: z.string(),
    status: z.enum(["upcoming", "on", "complete", "ended"]).describe("`complete` when all have been found."),
    found: z.int(),
    maxFinds: z.int().nullable(),
    endsAt: timestamp.nullable(),
  })
  .meta({ id: "Hunt" });
type ShownHunt = z.infer<typeof shownHunt>;

export const HuntFound = defineEvent({
  type: "hunt.found",
  summary: "An image has been collected.",
  data: payout.extend({ id: z.string(), found: z.int().describe("With this one.") }),
});

/** The player's search in the hunt's current period. */
async function searchIn(
  tx: Tx,
  playerId: string,
  { huntId, schedule, maxFinds }: Hunt,
): Promise<{ search: Search } & Omit<ShownHunt, "id" | "name" | "found">> {
  const [stored, profile] = await Promise.all([
    tx.get(Search, { playerId, huntId }),
    tx.peek(Profile, { playerId }),
  ]);
  const period = cycleAt(schedule, tx.now, profile?.timeZone);
  const { cycle, end } = period;
  const search =
    stored && isOfCycle(period, stored.cycle, stored.countedAt)
      ? stored
      : { playerId, huntId, cycle, found: 0, impressions: 0, countedAt: 0 };
  const phase = phaseOf(period, tx.now);
  const isComplete = phase === "on" && search.found >= (maxFinds ?? Number.POSITIVE_INFINITY);
  return {
    search,
    status: isComplete ? "complete" : phase,
    maxFinds: maxFinds ?? null,
    endsAt: isoTimeOrNull(end),
  };
}

async function describeHunt(tx: Tx, playerId: string, hunt: Hunt, language?: string): Promise<ShownHunt> {
  const [{ search, ...standing }, translator] = await Promise.all([
    searchIn(tx, playerId, hunt),
    translatorOfPlayer(tx, playerId, language),
  ]);
  const name = translator.translate(`hunt.${hunt.huntId}`) ?? hunt.name;
  return { id: hunt.huntId, name, found: search.found, ...standing };
}

export async function huntsOf(request: TextListRequest, playerId: string): Promise<Page<ShownHunt>> {
  const { tx, query } = request;
  const { items, cursor } = await pageFromMap(request, await tx.config.sheet(Hunts));
  return {
    items: await Promise.all(items.map((hunt) => describeHunt(tx, playerId, hunt, query.language))),
    cursor,
  };
}

export const listHunts = route({
  method: "GET",
  path: "/v1/progress/hunts",
  summary: "The hunts, and how many images the player has found in each.",
  access: "player",
  query: textPageQuery,
  output: pageOf(shownHunt),
  handler: (request) => huntsOf(request, request.playerId),
});

export const getHunt = route({
  method: "GET",
  path: "/v1/progress/hunts/{id}",
  summary: "One hunt.",
  access: "player",
  query: z.strictObject(languageChoice),
  output: shownHunt,
  errors: ["not_found"],
  handler: async ({ tx, playerId, params, query }) =>
    describeHunt(tx, playerId, await findRow(tx.config, Hunts, params.id), query.language),
});

export const countImpression = route({
  method: "POST",
  path: "/v1/progress/hunts/{id}/impressions",
  summary: "Count a view of a page or a scene, and learn whether an image is to be hidden in it.",
  access: "player",
  output: z.object({
    image: z
      .object({ url: z.string(), token: z.string().describe("It collects the image, once.") })
      .nullable()
      .describe("The same one comes back until it is collected."),
  }),
  errors: ["not_found"],
  // A repeat falls within the hunt's interval, or is a view like any other.
  safeToRepeat: true,
  async handler({ tx, caller, playerId, params }) {
    const hunt = await findRow(tx.config, Hunts, params.id);
    requireWriter(caller, hunt.writer, `count impressions of "${hunt.huntId}"`);
    const [{ search, status }, { economyKey }] = await Promise.all([
      searchIn(tx, playerId, hunt),
      loadKeyring(tx),
    ]);
    if (status !== "on") return { image: null };
    if (search.shown || tx.now < addDuration(search.countedAt, parseDuration(hunt.interval)))
      return { image: search.shown ?? null };

    const below = diceFrom(
      keyFor(economyKey, `hunt ${playerId} ${hunt.huntId} ${search.cycle} ${search.found}`),
    );
    const impressions = search.impressions + 1;
    const shown =
      impressions >= waitFor(hunt, search.found, below)
        ? { token: newSecret(16), url: hunt.images[below(hunt.images.length)] ?? "" }
        : undefined;
    tx.put(Search, { ...search, impressions, countedAt: tx.now, shown });
    return { image: shown ?? null };
  },
});

export const collectFind = route({
  method: "POST",
  path: "/v1/progress/hunts/{id}/finds",
  summary: "Collect the image that was shown.",
  access: "player",
  body: z.strictObject({ token: z.string().max(64) }),
  output: HuntFound.data,
  errors: ["not_found", "not_shown", "hunt_over", "amount_limit"],
  safeToRepeat: false,
  async handler({ tx, caller, playerId, params, body }) {
    const hunt = await findRow(tx.config, Hunts, params.id);
    const { huntId: id, rewards } = hunt;
    requireWriter(caller, hunt.writer, `collect in "${id}"`);
    const { search, status } = await searchIn(tx, playerId, hunt);
    if (!search.shown || !equalSecrets(search.shown.token, body.token))
      throw new Problem("not_shown", "No such image is waiting. It may have been collected already.");
    if (status !== "on") throw new Problem("hunt_over", "This hunt is not on.");

    const found = search.found + 1;
    tx.put(Search, { ...search, found, impressions: 0, shown: undefined });
    const source = { kind: "hunt", reference: id };
    const [granted] = await Promise.all([
      rewards ? grant(tx, playerId, rewards, source) : [],
      submitTo(tx, hunt.board, playerId, 1),
    ]);
    tx.journal.entry(playerId, source).add(HuntFound, { id, found, granted });
    return { id, found, granted };
  },
});
