import { PutCommand } from "@aws-sdk/lib-dynamodb";
import { Job } from "../../shared/jobs/job.ts";
import { scanTable } from "../support/api.ts";

async function putDue({ table, cloud }, job) {
  const { _ttl, ...due } = Job.toItem({ ...job, dueAt: 0 });
  const Item = { ...JSON.parse(JSON.stringify(due)), _commits: "planted" };
  await table.send(new PutCommand({ TableName: "questkeep", Item }));
  await cloud.settle();
}

/** The bundles run on real time. This spares the lane the wait for a job that is not yet due. */
export async function runEarly(account, type, isIt = () => true) {
  await account.cloud.settle();
  const item = (await scanTable(account.table)).find(
    (each) => each.type === type && isIt(JSON.parse(each.input)),
  );
  await putDue(account, Job.fromItem(item));
}

export const plantJob = (account, type, input) =>
  putDue(account, { id: `planted-${type}`, type, input: JSON.stringify(input), attempts: 0, createdAt: 0 });
