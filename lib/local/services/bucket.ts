import { escapeHtml } from "../../../shared/text.ts";
import type { HttpReply } from "../http.ts";
import type { ObjectStore } from "./object-store.ts";
import { arn, type Service, type ServiceCall, ServiceError } from "./service.ts";

export const BUCKET_NAME = "questkeep";
export const BUCKET_ARN = arn("s3", BUCKET_NAME);

const CHECKSUM = "x-amz-checksum-sha256";

/** S3, as far as the functions and their presigned URLs use it. */
export function bucketService(store: ObjectStore): Service {
  return async (call) => {
    const [, bucket, ...segments] = call.path.split("/").map(decodeURIComponent);
    const key = segments.join("/");
    if (bucket !== BUCKET_NAME)
      throw new ServiceError("NoSuchBucket", `There is no bucket ${bucket}.`, { status: 404 });
    if (!key && call.method === "GET" && call.query.get("list-type") === "2") return listObjects(store, call);
    if (key && (call.method === "GET" || call.method === "HEAD")) return getObject(store, call, key);
    if (key && call.method === "PUT") return putObject(store, call, key);
    if (key && call.method === "DELETE") {
      call.authorize("s3:DeleteObject", `${BUCKET_ARN}/${key}`);
      await store.delete(key);
      return { status: 204 };
    }
    throw new ServiceError("NotImplemented", "The local bucket does not serve this call.", { status: 501 });
  };
}

async function putObject(store: ObjectStore, call: ServiceCall, key: string): Promise<HttpReply> {
  call.authorize("s3:PutObject", `${BUCKET_ARN}/${key}`);
  const { [CHECKSUM]: expected, "content-type": contentType } = call.headers;
  await store.put(key, call.stream ?? [call.body], (arrived) => {
    if (expected === undefined || expected === arrived.sha256)
      return { ...arrived, contentType: contentType?.toString() };
    throw new ServiceError("BadDigest", "The SHA256 that was given does not match the bytes.");
  });
  return { status: 200 };
}

/** S3 serves one range, and answers any other form of the header with the whole object. */
function rangeWithin(size: number, header: unknown): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d+)?-(\d+)?$/.exec(String(header)) ?? [];
  if ((first ?? last) === undefined || Number(first) > Number(last)) return undefined;
  const start = first === undefined ? Math.max(size - Number(last), 0) : Number(first);
  if (start >= size)
    throw new ServiceError("InvalidRange", "The requested range is not satisfiable", { status: 416 });
  return { start, end: first === undefined ? size - 1 : Math.min(Number(last ?? size), size - 1) };
}

async function getObject(store: ObjectStore, call: ServiceCall, key: string): Promise<HttpReply> {
  call.authorize("s3:GetObject", `${BUCKET_ARN}/${key}`);
  const missing = (): never => {
    // Only a caller that may list the bucket is told that a key is missing.
    call.authorize("s3:ListBucket", BUCKET_ARN);
    throw new ServiceError("NoSuchKey", "The specified key does not exist.", { status: 404 });
  };
  const { size, sha256, contentType = "binary/octet-stream" } = store.describe(key) ?? missing();
  const range = rangeWithin(size, call.headers.range);
  const overrides = [...call.query].flatMap(([name, value]) =>
    name.startsWith("response-") ? [[name.slice("response-".length), value]] : [],
  );
  return {
    status: range ? 206 : 200,
    headers: {
      "accept-ranges": "bytes",
      "content-type": contentType,
      "content-length": String(range ? range.end - range.start + 1 : size),
      ...(range && { "content-range": `bytes ${range.start}-${range.end}/${size}` }),
      ...(call.headers["x-amz-checksum-mode"] === "ENABLED" && { [CHECKSUM]: sha256 }),
      ...Object.fromEntries(overrides),
    },
    body: call.method === "HEAD" ? undefined : ((await store.read(key, range)) ?? missing()),
  };
}

async function listObjects(store: ObjectStore, { query, authorize }: ServiceCall): Promise<HttpReply> {
  authorize("s3:ListBucket", BUCKET_ARN);
  const most = Math.min(Number(query.get("max-keys") ?? 1000), 1000);
  const keys = await store.list(query.get("prefix") ?? "", most + 1);
  const contents = keys.slice(0, most).map((key) => `<Contents><Key>${escapeHtml(key)}</Key></Contents>`);
  return {
    status: 200,
    body: `<ListBucketResult><IsTruncated>${keys.length > most}</IsTruncated>${contents.join("")}</ListBucketResult>`,
  };
}
