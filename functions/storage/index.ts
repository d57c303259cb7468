import { playerRecords } from "../../shared/privacy/personal-data.ts";
import type { Feature } from "../../shared/runtime/feature.ts";
import { storageApi } from "./api.ts";

import { describeValue, isLive, Value } from "./values.ts";

export const storage = {
  ...storageApi,
  personalData: [
    playerRecords("values", Value, (stored) => (isLive(stored) ? describeValue(stored) : undefined)),
  ],
} as const satisfies Feature;
