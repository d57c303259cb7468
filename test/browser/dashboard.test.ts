import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { SAMPLE_GAME } from "../../lib/package-paths.ts";
import { emailPlayer, keyWithRole, newSteamId, ok } from "../support/accounts.ts";
import { inParallel } from "../support/api.ts";
import { useBackend } from "../support/backend.ts";
import { expectText, inBrowser, openPage, violationsOn } from "../support/browser.ts";
import { act, finish, openDashboard, panel, visit } from "../support/dashboard.ts";
import { balancesOf } from "../support/economy.ts";
import { newCreation } from "../support/files.ts";
import { bought, newBuyer } from "../support/payments.ts";
import { compileGame } from "../support/sheets.ts";

const MARKUP = "<img src=x onerror=alert(1)>";

async function search(page, text) {
  await visit(page, "/players");
  await page.getByLabel("Player", { exact: true }).fill(text);
  await page.keyboard.press("Enter");
  return panel(page, "Matches").getByRole("link");
}

async function downloaded(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await file.path(), "utf8");
}

inBrowser("the dashboard", () => {
  const backend = useBackend({ game: compileGame(SAMPLE_GAME), gameFolder: SAMPLE_GAME });

  it("finds a player and grants, and the push arrives on the game's page", async () => {
    const game = await openPage(`${backend.url}/local/play/index.html`);
    await expectText(game.locator("#wallet"), "100 gold");
    const page = await openDashboard(backend);
    await (await search(page, await game.locator("#public-id").textContent())).click();

    const dialog = await act(page, "Grant", { Rewards: "5 golb", Reason: "An apology" });
    await expectText(dialog, /did you mean "gold"/);
    expect(await violationsOn(page)).toEqual([]);
    await dialog.getByLabel("Rewards").fill("50 gold");
    await page.keyboard.press("Enter");

    await expectText(game.locator("#events"), /wallet\.changed.*"changes":\{"gold":50\}/);
    await expectText(game.locator("#wallet"), "150 gold");
    await page.getByRole("tab", { name: "Wallet" }).click();
    await expectText(panel(page, "Ledger"), /\+50 gold.*An apology/);
  });

  it("finds a player by id, name, email and Steam id", async () => {
    const steamId = newSteamId();
    const [mailed, gamer] = [await emailPlayer(backend), await newBuyer(backend, steamId)];
    await Promise.all([
      ok(mailed.patch("/v1/me", { name: "Quill" })),
      ok(gamer.patch("/v1/me", { name: "Valve fan" })),
    ]);
    const page = await openDashboard(backend);
    for (const [text, name] of [
      [mailed.id, "Quill"],
      [steamId, "Valve fan"],
      [mailed.email, "Quill"],
      ["valve FAN", "Valve fan"],
    ])
      await expectText(await search(page, text), new RegExp(`^${name}$`));
  });

  it("shows a broken sheet at its cell, then the diff of a good one, publishes it and rolls back", async () => {
    const player = await backend.player();
    const price = async () => (await ok(player.get("/v1/catalog/potion"))).price.amount;
    const folder = join(SAMPLE_GAME, "sheets");
    const fileOf = (name, potionPrice) => ({
      name,
      mimeType: "text/csv",
      buffer: Buffer.from(
        readFileSync(join(folder, name), "utf8").replace("consumable,10 gold", `consumable,${potionPrice}`),
      ),
    });
    const page = await openDashboard(backend);
    await visit(page, "/config");

    await page
      .locator("input[type=file]")
      .setInputFiles(readdirSync(folder).map((name) => fileOf(name, "ten gold")));
    await expectText(panel(page, "Problems"), /Items.csv, row 2, Price.*is not a price/);
    expect([await page.locator(".culprit").textContent(), await violationsOn(page)]).toEqual([
      "ten gold",
      [],
    ]);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, "problems.png") });

    await page.locator("input[type=file]").setInputFiles(fileOf("Items.csv", "7 gold"));
    await expectText(panel(page, "Changes").locator("tbody tr"), /^Itemspotionchanged.*10.*7[^\n]*$/);
    expect(await price()).toBe(10);
    await finish(page, "Publish", { Reason: "A sale" });
    await expectText(panel(page, "History"), /active.*A sale/);
    expect(await price()).toBe(7);

    await finish(page, "Roll back", { Reason: "Too cheap" });
    expect(await price()).toBe(10);
  });

  it("approves a creation by keyboard alone", async () => {
    const player = await backend.player();
    const creation = await newCreation(player);
    await ok(player.post(`${creation.path}/submit`));
    const page = await openDashboard(backend);
    async function tabTo(name) {
      await page.getByText(name, { exact: true }).first().waitFor();
      for (
        let presses = 0;
        (await page.evaluate(() => document.activeElement.textContent)) !== name;
        presses++
      ) {
        expect(presses).toBeLessThan(60);
        await page.keyboard.press("Tab");
      }
      await page.keyboard.press("Enter");
    }
    await tabTo("Moderation");
    await tabTo("Approve");
    await page.getByRole("dialog").locator("textarea:focus").waitFor();
    await tabTo("Approve");
    await expectText(panel(page, "Creations"), "Nothing is waiting.");
    expect((await ok(player.get(creation.path))).status).toBe("approved");
  });

  it("acts on the row that a dialog was opened for, though another has moved into its place", async () => {
    const enter = (memberId, score) =>
      ok(backend.admin.post("/v1/leaderboards/rating/scores", { memberId, score, name: "Sam" }));
    await Promise.all([enter("first", 2), enter("second", 1)]);
    await backend.settle();
    const page = await openDashboard(backend);
    await visit(page, "/leaderboards/rating");
    await page.getByRole("button", { name: "Remove" }).first().click();
    await ok(backend.admin.delete("/v1/admin/leaderboards/rating/scores/first"), 204);
    await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange", { bubbles: true })));
    await expect.poll(() => page.locator("tbody tr").count()).toBe(1);
    const [sent] = await Promise.all([
      page.waitForRequest((request) => request.method() === "DELETE"),
      page.getByRole("dialog").getByRole("button", { name: "Remove" }).click(),
    ]);
    expect(sent.url()).toMatch(/scores\/first$/);
  });

  it("keeps players' text as text, on the page and in an export, and pages and removes entries", async () => {
    const names = [MARKUP, '=HYPERLINK("x")'];
    const players = await inParallel(22, () => backend.player());
    for (const [at, player] of players.entries()) {
      if (names[at]) await ok(player.patch("/v1/me", { name: names[at] }));
      await ok(player.post("/v1/leaderboards/high-score/scores", { score: 10 - at }));
    }
    await backend.settle();
    const page = await openDashboard(backend);
    await visit(page, "/leaderboards/high-score");
    const entries = panel(page, "Entries");

    const lines = (await downloaded(page, entries.getByRole("button", { name: "CSV" }))).trim().split("\r\n");
    expect([lines.length, lines[2], lines.at(-1).split(",")[2]]).toEqual([
      23,
      `2,"'=HYPERLINK(""x"")",9`,
      "-11",
    ]);
    await entries.getByRole("button", { name: "Next" }).click();
    await expect.poll(() => entries.locator("tbody tr").count()).toBe(2);
    await finish(entries, "Remove");
    await ok(players[20].get("/v1/leaderboards/high-score/scores/me"), 404);

    await entries.getByRole("button", { name: "Previous" }).click();
    await entries.getByRole("link", { name: MARKUP }).click();
    await expectText(page.locator("h1"), MARKUP);
    expect(await page.locator("main img").count()).toBe(0);
  });

  it("refunds an order, and mails, bans, exports and erases its buyer", async () => {
    const buyer = await newBuyer(backend);
    const order = await bought(backend, buyer);
    const page = await openDashboard(backend);
    await visit(page, `/orders/${order.id}`);
    await finish(page, "Refund", { Reason: "Asked" });
    await backend.settle();
    expect((await balancesOf(buyer)).gems).toBe(0);

    await visit(page, `/players/${buyer.id}`);
    await finish(page, "Mail", { Title: "Refunded" });
    await finish(page, "Ban", { Reason: "Fraud" });
    const exported = JSON.parse(await downloaded(page, page.getByRole("button", { name: "Export" })));
    expect(exported).toMatchObject({ orders: [{ status: "refunded" }], mail: [{ title: "Refunded" }] });

    const dialog = await act(page, "Erase", { Type: "yes" });
    const { publicId, ban } = await ok(backend.admin.get(`/v1/admin/players/${buyer.id}`));
    expect(ban.reason).toBe("Fraud");
    await dialog.getByLabel("Type").fill(publicId);
    await page.keyboard.press("Enter");
    await expectText(page.locator("h1"), "Players");
    await ok(backend.admin.get(`/v1/admin/players/${buyer.id}`), 404);
  });

  it("hides what a role may not do, and signs a revoked key out", async () => {
    const [viewer, player] = [await keyWithRole(backend, "viewer"), await backend.player()];
    const page = await openDashboard(backend, viewer.key);
    await visit(page, `/players/${player.id}`);
    expect(await page.getByRole("button", { name: /Grant|Ban|Erase|Export|End all/ }).count()).toBe(0);
    expect(await page.getByRole("navigation").textContent()).not.toMatch(/API keys|Audit|Moderation/);
    await visit(page, "/keys");
    await expectText(page.locator("main"), "may not see this");

    await ok(backend.admin.delete(`/v1/admin/keys/${viewer.id}`), 204);
    await visit(page, "/orders");
    await page.getByLabel("API key").fill(viewer.key);
    await page.keyboard.press("Enter");
    await expectText(page.locator("main"), "This key is not known");
    expect([page.url().includes(viewer.key), await violationsOn(page)]).toEqual([false, []]);
  });

  it("says why a list has failed, and tries again", async () => {
    const page = await openDashboard(backend);
    await page.route("**/v1/admin/jobs/dead*", (route) => route.abort());
    await visit(page, "/jobs");
    await expectText(page.getByRole("alert"), "got no usable answer");
    await page.unrouteAll();
    await page.getByRole("button", { name: "Try again" }).click();
    await expectText(page.locator("main"), "No job is dead.");
  });

  it("shows a new key once, changes an option, and tries a route", async () => {
    const page = await openDashboard(backend);
    await visit(page, "/keys");
    const dialog = await act(page, "Create", { Label: "A laptop" });
    await expectText(dialog, /qk_/);
    await dialog.getByRole("button", { name: "Done" }).click();
    await expectText(panel(page, "Keys in force"), "A laptop");

    await visit(page, "/options");
    await page.getByLabel("Name or description").fill("ticketsPerMinute");
    await page.keyboard.press("Enter");
    await expect.poll(() => page.locator("tbody tr").count()).toBe(1);
    await finish(page, "Change", { Value: "3" });
    await expectText(page.locator("tbody"), /3admin API/);

    await visit(page, "/api/getWallet");
    await page.getByLabel("X-Player-Id").fill((await backend.player()).id);
    await page.keyboard.press("Enter");
    await expectText(panel(page, "Try it"), /Status 200.*"gold": 100/s);
  });
});
