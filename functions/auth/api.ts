import type { FeatureApi } from "../../shared/runtime/feature.ts";
import { logInWithCustom } from "./custom.ts";
import { changeEmail, forgotPassword, resetPassword } from "./email/changes.ts";
import { showResetPage, showVerifyPage } from "./email/pages.ts";
import { logInWithEmail, registerEmail } from "./email/registration.ts";
import { resendVerification, verifyEmail } from "./email/verification.ts";
import { eraseMe } from "./erasing.ts";
import { exportMe, getMyExport } from "./exports.ts";
import { logInAsGuest } from "./guests.ts";
import { getJwks } from "./jwks.ts";
import { linkIdentity, listIdentities, unlinkIdentity } from "./linking.ts";
import { getEntitlement, getMe, updateMe } from "./me.ts";
import { logInWithOidc } from "./oidc/logins.ts";
import { findPlayers, getPlayer } from "./other-players.ts";
import { beginSteamOpenId, logInWithSteam, returnFromSteamOpenId } from "./steam/logins.ts";
import * as steamProfile from "./steam/profile.ts";
import { createWalletNonce, logInWithWallet } from "./wallet/logins.ts";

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
  routes: {
    logInAsGuest,
    logInWithSteam,
    beginSteamOpenId,
    returnFromSteamOpenId,
    registerEmail,
    logInWithEmail,
    verifyEmail,
    showVerifyPage,
    resendVerification,
    forgotPassword,
    resetPassword,
    showResetPage,
    changeEmail,
    logInWithOidc,
    createWalletNonce,
    logInWithWallet,
    logInWithCustom,
    getMe,
    updateMe,
    getEntitlement,
    eraseMe,
    exportMe,
    getMyExport,
    listIdentities,
    linkIdentity,
    unlinkIdentity,
    ...steamProfile,
    findPlayers,
    getPlayer,
    getJwks,
  },
} as const satisfies FeatureApi;
