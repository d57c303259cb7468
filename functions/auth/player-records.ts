import * as z from "zod";
import { timestamp } from "../../shared/http/fields.ts";
import { mapPage, pageOf, pageQuery } from "../../shared/http/pages.ts";
import { route } from "../../shared/http/route.ts";
import { ROLES } from "../../shared/identity/api-key.ts";
import { activeBan, shownBan } from "../../shared/identity/bans.ts";
import { existingPlayer, Profile } from "../../shared/identity/profile.ts";
import { invalidField } from "../../shared/problem.ts";
import { isoTime } from "../../shared/time/clock.ts";
import { addressField, emailKey } from "./email/addresses.ts";
import { searchFields, searchPlayers } from "./finding-players.ts";
import { describeIdentity, identitiesOf, shownIdentity } from "./identities.ts";
import { describeMe, me } from "./me.ts";

const playerRecord = z
  .object({ ...me.shape, ban: shownBan.nullable(), createdAt: timestamp })
  .meta({ id: "PlayerRecord" });

function describeRecord(profile: Profile, now: number): z.infer<typeof playerRecord> {
  return {
    ...describeMe(profile, now),
    ban: activeBan(profile, now) ?? null,
    createdAt: isoTime(profile.createdAt),
  };
}

export const findPlayerRecords = route({
  method: "GET",
  path: "/v1/admin/players",
  summary: "Find players by public id, name, email address or platform id.",
  access: ROLES,
  query: pageQuery.extend({ ...searchFields, email: addressField.optional() }),
  output: pageOf(playerRecord),
  async handler(request) {
    const { email, ...search } = request.query;
    if (email && (search.provider || search.subject)) throw invalidField("email", "search by one thing only");
    const found = await searchPlayers(request, { ...search, ...(email && emailKey(email)) });
    return mapPage(found, (profile) => describeRecord(profile, request.tx.now));
  },
});

export const getPlayerRecord = route({
  method: "GET",
  path: "/v1/admin/players/{id}",
  summary: "A player's profile, ban and identities.",
  access: ROLES,
  output: playerRecord.extend({ identities: z.array(shownIdentity) }),
  errors: ["not_found"],
  async handler({ tx, params: { id: playerId } }) {
    const [profile, identities] = await Promise.all([
      tx.get(Profile, { playerId }),
      identitiesOf(tx, playerId),
    ]);
    return {
      ...describeRecord(existingPlayer(profile, playerId), tx.now),
      identities: identities.map(describeIdentity),
    };
  },
});
