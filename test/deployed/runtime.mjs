// Lambda's runtime, reduced to what a handler can notice: it loads the bundle, and is handed one event at a time.
import { randomUUID } from "node:crypto";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const [file, name] = process.env._HANDLER.split(".");
const loading = import(pathToFileURL(resolve(`${file}.mjs`)).href);

process.on("message", async (event) => {
  try {
    const result = await (await loading)[name](JSON.parse(event), { awsRequestId: randomUUID() });
    process.send({ result: JSON.stringify(result ?? null) });
  } catch (error) {
    process.send({ error: String(error) });
  }
});
process.on("disconnect", () => process.exit());
