import type * as z from "zod";
import { readOptions } from "../options/section.ts";
import { callProvider, notConfigured, providerError, readReply } from "../providers/call.ts";
import { ExpiringCache } from "../providers/expiring-cache.ts";
import { providerSecret } from "../providers/secrets.ts";
import type { Context } from "../runtime/context.ts";
import { perPlatform } from "../runtime/platform.ts";
import { MINUTE } from "../time/clock.ts";
import { STEAM_KEY, SteamOptions } from "./options.ts";

const CACHE_AGE = MINUTE;
const REPLIES_KEPT = 100;

const repliesOf = perPlatform(({ clock }) => new ExpiringCache<unknown>(clock, REPLIES_KEPT));

export interface SteamMethod<Reply> {
  /** `ISteamUser/GetFriendList/v1` */
  readonly path: string;
  readonly reply: z.ZodType<Reply>;
  /** Each container remembers the reply for a minute. */
  readonly cached?: boolean;
  /** Where Steam tells a private profile by a status, what it means. */
  readonly whenPrivate?: { readonly statuses: readonly number[]; readonly reply: Reply };
}

export interface SteamWebApi {
  readonly options: SteamOptions & { readonly appId: number };
  /** Any failure is a 502 `provider_error`. */
  call<Reply>(
    method: SteamMethod<Reply>,
    parameters: Readonly<Record<string, string | number>>,
  ): Promise<Reply>;
}

export async function steamWebApi({ platform, config }: Context): Promise<SteamWebApi> {
  const { appId, ...options } = await readOptions(config, SteamOptions);
  if (appId === undefined) throw notConfigured("Steam", "the option steam.appId");
  const key = await providerSecret(platform, STEAM_KEY);
  if (key === undefined) throw notConfigured("Steam", `the secret ${STEAM_KEY}`);

  return {
    options: { ...options, appId },
    call<Reply>(method: SteamMethod<Reply>, parameters: Readonly<Record<string, string | number>>) {
      const name = `Steam's ${method.path.split("/")[1]}`;
      const url = new URL(`${options.apiUrl.replace(/\/$/, "")}/${method.path}/`);
      for (const [field, value] of Object.entries(parameters)) url.searchParams.set(field, String(value));
      const identity = url.href;
      url.searchParams.set("key", key);

      const ask = async (): Promise<Reply> => {
        const reply = await callProvider({ name, url, timeoutMs: options.timeoutMs });
        // A private profile's 403 is JSON, and a bad key's is a web page.
        if (reply.status === 403 && !reply.text.trimStart().startsWith("{"))
          throw providerError({ name }, `refused this game's key. The operator should check ${STEAM_KEY}`);
        if (method.whenPrivate?.statuses.includes(reply.status)) return method.whenPrivate.reply;
        return readReply({ name }, reply, method.reply);
      };
      return method.cached ? (repliesOf(platform).get(identity, CACHE_AGE, ask) as Promise<Reply>) : ask();
    },
  };
}
