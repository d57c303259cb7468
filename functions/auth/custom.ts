import * as z from "zod";
import { route } from "../../shared/http/route.ts";
import { login } from "../../shared/identity/login.ts";
import { invalidField } from "../../shared/problem.ts";
import type { IdentityKey } from "./identities.ts";
import { deviceFields, logIn } from "./logins.ts";
import type { Proof } from "./proofs.ts";
import { BUILT_IN_PROVIDERS, providerField, subjectField } from "./providers.ts";

/** The caller must be a server, whose word is the proof. */
export function proveCustom({ provider, subject }: IdentityKey): Proof {
  if (!BUILT_IN_PROVIDERS.includes(provider)) return { provider, subject };
  throw invalidField("provider", `"${provider}" has a login of its own; choose another name`);
}

export const logInWithCustom = route({
  method: "POST",
  path: "/v1/auth/custom",
  summary: "Log in a player whom your own server has identified, and pass the tokens on to them.",
  access: ["server", "admin"],
  body: z.strictObject({
    provider: providerField.describe("A name of your choice, such as `psn`."),
    subject: subjectField.describe("The player's lasting id there. It is compared exactly."),
    ...deviceFields,
  }),
  output: login,
  errors: ["banned"],
  safeToRepeat: true,
  secretReply: true,
  handler: ({ tx, body }) => logIn({ tx, body }, proveCustom(body)),
});
