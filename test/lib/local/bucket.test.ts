import { readdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { GetObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { expect, it } from "vitest";
import { ok } from "../../support/accounts.ts";
import { useBackend } from "../../support/backend.ts";
import {
  announce,
  commit,
  contentOf,
  filesOf,
  objectsOf,
  putTo,
  save,
  uploaded,
} from "../../support/files.ts";

const backend = useBackend();

async function outcomeOf(sending) {
  const response = await sending;
  return [response.status, /<Code>(\w+)/.exec(await response.text())?.[1]];
}

async function urlOf(text, name = "a") {
  const player = await backend.player();
  await save(player, { [name]: text });
  return (await player.list("/v1/files"))[0].url;
}

it("takes only the announced bytes, before the commit and after it", async () => {
  const player = await backend.player();
  const upload = await ok(announce(player, { a: "right" }), 201);
  const [target] = upload.files;
  const forged = {
    "x-amz-checksum-sha256": Buffer.from(contentOf("wrong").sha256, "hex").toString("base64"),
  };
  const attempts = () =>
    Promise.all(
      [
        putTo(target, "wrong"),
        putTo(target, "too long"),
        putTo(target, "wrong", forged),
        putTo({ ...target, headers: {} }, "right"),
        putTo(target, "right", { "x-amz-acl": "public-read" }),
        fetch(target.url),
        fetch(target.url, { method: "DELETE" }),
      ].map(outcomeOf),
    );
  const mismatch = [403, "SignatureDoesNotMatch"];
  const refusals = [
    [400, "BadDigest"],
    mismatch,
    mismatch,
    mismatch,
    [403, "AccessDenied"],
    mismatch,
    mismatch,
  ];

  expect([await attempts(), await objectsOf(backend, player)]).toEqual([refusals, []]);
  await putTo(target, "right");
  await ok(commit(player, upload));
  expect([await attempts(), await filesOf(player)]).toEqual([refusals, { a: "right" }]);
});

it("keeps nothing of a transfer that broke off", async () => {
  const player = await backend.player();
  const { url, headers } = (await ok(announce(player, { a: "x".repeat(1000) }), 201)).files[0];
  const arriving = () => readdirSync(join(backend.data, "bucket", "arriving"));
  const sending = request(url, { method: "PUT", headers: { ...headers, "content-length": 1000 } }).on(
    "error",
    () => {},
  );
  sending.write("x".repeat(500));
  await expect.poll(arriving).toHaveLength(1);
  sending.destroy();
  await expect.poll(arriving).toEqual([]);
  expect(await objectsOf(backend, player)).toEqual([]);
});

it("serves a page as an attachment, whatever its uploader said", async () => {
  const player = await backend.player();
  const [name, page] = ["web/\"é'; x=.html", "<script>alert(1)</script>"];
  const upload = await uploaded(player, { [name]: page });
  await putTo(upload.files[0], page, { "content-type": "text/html" });
  await ok(commit(player, upload));
  const { headers } = await fetch((await player.list("/v1/files"))[0].url);

  expect(Object.fromEntries(headers)).toMatchObject({
    "content-type": "application/octet-stream",
    "content-disposition": "attachment; filename*=UTF-8''%22%C3%A9%27%3B%20x%3D.html",
  });
});

it("refuses a URL that has been changed, has no signature or has run out", async () => {
  const [mine, theirs] = [new URL(await urlOf("mine")), new URL(await urlOf("theirs"))];
  const changed = [
    theirs.origin + theirs.pathname + mine.search,
    theirs.origin + theirs.pathname,
    `${mine.origin}/questkeep/?list-type=2&${mine.search.slice(1)}`,
    mine.href.replace("attachment", "inline"),
    mine.href.replace("Expires=900", "Expires=9000"),
    mine.href.replace(/X-Amz-Date=\w+/, "X-Amz-Date=soon"),
    mine.href.replace("Credential=storage", "Credential=nobody"),
  ];
  for (const url of changed) expect((await fetch(url)).status, url).toBe(403);

  expect((await fetch(mine)).status).toBe(200);
  await backend.advance("15m 1s");
  expect(await outcomeOf(fetch(mine))).toEqual([403, "AccessDenied"]);
});

it("does not let the key id in a URL sign for anything", async () => {
  const url = new URL(await urlOf("private"));
  const credentials = {
    accessKeyId: url.searchParams.get("X-Amz-Credential").split("/")[0],
    secretAccessKey: "guess",
  };
  const client = new S3Client({ endpoint: backend.cloud.urls.services, region: "us-east-1", credentials });
  const reading = client.send(
    new GetObjectCommand({ Bucket: "questkeep", Key: url.pathname.replace("/questkeep/", "") }),
  );
  await expect(reading).rejects.toMatchObject({ name: "SignatureDoesNotMatch" });
});

it("serves ranges", async () => {
  const url = await urlOf("0123456789");
  const read = async (range) => {
    const response = await fetch(url, { headers: { range: `bytes=${range}` } });
    return [response.status, response.headers.get("content-range"), (await response.text()).slice(0, 10)];
  };
  expect(await Promise.all(["2-4", "7-", "-2", "8-99", "-99", "4-2", "0-1,4-5", "10-"].map(read))).toEqual([
    [206, "bytes 2-4/10", "234"],
    [206, "bytes 7-9/10", "789"],
    [206, "bytes 8-9/10", "89"],
    [206, "bytes 8-9/10", "89"],
    [206, "bytes 0-9/10", "0123456789"],
    [200, null, "0123456789"],
    [200, null, "0123456789"],
    [416, null, "<Error><Co"],
  ]);
});
