import { PutCommand } from "@aws-sdk/lib-dynamodb";
import { Job } from "../../shared/jobs/job.ts";
import { scanTable } from "../support/api.ts";

/** The bundles run on real time. This spares the lane the wait for a job that is not yet due. */
export async function runEarly({ table, cloud }, type, isIt = () => true) {
  await cloud.settle();
  const item = (await scanTable(table)).find((each) => each.type === type && isIt(JSON.parse(each.input)));
  const { _ttl, ...due } = Job.toItem({ ...Job.fromItem(item), dueAt: 0 });
  const Item = { ...JSON.parse(JSON.stringify(due)), _commits: "planted" };
  await table.send(new PutCommand({ TableName: "questkeep", Item }));
  await cloud.settle();
}
