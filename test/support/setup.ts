import fc from "fast-check";
import { afterAll } from "vitest";
import { observers } from "./api.ts";
import { checkReply } from "./contract.ts";
import { removeTempFolders } from "./folders.ts";
import { goOffline } from "./offline.ts";

goOffline();
observers.add(checkReply);
fc.configureGlobal({ seed: 20_261_220, numRuns: 200 });
afterAll(removeTempFolders);
