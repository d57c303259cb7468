import { expect } from "vitest";
import { ok } from "../support/accounts.ts";
import {
  announce,
  approvedCreation,
  commit,
  contentOf,
  crash,
  filesOf,
  newCreation,
  objectsOf,
  putTo,
  save,
  textAt,
} from "../support/files.ts";
import { runEarly } from "./jobs.ts";

export const STORAGE_JOURNEY = {
  async "stores values, and reads the game's"({ api }, { player }) {
    await ok(player.put("/v1/storage/save", { value: { note: "private-save-text" } }));
    expect((await ok(player.get("/v1/storage/save"))).version).toBe(1);
    await ok(player.post("/v1/storage", { increment: [{ key: "kills" }], delete: [{ key: "missing" }] }));
    expect((await ok(player.post("/v1/storage/kills/increment"))).value).toBe(2);
    await ok(player.delete("/v1/storage/kills", { key: "delete" }), 204);
    expect(await player.list("/v1/storage")).toEqual(
      await api.admin.list(`/v1/admin/players/${player.id}/storage`),
    );

    await ok(api.admin.put("/v1/globals/boss", { value: 10 }));
    await ok(api.admin.post("/v1/globals", { increment: [{ key: "boss", by: -1 }] }));
    await ok(api.admin.post("/v1/globals/boss/increment", { by: -1 }));
    expect(await player.list("/v1/globals")).toMatchObject([
      { ...(await ok(player.get("/v1/globals/boss"))), value: 8 },
    ]);
    await ok(api.admin.delete("/v1/globals/boss"), 204);
  },

  async "saves, shares and restores files from a page"(account) {
    const { api } = account;
    const player = await api.player();
    const upload = await ok(announce(player, { "private-save-text": "one" }), 201);
    await ok(commit(player, upload), 409);
    const [target] = (await ok(player.get(`/v1/files/uploads/${upload.id}`))).files;
    const preflight = await fetch(target.url, {
      method: "OPTIONS",
      headers: { origin: "https://game.example", "access-control-request-method": "PUT" },
    });
    for (const name of Object.keys(target.headers))
      expect(preflight.headers.get("access-control-allow-headers")).toContain(name);
    expect((await putTo(target, "two")).status).toBe(400);
    await ok(player.delete(`/v1/files/uploads/${upload.id}`), 204);

    for (const text of ["one", "two"]) await save(player, { a: text });
    await ok(player.post("/v1/files/restore", { name: "a", fromVersion: 1 }));
    await ok(player.patch("/v1/files", { name: "a", platforms: ["web"] }));
    const { handle } = await ok(player.post("/v1/files/share", { name: "a" }));
    expect(await textAt((await ok(player.get(`/v1/files/share/${handle}`))).url)).toBe("one");
    await ok(player.delete(`/v1/files/share/${handle}`), 204);
    const forSupport = `/v1/admin/players/${player.id}/files`;
    await ok(api.admin.post(`${forSupport}/restore`, { name: "a", fromVersion: 2 }));
    for (const path of ["", "/quota", "/versions?name=a"])
      await Promise.all([ok(player.get(`/v1/files${path}`)), ok(api.admin.get(forSupport + path))]);
    expect([await filesOf(player), await player.list("/v1/files/changes")]).toMatchObject([
      { a: "two" },
      [{ version: 4 }],
    ]);

    await ok(player.delete("/v1/files?name=a"), 204);
    const keys = await objectsOf(account, player);
    await runEarly(account, "storage.discard", (input) => input.keys.includes(keys[0]));
    expect([keys.length, await objectsOf(account, player)]).toEqual([2, []]);
  },

  async "publishes a creation, reports a crash, and is erased"(account) {
    const { api, cloud } = account;
    const player = await api.player();
    const draft = await newCreation(player, {}, { icon: "px" });
    await ok(player.patch(draft.path, { tags: ["red"] }));
    await ok(player.delete(`${draft.path}/files?name=icon`));
    await ok(player.delete(draft.path), 204);
    const { adminPath, itemId } = await approvedCreation(api, player, { tags: ["red"] }, { icon: "px" });
    expect(await textAt((await player.list("/v1/creations?tag=red"))[0].files[0].url)).toBe("px");
    expect((await ok(api.grant(player, `1 item/${itemId}`))).granted).toHaveLength(1);
    await ok(api.admin.post(`${adminPath}/decline`, { feedback: "No." }));
    expect(await api.admin.list("/v1/admin/creations?status=declined")).toMatchObject([
      { version: (await ok(api.admin.get(adminPath))).version },
    ]);
    await ok(api.admin.delete(adminPath), 204);

    const { id, groupId, log } = await ok(
      player.post("/v1/crashes", crash("private-save-text", { log: contentOf("log") })),
      201,
    );
    const reports = `/v1/admin/players/${player.id}/crashes`;
    expect((await ok(api.admin.get(`${reports}/${id}`))).logUrl).toBeNull();
    await putTo(log, "log");
    expect(await textAt((await ok(api.admin.get(`${reports}/${id}`))).logUrl)).toBe("log");
    await cloud.settle();
    for (const path of [reports, "/v1/admin/crashes", `/v1/admin/crashes/${groupId}/reports`])
      expect(await api.admin.list(path)).toHaveLength(1);
    for (const path of [`/v1/admin/crashes/${groupId}`, "/v1/admin/events"]) await ok(api.admin.get(path));

    expect(await objectsOf(account, player)).toHaveLength(3);
    await ok(player.delete("/v1/me"), 202);
    await cloud.settle();
    expect(await objectsOf(account, player)).toEqual([]);
  },
};
