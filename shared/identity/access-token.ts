import { decodeJwt, errors, type JWTHeaderParameters, jwtVerify, SignJWT } from "jose";
import { Problem } from "../problem.ts";
import type { Context } from "../runtime/context.ts";
import { perPlatform } from "../runtime/platform.ts";
import { SECOND } from "../time/clock.ts";
import { KEYRING_MAX_AGE, KEYRING_MIN_AGE, loadKeyring, type PublicKey, trustedKeys } from "./keyring.ts";
import type { SessionKey } from "./session.ts";
import type { SigningKey } from "./signing-key.ts";

export const ACCESS_TOKEN_SECONDS = 15 * 60;
const ISSUER = "questkeep";
const TOKEN_TYPE = "at+jwt";

export function looksLikeAccessToken(credential: string): boolean {
  return /^eyJ[\w-]*\.[\w-]*\.[\w-]*$/.test(credential);
}

export function signAccessToken(key: SigningKey, session: SessionKey, now: number): Promise<string> {
  const issuedAt = Math.floor(now / SECOND);
  return new SignJWT({ sid: session.sessionId })
    .setProtectedHeader({ alg: key.publicKey.alg, kid: key.publicKey.kid, typ: TOKEN_TYPE })
    .setIssuer(ISSUER)
    .setSubject(session.playerId)
    .setIssuedAt(issuedAt)
    .setExpirationTime(issuedAt + ACCESS_TOKEN_SECONDS)
    .sign(key.privateKey);
}

interface Verified extends SessionKey {
  readonly expiresAt: number;
}

/** A player sends one token many times, and checking its signature costs about as much CPU as a table call. */
const verifiedTokens = perPlatform(() => new Map<string, Verified>());
const TOKENS_REMEMBERED = 2000;

/** Checks the signature and the expiry. Whether the session still stands is for the session check. */
export async function verifyAccessToken(context: Context, token: string): Promise<SessionKey> {
  const known = verifiedTokens(context.platform);
  const remembered = known.get(token);
  if (remembered && context.platform.clock.now() < remembered.expiresAt) return remembered;

  const verified = await checkSignature(context, token);
  if (known.size >= TOKENS_REMEMBERED) known.clear();
  known.set(token, verified);
  return verified;
}

async function checkSignature(context: Context, token: string): Promise<Verified> {
  try {
    const { payload } = await jwtVerify<{ sub: string; sid: string; exp: number }>(
      token,
      (header) => publicKeyFor(context, token, header),
      {
        algorithms: ["ES256"],
        issuer: ISSUER,
        typ: TOKEN_TYPE,
        requiredClaims: ["sub", "sid", "exp"],
        currentDate: new Date(context.platform.clock.now()),
      },
    );
    return { playerId: payload.sub, sessionId: payload.sid, expiresAt: payload.exp * SECOND };
  } catch (error) {
    if (error instanceof errors.JWTExpired) throw tokenExpired();
    throw error instanceof errors.JOSEError ? tokenInvalid() : error;
  }
}

async function publicKeyFor(
  context: Context,
  token: string,
  { kid }: JWTHeaderParameters,
): Promise<PublicKey> {
  const now = context.platform.clock.now();
  const find = async (maxAge?: number): Promise<PublicKey> => {
    const trusted = trustedKeys(await loadKeyring(context, maxAge), now);
    const key = trusted.find(({ publicKey }) => publicKey.kid === kid)?.publicKey;
    if (key) return key;
    // A game that slept through a rotation should refresh, and not log out.
    throw (decodeJwt(token).exp ?? Number.POSITIVE_INFINITY) * SECOND <= now
      ? tokenExpired()
      : tokenInvalid();
  };
  const key = await find().catch(() => find(KEYRING_MIN_AGE));
  context.vault.guard(find(KEYRING_MAX_AGE));
  return key;
}

const tokenExpired = (): Problem =>
  new Problem("token_expired", "The access token has expired. Refresh the session.");
const tokenInvalid = (): Problem => new Problem("unauthenticated", "The access token is not valid.");
