import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { PACKAGE_ROOT, SAMPLE_GAME } from "../../lib/package-paths.ts";
import { ok } from "../support/accounts.ts";
import { useBackend } from "../support/backend.ts";
import { expectText, inBrowser, openPage, violationsOn } from "../support/browser.ts";
import { compileGame } from "../support/sheets.ts";

it("weighs under 25 KB gzipped with the client, and can be imported with no DOM", async () => {
  const contents = 'export * from "./client/index.ts"; export * from "./client/elements/index.ts";';
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: PACKAGE_ROOT },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(25_000);
  expect((await import("../../client/elements/index.ts")).defineElements).toBeTypeOf("function");
});

inBrowser("the sample's page", () => {
  const backend = useBackend({ game: compileGame(SAMPLE_GAME), gameFolder: SAMPLE_GAME });

  async function playing() {
    const page = await openPage(`${backend.url}/local/play/index.html`);
    await expectText(page.locator("#wallet"), "100 gold");
    const [{ id }] = await backend.admin.list(
      `/v1/admin/players?publicId=${await page.locator("#public-id").textContent()}`,
    );
    return { page, id, server: backend.actingFor(id) };
  }

  it("has a leaderboard that is live, pages, marks the player's row and shows names as text", async () => {
    const { page, id } = await playing();
    const board = page.locator("qk-leaderboard");
    await expectText(board.locator("[part=empty]"), "No scores yet.");
    const enter = (memberId, score, name?) =>
      ok(backend.admin.post("/v1/leaderboards/raiders/scores", { memberId, score, name }));
    await enter(id, 1);
    for (let score = 2; score < 8; score++)
      await enter(`clan-${score}`, score, `<img src=x onerror=alert(${score})>`);
    // A board tells of its changes at most once in five seconds.
    await backend.advance("6s");

    const ranks = board.locator("td[part=rank]");
    await expectText(ranks, /^1\n2\n3\n4\n5\n7$/);
    expect([
      await board.locator("td[part=name]").first().textContent(),
      await board.locator("img").count(),
    ]).toEqual(["<img src=x onerror=alert(7)>", 0]);
    await board.getByRole("button", { name: "Next" }).click();
    await expectText(ranks, /^6\n7$/);
    await expectText(board.locator("[part~=own] [part=rank]"), /^7$/);
    expect(await violationsOn(page)).toEqual([]);
  });

  it("follows a challenge, and claims it", async () => {
    const { page, server } = await playing();
    const daily = page.locator("[challenge=daily-raids]");
    for (const amount of [2, 1]) {
      await expectText(daily.locator("[part=status]"), amount === 2 ? "0 / 3" : "2 / 3");
      await ok(server.post("/v1/progress/events", { events: [{ type: "raid-won", amount }] }));
    }
    await daily.getByRole("button", { name: "Claim" }).click();
    await expectText(daily.locator("[part=status]"), "Complete");
    await expectText(page.locator("#wallet"), "130 gold");
  });

  it("hides a hunt's image in its container once the page is scrolled far enough, and counts the find", async () => {
    const { page } = await playing();
    await page.getByRole("button", { name: "A dragon egg" }).waitFor();
    await page.evaluate(() => {
      document.querySelector("qk-hunt").remove();
      document.body.style.height = "5000px";
      document.body.insertAdjacentHTML(
        "beforeend",
        '<qk-hunt hunt="eggs" container="header" scroll-depth="50"></qk-hunt>',
      );
    });
    await backend.advance("1s");
    expect(await page.locator(".qk-hunt-spot").count()).toBe(0);
    await page.evaluate(() => scrollTo(0, 2500));
    await page.locator("header").getByRole("button", { name: "A hidden image" }).click();
    await expectText(page.locator("qk-hunt-status [part=status]"), "1 / 30 found");
    await expectText(page.locator("[challenge=egg-hunter] [part=status]"), "1 / 3");
  });

  it("builds a dungeon, and plays it to its end", async () => {
    const { page } = await playing();
    await page.addStyleTag({ content: ".qk-hunt-spot { display: none }" });
    await page.getByRole("button", { name: "Buy a pack and build" }).click();
    await page.getByRole("button", { name: "Practise" }).click();
    const status = page.locator("#raid-status");
    await expectText(status, "Step to");
    for (let step = 1; /Step to/.test(await status.textContent()); step++) {
      await page.locator("#map button").nth(step).click();
      await expectText(page.locator("#map button").nth(step), "You");
    }
    await expectText(status, /You have (won|lost)/);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/play.png`, fullPage: true });
  });
});
