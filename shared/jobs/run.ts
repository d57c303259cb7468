import { newSecret } from "../ids.ts";
import { withContext } from "../runtime/context.ts";
import type { Platform } from "../runtime/platform.ts";
import { HOUR, MINUTE, SECOND } from "../time/clock.ts";
import { Meter } from "../vault/meter.ts";
import { Vault } from "../vault/vault.ts";
import { isDue, Job, type JobType, Later } from "./job.ts";

/** The worker's timeout. A lease outlasts it, so no two slices of one job ever overlap on Lambda. */
export const LONGEST_SLICE = 2 * MINUTE;
const LEASE = LONGEST_SLICE + 30 * SECOND;
export const MAX_ATTEMPTS = 10;
const FIRST_RETRY = 30 * SECOND;
const MAX_ERROR_LENGTH = 300;

/** Runs one slice of a job, unless it is not due or someone else has taken it. */
export async function runJob(
  platform: Platform,
  find: (name: string) => Promise<JobType | undefined>,
  id: string,
): Promise<void> {
  const vault = new Vault(platform, new Meter());
  const job = await takeLease(vault, id);
  if (!job) return;

  let outcome: (now: number) => Partial<Job> | undefined;
  try {
    const type = await find(job.type);
    if (!type) throw new Error(`This release has no job type "${job.type}".`);
    const input = type.input.parse(JSON.parse(job.input));
    const next = await withContext(platform, (context) => type.run(context, input));
    outcome = (now) => {
      if (next === undefined) return undefined;
      const slice = next instanceof Later ? next : { input: next, dueAt: now };
      return { input: JSON.stringify(slice.input), dueAt: slice.dueAt, attempts: 0, lastError: undefined };
    };
  } catch (error) {
    platform.log.warn("A job failed", { jobId: id, jobType: job.type, attempts: job.attempts, error });
    const lastError = String(error).slice(0, MAX_ERROR_LENGTH);
    const pause = Math.min(FIRST_RETRY * 2 ** (job.attempts - 1), HOUR);
    outcome = (now) => ({ lastError, dueAt: job.attempts < MAX_ATTEMPTS ? now + pause : null });
  }

  await vault.transact((unit) =>
    unit.update(Job, { id }, (current) => {
      if (!current || current.lease !== job.lease) return current;
      const changes = outcome(unit.now);
      return changes && { ...current, ...changes, lease: undefined };
    }),
  );
}

/** The attempt is counted first, so that a job which kills its worker also ends up dead. */
function takeLease(vault: Vault, id: string): Promise<Job | undefined> {
  return vault.transact(async (unit) => {
    const job = await unit.get(Job, { id });
    if (!job || !isDue(job, unit.now)) return undefined;
    if (job.attempts >= MAX_ATTEMPTS) {
      unit.put(Job, {
        ...job,
        dueAt: null,
        lease: undefined,
        lastError: "The worker stopped during the job.",
      });
      return undefined;
    }
    const leased = { ...job, dueAt: unit.now + LEASE, attempts: job.attempts + 1, lease: newSecret(9) };
    unit.put(Job, leased);
    return leased;
  });
}
