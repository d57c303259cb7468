import { expect, it } from "vitest";
import { startBackend } from "../../support/backend.ts";
import { questkeepWith } from "../../support/in-process-command.ts";
import { setOption } from "../../support/payments.ts";

it("passes a healthy backend and leaves no guest behind, and names what is wrong with another", async () => {
  const backend = await startBackend();
  const doctor = (key, ...flags) =>
    questkeepWith({ env: { QUESTKEEP_ADMIN_KEY: key } }, "doctor", "--url", backend.url, ...flags);
  expect(await doctor(backend.adminKey, "--push")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^(ok .*\n){6}ok +Push .*\n$/),
  });
  expect((await backend.scan()).filter(({ _type }) => _type === "profile")).toEqual([]);

  await setOption(backend, "maintenance.enabled", true);
  expect(await doctor(backend.adminKey)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/FAILED +Options +maintenance.enabled is on/),
  });
  expect(await doctor("wrong")).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("nor a known API key"),
  });
});
