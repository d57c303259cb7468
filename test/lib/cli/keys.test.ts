import { expect, it } from "vitest";
import { ADMIN_KEY, callerOf } from "../../support/api.ts";
import { useBackend } from "../../support/backend.ts";
import { questkeepWith } from "../../support/in-process-command.ts";

const backend = useBackend();
const keys = (...args) =>
  questkeepWith({ env: { QUESTKEEP_ADMIN_KEY: ADMIN_KEY } }, "keys", ...args, "--url", backend.url);

it("makes, lists and revokes keys", async () => {
  const key = (await keys("create", "Match server", "--role", "server")).stdout.trim();
  const status = async () => (await callerOf(backend.url, key).get("/v1/leaderboards")).status;
  const { stdout: listed } = await keys("list");
  const [, id] = /^(\w+) +server .* Match server$/m.exec(listed);
  expect([await status(), listed.includes(key)]).toEqual([200, false]);

  await keys("revoke", id);
  expect(await status()).toBe(401);
  expect(await keys("revoke", id)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("There is no API key"),
  });
  expect((await keys("create", "x", "--role", "root")).stderr).toContain("viewer, support, server, admin");
});
