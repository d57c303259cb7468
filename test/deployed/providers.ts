import { createServer } from "node:http";
import { consoleLog } from "../../lib/local/console-log.ts";
import { serveHttpApi } from "../../lib/local/gateway/http-api.ts";
import { closeServer, listen, respondWith } from "../../lib/local/http.ts";
import { Providers } from "../../lib/local/providers/providers.ts";
import { systemClock } from "../../shared/time/clock.ts";

export const GAME_PAGE = "https://game.example/";

/** With these, a stack has every login. */
export const optionsFor = (providers) => ({
  ...providers.options,
  "steam.returnUrls": GAME_PAGE,
  "ethereum.domains": "localhost",
});

export const ticketFor = ({ steam }, steamId) => steam.ticket({ steamId, appId: 480, identity: "questkeep" });

/** The providers' stand-ins on a server of their own, since a template needs their URLs before there is an account. */
export async function startProviders() {
  const server = createServer(
    respondWith((request) => serveHttpApi({ routes: providers.routes }, request, consoleLog), console.error),
  );
  const users = new Map();
  const store = { getSync: (key) => users.get(key), put: async (key, value) => users.set(key, value) };
  const providers = new Providers(`http://${await listen(server, 0)}`, systemClock, store);
  await providers.apple.prepare();
  return Object.assign(providers, { close: () => closeServer(server) });
}
