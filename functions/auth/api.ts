import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { logInAsGuest } from "./guests.ts";
import { getJwks } from "./jwks.ts";
import { eraseMe, getEntitlement, getMe, updateMe } from "./me.ts";

export const authApi = {
  name: "auth",
  capabilities: [
    "getRecords",
    "queryRecords",
    "queryIndexes",
    "putRecords",
    "deleteRecords",
    "checkRecords",
    "readSigningSecret",
    "readSteamKey",
    "knowApiUrl",
  ],
  runsLogic: "inTransactions",
  routes: { logInAsGuest, getMe, updateMe, eraseMe, getEntitlement, getJwks },
  lazyRoutes: {
    "/v1/auth/steam": () => import("./steam/logins.ts"),
    "/v1/auth/email": () => import("./email/routes.ts"),
    "/v1/auth/oidc": () => import("./oidc/logins.ts"),
    "/v1/auth/wallet": () => import("./wallet/logins.ts"),
    "/v1/auth/custom": () => import("./custom.ts"),
    "/v1/me/identities": () => import("./linking.ts"),
    "/v1/me/steam": () => import("./steam/account-routes.ts"),
    "/v1/me/export": async () => (await import("./exports.ts")).ownExportRoutes,
    "/v1/players": () => import("./other-players.ts"),
  },
} as const satisfies FeatureApi;
