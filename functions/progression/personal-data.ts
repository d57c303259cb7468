import { type PersonalData, playerRecords } from "../../shared/privacy/personal-data.ts";
import { Experience } from "../../shared/rewards/xp.ts";
import { isoTime, isoTimeOrNull } from "../../shared/time/clock.ts";
import { ExpiryWatch } from "./challenges/tracker.ts";
import { Collection } from "./collectables/collectable.ts";
import { Search } from "./hunts/hunt.ts";
import { describeBest } from "./missions/listing.ts";
import { MissionRecord } from "./missions/mission.ts";
import { PassClaims } from "./passes/pass.ts";
import { CounterShard } from "./tracking/counters.ts";
import { describeTrigger, FiredTrigger } from "./triggers.ts";

export const progressionData: readonly PersonalData[] = [
  playerRecords("experience", Experience, ({ xp }) => ({ xp })),
  playerRecords("triggers", FiredTrigger, describeTrigger),
  playerRecords("collectables", Collection, ({ setId, ids }) => ({ setId, ids })),
  playerRecords("missions", MissionRecord, ({ missionId, finishes, best, medals }) => ({
    missionId,
    finishes,
    best: best && describeBest(best),
    medals,
  })),
  playerRecords("challenges", CounterShard, ({ counters }) =>
    Object.entries(counters).map(([id, { value, startedAt, completedAt, claimedAt }]) => ({
      id,
      value,
      startedAt: isoTime(startedAt),
      completedAt: isoTimeOrNull(completedAt),
      claimedAt: isoTimeOrNull(claimedAt),
    })),
  ),
  playerRecords("expiryWatches", ExpiryWatch),
  playerRecords("passes", PassClaims, ({ passId, free, paid }) => ({ passId, free, paid })),
  playerRecords("hunts", Search, ({ huntId, found, impressions }) => ({ huntId, found, impressions })),
];
