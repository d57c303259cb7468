import { Profile } from "../identity/profile.ts";
import { loadLevels, rankAt } from "../rewards/levels.ts";
import { Experience } from "../rewards/xp.ts";
import type { Tx } from "../runtime/context.ts";
import { isOn } from "../time/schedule.ts";
import { type Experiment, Experiments, variantFor } from "./experiments.ts";
import { isInSegment, type PlayerFacts, type Segment, Segments } from "./segments.ts";

/** Reads the XP only if one of the segments asks for a level. A player who is being created is read from `tx`. */
async function factsOf(
  tx: Tx,
  playerId: string,
  segments: readonly Segment[],
): Promise<PlayerFacts | undefined> {
  const needsLevel = segments.some(
    ({ minLevel, maxLevel }) => minLevel !== undefined || maxLevel !== undefined,
  );
  const [profile, experience, levels] = await Promise.all([
    tx.peek(Profile, { playerId }),
    needsLevel ? tx.peek(Experience, { playerId }) : undefined,
    needsLevel ? loadLevels(tx.config) : [],
  ]);
  return profile && { profile, level: rankAt(levels, experience?.xp ?? 0).level, now: tx.now };
}

export async function segmentsOf(tx: Tx, playerId: string): Promise<string[]> {
  const segments = [...(await tx.config.sheet(Segments)).values()];
  const facts = await factsOf(tx, playerId, segments);
  return segments.filter((segment) => facts && isInSegment(segment, facts)).map(({ segmentId }) => segmentId);
}

/** The player's variant in each experiment that they are in now. */
export async function variantsOf(tx: Tx, playerId: string): Promise<Map<string, string>> {
  const [all, segments] = await Promise.all([tx.config.sheet(Experiments), tx.config.sheet(Segments)]);
  const experiments = [...all.values()].filter(({ enabled }) => enabled);
  const segmentOf = ({ segment = "" }: Experiment): Segment | undefined => segments.get(segment);
  const needsFacts = experiments.some(
    ({ segment, schedule }) => segment !== undefined || schedule?.timeMode === "local",
  );
  const facts = needsFacts
    ? await factsOf(
        tx,
        playerId,
        experiments.flatMap((each) => segmentOf(each) ?? []),
      )
    : undefined;

  const joined = experiments.filter((experiment) => {
    const segment = segmentOf(experiment);
    if (experiment.schedule && !isOn(experiment.schedule, tx.now, facts?.profile.timeZone ?? undefined))
      return false;
    return !segment || (facts && isInSegment(segment, facts));
  });
  return new Map(joined.map((experiment) => [experiment.experimentId, variantFor(experiment, playerId)]));
}
