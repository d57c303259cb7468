import { STEAM_KEY } from "../../../shared/steam/options.ts";
import type { Clock } from "../../../shared/time/clock.ts";
import type { Integration } from "../gateway/http-api.ts";
import { LOCAL_CLIENT_ID, OidcStandIn } from "./oidc.ts";
import { SteamStandIn } from "./steam.ts";
import type { UserStore } from "./steam-users.ts";

/** For a secret that the operator has not set. */
export const STAND_IN_SECRETS: Readonly<Record<string, string>> = { [STEAM_KEY]: "local-publisher-key" };

/** Valve's own test app. */
const SPACEWAR = 480;

/** The stand-ins for services that are not AWS's. */
export class Providers {
  readonly steam: SteamStandIn;
  readonly oidc: OidcStandIn;

  /** `origin` is that of the server which is given `routes`. */
  constructor(origin: string, clock: Clock, store: UserStore) {
    this.steam = new SteamStandIn(`${origin}/local/steam/api`, clock, store);
    this.oidc = new OidcStandIn(`${origin}/local/oidc/issuers`, clock);
  }

  get routes(): Map<string, Integration> {
    return new Map([this.steam, this.oidc].map(({ routeKey, serve }) => [routeKey, serve]));
  }

  /** The options that point a backend at the stand-ins, as they would be written. */
  get options(): Record<string, string> {
    const { steam, oidc } = this;
    const presets = ["apple", "google", "facebook", "epic"].flatMap((name) => [
      [`oidc.${name}ClientIds`, LOCAL_CLIENT_ID],
      [`oidc.${name}KeysUrl`, oidc.keysUrlOf(name)],
    ]);
    return {
      "steam.appId": String(SPACEWAR),
      "steam.apiUrl": steam.url,
      "steam.openIdUrl": steam.openId.url,
      ...Object.fromEntries(presets),
      "oidc.epicAccountKeysUrl": oidc.keysUrlOf("epic-account"),
      "oidc.providers": `local ${oidc.issuerOf("local")} ${LOCAL_CLIENT_ID}`,
      "mail.from": "Questkeep <mail@game.example>",
    };
  }
}
