import type { DynamoDBStreamEvent } from "aws-lambda";
import { runJob } from "../../shared/jobs/run.ts";
import type { FunctionDefinition } from "../../shared/runtime/function.ts";
import type { Reaction } from "../../shared/runtime/reaction.ts";
import { features, personalData } from "../features.ts";
import { queueReplay, replayJob } from "./failed-batches.ts";
import { privacyJobs } from "./privacy.ts";
import { startDueJobs, startWaitingJobs } from "./starting-jobs.ts";
import { serveStream } from "./stream.ts";

export { FAILED_BATCH_PREFIX } from "./failed-batches.ts";
export { DEAD_JOBS_MESSAGE } from "./starting-jobs.ts";

export const reactions: readonly Reaction[] = [
  startDueJobs,
  ...features.flatMap((feature) => feature.reactions ?? []),
];

const replay = replayJob(reactions);
const jobs = [replay, ...privacyJobs(personalData), ...features.flatMap((feature) => feature.jobs ?? [])];

export type WorkerEvent =
  | DynamoDBStreamEvent
  | { readonly task: "tick" }
  | { readonly task: "job"; readonly jobId: string }
  | { readonly task: "failedBatch"; readonly objectKey: string };

export const workerFunction: FunctionDefinition = {
  name: "worker",
  capabilities: [
    "getRecords",
    "queryRecords",
    "queryIndexes",
    "putRecords",
    "deleteRecords",
    "checkRecords",
    "manageSockets",
    "startJobs",
    "readFailedBatches",
    "readSteamKey",
    "sendMail",
    "knowApiUrl",
  ],
  routes: {},
  createHandler: (platform) => (event: WorkerEvent) => {
    if ("Records" in event) return serveStream(platform, reactions, event);
    if (event.task === "job") return runJob(platform, jobs, event.jobId);
    if (event.task === "failedBatch") return queueReplay(platform, replay, event.objectKey);
    return startWaitingJobs(platform);
  },
};
