import { PlayerBanned, PlayerUnbanned } from "../../shared/identity/bans.ts";
import { MailOptions } from "../../shared/mail/send.ts";
import { ExportReady } from "../../shared/privacy/requests.ts";
import { EntitlementsChanged } from "../../shared/rewards/entitlements.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { declareSheet } from "../../shared/sheets/declaration.ts";
import { SteamOptions } from "../../shared/steam/options.ts";
import { authApi } from "./api.ts";
import { banPlayer, liftBan } from "./banning.ts";
import * as customLogins from "./custom.ts";
import { mailJob } from "./email/mails.ts";
import * as emailRoutes from "./email/routes.ts";
import { dropUnverifiedJob, EmailOptions } from "./email/unverified.ts";
import { erasePlayer } from "./erasing.ts";
import { exportPlayer, getPlayerExport, ownExportRoutes } from "./exports.ts";
import { IdentitiesChanged } from "./identities.ts";
import { LimitOptions } from "./limits.ts";
import * as linking from "./linking.ts";
import { listSubscribers } from "./newsletter.ts";
import { OidcOptions } from "./oidc/issuers.ts";
import * as oidcLogins from "./oidc/logins.ts";
import * as otherPlayers from "./other-players.ts";
import { accountData } from "./personal-data.ts";
import { findPlayerRecords, getPlayerRecord } from "./player-records.ts";
import * as steamAccount from "./steam/account-routes.ts";
import * as steamLogins from "./steam/logins.ts";
import { ownershipJob, SteamApps } from "./steam/ownership.ts";
import * as walletLogins from "./wallet/logins.ts";
import { EthereumOptions } from "./wallet/nonces.ts";

export { findIssuer, OidcOptions, PRESET_ISSUERS } from "./oidc/issuers.ts";

const steamAppsSheet = declareSheet(SteamApps, {
  summary: "What owning the game or a DLC on Steam gives.",
  serverOnly: true,
  sameForAll: true,
});

export const auth = {
  ...authApi,
  routes: {
    ...authApi.routes,
    ...steamLogins,
    ...emailRoutes,
    ...oidcLogins,
    ...walletLogins,
    ...customLogins,
    ...linking,
    ...steamAccount,
    ...ownExportRoutes,
    ...otherPlayers,
  },
  adminRoutes: {
    findPlayerRecords,
    getPlayerRecord,
    banPlayer,
    liftBan,
    exportPlayer,
    getPlayerExport,
    erasePlayer,
    listSubscribers,
  },
  sheets: [steamAppsSheet],
  options: [SteamOptions, MailOptions, EmailOptions, OidcOptions, EthereumOptions, LimitOptions],
  events: [EntitlementsChanged, IdentitiesChanged, PlayerBanned, PlayerUnbanned, ExportReady],
  jobs: [mailJob, dropUnverifiedJob, ownershipJob],
  personalData: accountData,
} as const satisfies Feature;
