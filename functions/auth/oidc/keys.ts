import { createLocalJWKSet, errors, type JWTVerifyGetKey } from "jose";
import * as z from "zod";
import { callProvider, providerError, readReply } from "../../../shared/providers/call.ts";
import { ExpiringCache } from "../../../shared/providers/expiring-cache.ts";
import { type Platform, perPlatform } from "../../../shared/runtime/platform.ts";
import { isSafeUrl } from "../../../shared/sheets/urls.ts";
import { HOUR, SECOND } from "../../../shared/time/clock.ts";
import type { Issuer } from "./issuers.ts";

const MAX_AGE = HOUR;
/** An unknown key id has the keys fetched again, but forgeries cannot have that done more often than this. */
const MIN_AGE = 30 * SECOND;

const keySet = z.object({ keys: z.array(z.looseObject({ kty: z.string() })) });
const discovery = z.object({ issuer: z.string(), jwks_uri: z.string().refine(isSafeUrl) });

const cacheOf = perPlatform(({ clock }) => new ExpiringCache<JWTVerifyGetKey>(clock, 50));

async function fetchJson<T>(name: string, url: string, schema: z.ZodType<T>): Promise<T> {
  return readReply({ name }, await callProvider({ name, url: new URL(url) }), schema);
}

async function discoverKeysUrl({ provider, names: [expected = ""] }: Issuer): Promise<string> {
  const name = `The discovery document of ${provider}`;
  const found = await fetchJson(
    name,
    `${expected.replace(/\/$/, "")}/.well-known/openid-configuration`,
    discovery,
  );
  if (found.issuer !== expected)
    throw providerError({ name }, "names another issuer than the option oidc.providers");
  return found.jwks_uri;
}

export function keysOf(platform: Platform, issuer: Issuer): JWTVerifyGetKey {
  const load = (maxAge: number): Promise<JWTVerifyGetKey> =>
    cacheOf(platform).get(issuer.keysUrl ?? issuer.names.join(), maxAge, async () => {
      const url = issuer.keysUrl ?? (await discoverKeysUrl(issuer));
      return createLocalJWKSet(await fetchJson(`The key server of ${issuer.provider}`, url, keySet));
    });
  return async (header, token) => {
    try {
      return await (await load(MAX_AGE))(header, token);
    } catch (error) {
      if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
      return (await load(MIN_AGE))(header, token);
    }
  };
}
