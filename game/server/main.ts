import { startServer } from "./whoami.ts";

const {
  BACKEND_URL = "http://127.0.0.1:7700",
  SERVER_KEY,
  SERVER_ID = "whoami-1",
  PUBLIC_HOST = "127.0.0.1",
  PORT = "7777",
} = process.env;
if (!SERVER_KEY) throw new Error("Set SERVER_KEY to a key from `questkeep keys create --role server`.");

const server = await startServer({
  url: BACKEND_URL,
  apiKey: SERVER_KEY,
  serverId: SERVER_ID,
  host: PUBLIC_HOST,
  port: Number(PORT),
});
console.log(`${SERVER_ID} is on the list, at udp://${PUBLIC_HOST}:${server.port}`);
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.stop());
