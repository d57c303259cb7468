import { LevelReached } from "../../shared/rewards/level-rewards.ts";
import { XpChanged } from "../../shared/rewards/xp.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { progressionApi } from "./api.ts";
import { ChallengeChanged, ChallengeClaimed } from "./challenges/challenge.ts";
import { expiryJob } from "./challenges/expiring.ts";
import * as challengeRoutes from "./challenges/routes.ts";
import { challengesSheet } from "./challenges/sheet.ts";
import { queueSteamMirrors, steamMirrorJob } from "./challenges/steam.ts";
import { CollectableFound } from "./collectables/collecting.ts";
import * as collectableRoutes from "./collectables/routes.ts";
import { collectablesSheet } from "./collectables/sheet.ts";
import { HuntFound } from "./hunts/finding.ts";
import * as huntRoutes from "./hunts/routes.ts";
import { huntsSheet } from "./hunts/sheet.ts";
import { owedLevelsJob } from "./levels/owed.ts";
import { levelsSheet } from "./levels/sheet.ts";
import * as missionRoutes from "./missions/routes.ts";
import { MissionFinished } from "./missions/runs.ts";
import { missionSheets } from "./missions/sheets.ts";
import { PassChanged, PassClaimed } from "./passes/pass.ts";
import * as passRoutes from "./passes/routes.ts";
import { passesSheet } from "./passes/sheet.ts";
import { progressionData } from "./personal-data.ts";
import * as support from "./support.ts";
import { eventsSheet } from "./tracking/events-sheet.ts";
import { countJournalEvents } from "./tracking/following.ts";
import * as trackingRoutes from "./tracking/routes.ts";
import { TriggerFired, triggersSheet } from "./triggers.ts";

export const progression = {
  ...progressionApi,
  routes: {
    ...progressionApi.routes,
    ...trackingRoutes,
    ...challengeRoutes,
    ...passRoutes,
    ...collectableRoutes,
    ...missionRoutes,
    ...huntRoutes,
  },
  adminRoutes: support,
  sheets: [levelsSheet, triggersSheet, collectablesSheet, ...missionSheets, huntsSheet, eventsSheet],
  sheetsOnEvents: (pushedTypes: readonly string[]) => [
    challengesSheet(pushedTypes),
    passesSheet(pushedTypes),
  ],
  events: [
    XpChanged,
    LevelReached,
    TriggerFired,
    CollectableFound,
    MissionFinished,
    ChallengeChanged,
    ChallengeClaimed,
    PassChanged,
    PassClaimed,
    HuntFound,
  ],
  jobs: [owedLevelsJob, expiryJob, steamMirrorJob],
  reactions: [countJournalEvents, queueSteamMirrors],
  personalData: progressionData,
} as const satisfies Feature;
