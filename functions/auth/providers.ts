import { configId, printableText } from "../../shared/http/fields.ts";
import { invalidField } from "../../shared/problem.ts";
import type { IdentityKey } from "./identities.ts";
import type { Proof } from "./proofs.ts";

export const OIDC_PRESETS = ["apple", "google", "facebook", "epic", "epic-account"] as const;

/** Neither a server nor an issuer of the game's own may speak for one of these. */
export const BUILT_IN_PROVIDERS: readonly string[] = ["guest", "email", "steam", "wallet", ...OIDC_PRESETS];

export const providerField = configId.max(32);
export const subjectField = printableText(200);

/** The caller must be a server, whose word is the proof. */
export function proveCustom({ provider, subject }: IdentityKey): Proof {
  if (!BUILT_IN_PROVIDERS.includes(provider)) return { provider, subject };
  throw invalidField("provider", `"${provider}" has a login of its own; choose another name`);
}
