/** Text is sent as UTF-8. */
export type FileData = string | Uint8Array | ArrayBuffer | Blob;

export type Bytes = Uint8Array<ArrayBuffer>;

export async function bytesOf(data: FileData): Promise<Bytes> {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (ArrayBuffer.isView(data)) return data as Bytes;
  return new Uint8Array("arrayBuffer" in data ? await data.arrayBuffer() : data);
}

export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export async function measure(bytes: Bytes): Promise<{ size: number; sha256: string }> {
  if (!crypto.subtle)
    throw new TypeError("Files need crypto.subtle, which a page has only over HTTPS or on localhost.");
  return { size: bytes.length, sha256: hexOf(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes))) };
}
