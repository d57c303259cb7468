import type { Vault } from "../../shared/vault/vault.ts";
import { IdentityList } from "./identities.ts";

// What another feature may ask of accounts, without loading this one's routes and sheets.

/** The player's ids at a provider, oldest first. */
export async function subjectsOf(vault: Vault, playerId: string, provider: string): Promise<string[]> {
  const { keys = [] } = (await vault.get(IdentityList, { playerId })) ?? {};
  return keys.filter((key) => key.provider === provider).map(({ subject }) => subject);
}
