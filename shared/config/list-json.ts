const ROWS_PER_PIECE = 50;

/** A list's JSON text in small pieces, since the whole of a large sheet would be several times its size in memory. */
export function* listJson(rows: readonly unknown[]): Generator<string> {
  yield "[";
  for (let at = 0; at < rows.length; at += ROWS_PER_PIECE)
    yield (at > 0 ? "," : "") + JSON.stringify(rows.slice(at, at + ROWS_PER_PIECE)).slice(1, -1);
  yield "]";
}

export function listBytes(rows: readonly unknown[]): number {
  let bytes = 0;
  for (const piece of listJson(rows)) bytes += Buffer.byteLength(piece);
  return bytes;
}
