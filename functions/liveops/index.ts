import { GameOptions, MaintenanceOptions } from "../../shared/options/gate.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { liveopsApi } from "./api.ts";
import { getPlayerAudience } from "./audiences.ts";
import { liveopsSheets } from "./sheets.ts";
import { listMissingTranslations } from "./translation-report.ts";

export { missingTranslations } from "./translation-report.ts";

export const liveops = {
  ...liveopsApi,
  adminRoutes: { getPlayerAudience, listMissingTranslations },
  sheets: liveopsSheets,
  options: [MaintenanceOptions, GameOptions],
  personalData: [],
} as const satisfies Feature;
