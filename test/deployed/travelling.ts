import { onTestFinished } from "vitest";
import { gameWith } from "../support/folders.ts";
import { synthesize } from "../support/synth.ts";
import { sampleWrites } from "../support/written.ts";
import { openAccount } from "./deploy.ts";
import { items, JOURNEY } from "./journey.ts";
import { optionsFor, startProviders } from "./providers.ts";

/** The whole journey in one go, for those who record it. It answers with a sample of all that was written. */
export async function travel() {
  const [account, providers] = [await openAccount(), await startProviders()];
  onTestFinished(() => Promise.all([account.close(), providers.close()]));
  const samples = sampleWrites(account);
  await account.deploy(
    synthesize({
      game: gameWith(items(10)),
      options: { ...optionsFor(providers), "webhooks.allowLoopback": "true" },
    }),
  );
  const trip = { providers };
  for (const step of Object.values(JOURNEY)) await step(account, trip);
  return samples;
}
