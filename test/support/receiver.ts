import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { closeServer, listen } from "../../lib/local/http.ts";
import { ok } from "./accounts.ts";

/** A subscribed endpoint on loopback. `answer` gives each call's status, or a promise of it. */
export async function subscribedReceiver(api, events, answer = () => 200) {
  const receiver = { calls: [], answer };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    receiver.calls.push({ path: request.url, headers: request.headers, body, event: JSON.parse(body) });
    response.writeHead(await receiver.answer(), { location: "/moved" }).end();
  });
  const url = `http://${await listen(server, 0)}/hook`;
  onTestFinished(() => closeServer(server));
  const { id, secret } = await ok(api.admin.post("/v1/admin/webhooks", { url, events }), 201);
  const path = `/v1/admin/webhooks/${id}`;
  return Object.assign(receiver, { url, id, secret, path, log: () => api.admin.list(`${path}/deliveries`) });
}
