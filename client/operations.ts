import type { OperationId, Routes } from "./types.ts";

type Declared<Id extends OperationId> = readonly [
  method: Routes[Id]["method"],
  path: Routes[Id]["path"],
  safeToRepeat: NonNullable<Routes[Id]["safeToRepeat"]>,
  credential: Routes[Id]["access"] extends "public" ? "none" : "bearer",
];

export type Operation = readonly [
  string,
  string,
  boolean | "seeReply" | { readonly unless: string },
  "none" | "bearer",
];

/** What the client must know of each route at run time. It does not compile unless it agrees with the routes. */
export const OPERATIONS: { readonly [Id in OperationId]: Declared<Id> } = {
  logInAsGuest: ["POST", "/v1/auth/guest", true, "none"],
  logInWithSteam: ["POST", "/v1/auth/steam", true, "none"],
  logInWithOidc: ["POST", "/v1/auth/oidc/{provider}", true, "none"],
  createWalletNonce: ["POST", "/v1/auth/wallet/nonces", true, "none"],
  logInWithWallet: ["POST", "/v1/auth/wallet", true, "none"],
  logInWithCustom: ["POST", "/v1/auth/custom", true, "bearer"],
  getJwks: ["GET", "/.well-known/jwks.json", true, "none"],

  registerEmail: ["POST", "/v1/auth/email/register", true, "none"],
  logInWithEmail: ["POST", "/v1/auth/email/login", true, "none"],
  verifyEmail: ["POST", "/v1/auth/email/verify", true, "none"],
  resendVerification: ["POST", "/v1/auth/email/resend", true, "none"],
  forgotPassword: ["POST", "/v1/auth/email/forgot", true, "none"],
  resetPassword: ["POST", "/v1/auth/email/reset", true, "none"],
  changeEmail: ["POST", "/v1/auth/email/change", false, "bearer"],

  getMe: ["GET", "/v1/me", true, "bearer"],
  updateMe: ["PATCH", "/v1/me", true, "bearer"],
  eraseMe: ["DELETE", "/v1/me", true, "bearer"],
  getEntitlement: ["GET", "/v1/me/entitlements/{id}", true, "bearer"],
  exportMe: ["POST", "/v1/me/export", false, "bearer"],
  getMyExport: ["GET", "/v1/me/export", true, "bearer"],
  listIdentities: ["GET", "/v1/me/identities", true, "bearer"],
  linkIdentity: ["POST", "/v1/me/identities", false, "bearer"],
  unlinkIdentity: ["DELETE", "/v1/me/identities", false, "bearer"],
  findPlayers: ["GET", "/v1/players", true, "bearer"],
  getPlayer: ["GET", "/v1/players/{id}", true, "bearer"],

  getSteamProfile: ["GET", "/v1/me/steam", true, "bearer"],
  listSteamFriends: ["GET", "/v1/me/steam/friends", true, "bearer"],
  listSteamGroups: ["GET", "/v1/me/steam/groups", true, "bearer"],
  listSteamGames: ["GET", "/v1/me/steam/games", true, "bearer"],
  listSteamAchievements: ["GET", "/v1/me/steam/achievements", true, "bearer"],
  listSteamStats: ["GET", "/v1/me/steam/stats", true, "bearer"],
  syncSteamOwnership: ["POST", "/v1/me/steam/ownership", true, "bearer"],

  findPlayerRecords: ["GET", "/v1/admin/players", true, "bearer"],
  getPlayerRecord: ["GET", "/v1/admin/players/{id}", true, "bearer"],
  erasePlayer: ["DELETE", "/v1/admin/players/{id}", true, "bearer"],
  banPlayer: ["POST", "/v1/admin/players/{id}/ban", true, "bearer"],
  liftBan: ["DELETE", "/v1/admin/players/{id}/ban", true, "bearer"],
  exportPlayer: ["POST", "/v1/admin/players/{id}/export", false, "bearer"],
  getPlayerExport: ["GET", "/v1/admin/players/{id}/export", true, "bearer"],
  listSubscribers: ["GET", "/v1/admin/newsletter", true, "bearer"],

  refreshSession: ["POST", "/v1/sessions/refresh", true, "none"],
  listSessions: ["GET", "/v1/sessions", true, "bearer"],
  sendHeartbeat: ["POST", "/v1/sessions/{id}/heartbeats", true, "bearer"],
  endSession: ["DELETE", "/v1/sessions/{id}", false, "bearer"],
  listPlayerSessions: ["GET", "/v1/admin/players/{id}/sessions", true, "bearer"],
  endPlayerSessions: ["DELETE", "/v1/admin/players/{id}/sessions", false, "bearer"],
  getHealth: ["GET", "/v1/health", true, "none"],

  getWallet: ["GET", "/v1/wallet", true, "bearer"],
  listLedger: ["GET", "/v1/wallet/ledger", true, "bearer"],
  listCatalog: ["GET", "/v1/catalog", true, "bearer"],
  getCatalogItem: ["GET", "/v1/catalog/{itemId}", true, "bearer"],
  listInventory: ["GET", "/v1/inventory", true, "bearer"],
  grantRewards: ["POST", "/v1/admin/players/{id}/grants", false, "bearer"],
  revokeRewards: ["POST", "/v1/admin/players/{id}/revocations", false, "bearer"],

  buyItems: ["POST", "/v1/purchases", false, "bearer"],
  listOrders: ["GET", "/v1/purchases", true, "bearer"],
  getOrder: ["GET", "/v1/purchases/{id}", true, "bearer"],

  listLeaderboards: ["GET", "/v1/leaderboards", true, "bearer"],
  getLeaderboard: ["GET", "/v1/leaderboards/{board}", true, "bearer"],
  submitScore: ["POST", "/v1/leaderboards/{board}/scores", "seeReply", "bearer"],
  listScores: ["GET", "/v1/leaderboards/{board}/scores", true, "bearer"],
  getScore: ["GET", "/v1/leaderboards/{board}/scores/{memberId}", true, "bearer"],
  sweepLeaderboard: ["POST", "/v1/admin/leaderboards/{board}/sweeps", true, "bearer"],

  putValue: ["PUT", "/v1/storage/{key}", { unless: "version" }, "bearer"],
  getValue: ["GET", "/v1/storage/{key}", true, "bearer"],
  deleteValue: ["DELETE", "/v1/storage/{key}", { unless: "version" }, "bearer"],
  listValues: ["GET", "/v1/storage", true, "bearer"],

  getConfig: ["GET", "/v1/config", true, "bearer"],
  getLocalization: ["GET", "/v1/localizations/{language}", true, "bearer"],
  getPlayerAudience: ["GET", "/v1/admin/players/{id}/audience", true, "bearer"],
  listMissingTranslations: ["GET", "/v1/admin/localizations/missing", true, "bearer"],

  listEvents: ["GET", "/v1/events", true, "bearer"],

  uploadConfigPart: ["POST", "/v1/admin/config/parts", true, "bearer"],
  diffConfig: ["POST", "/v1/admin/config/diffs", true, "bearer"],
  publishConfig: ["POST", "/v1/admin/config/publications", false, "bearer"],
  rollBackConfig: ["POST", "/v1/admin/config/rollbacks", false, "bearer"],
  listPublications: ["GET", "/v1/admin/config/publications", true, "bearer"],
  listOptions: ["GET", "/v1/admin/options", true, "bearer"],
  setOption: ["PUT", "/v1/admin/options/{name}", true, "bearer"],
  clearOption: ["DELETE", "/v1/admin/options/{name}", true, "bearer"],
  createApiKey: ["POST", "/v1/admin/keys", false, "bearer"],
  listApiKeys: ["GET", "/v1/admin/keys", true, "bearer"],
  revokeApiKey: ["DELETE", "/v1/admin/keys/{id}", false, "bearer"],
  listAuditLog: ["GET", "/v1/admin/audit", true, "bearer"],
  listDeadJobs: ["GET", "/v1/admin/jobs/dead", true, "bearer"],
  retryJob: ["POST", "/v1/admin/jobs/{id}/retry", false, "bearer"],
};
