import * as z from "zod";
import { playerTouchedBy } from "../identity/profile.ts";
import type { Caller } from "../identity/session-check.ts";
import { sha256 } from "../ids.ts";
import { Problem } from "../problem.ts";
import type { Tx } from "../runtime/context.ts";
import { keyFor, seal, unseal } from "../sealing.ts";
import { DAY } from "../time/clock.ts";
import { defineRecord } from "../vault/record.ts";
import { defineIndex } from "../vault/sparse-index.ts";

const RECEIPT_LIFETIME = 14 * DAY;

export const idempotencyKey = z
  .string()
  .regex(/^[\x20-\x7e]{1,255}$/, "must be 1 to 255 printable ASCII characters");

const receipt = z.object({
  owner: z.string(),
  key: z.string(),
  fingerprint: z.string(),
  status: z.int(),
  body: z.string().optional(),
  /** Whose data a server's reply may hold, so that erasing them finds it. */
  playerId: z.string().optional(),
  expiresAt: z.int(),
});
type Receipt = z.infer<typeof receipt>;

const common = { schema: receipt, expiresAt: (record: Receipt): number => record.expiresAt };
export const PlayerReceipt = defineRecord({
  name: "receipt",
  pk: "PLAYER#{owner}",
  sk: "REQUEST#{key}",
  ...common,
});

export const ServerReceiptsAbout = defineIndex({
  slot: "gsi2",
  pk: "ABOUT#{playerId}",
  sk: "REQUEST#{owner}#{key}",
  summary: receipt.pick({ owner: true, key: true }),
});

/** A partition for each, because one server key may write for every player. */
export const ServerReceipt = defineRecord({
  name: "serverReceipt",
  pk: "REQUEST#{owner}#{key}",
  sk: "REQUEST",
  indexed: ({ playerId, ...id }: Receipt) =>
    playerId ? ServerReceiptsAbout.entry({ playerId, ...id }, id) : undefined,
  ...common,
});

export interface Answer {
  readonly status: number;
  readonly body?: string | undefined;
  readonly headers?: Readonly<Record<string, string>>;
  readonly isBase64Encoded?: boolean;
}

export interface KeyedRequest {
  readonly caller: Caller;
  readonly key: string;
  /** All that makes it this request and no other. */
  readonly content: unknown;
  /** A secret that the caller sends with every repeat, and that the table does not hold. */
  readonly sealWith?: string | undefined;
}

/** Ends a request that has been answered before. */
export class Repeat extends Error {
  readonly answer: Answer;

  constructor(answer: Answer) {
    super("The request is a repeat.");
    this.answer = answer;
  }
}

/** Commits `answer`'s reply with its effect, or throws the `Repeat` that holds the key's earlier reply. */
export async function answerOnce(
  tx: Tx,
  request: KeyedRequest,
  answer: () => Promise<Answer>,
): Promise<Answer> {
  const { caller, key, sealWith } = request;
  const sealing = sealWith === undefined ? undefined : keyFor(sealWith, "receipt");
  const type = caller.kind === "player" ? PlayerReceipt : ServerReceipt;
  const id = { owner: caller.kind === "player" ? caller.playerId : caller.keyHash.slice(0, 32), key };
  // Validation has put the fields in the schema's order, so equal requests give equal text.
  const fingerprint = sha256(JSON.stringify(request.content)).slice(0, 32);

  const stopIfRepeat = (earlier: Receipt | undefined): void => {
    if (earlier?.fingerprint === fingerprint)
      throw new Repeat({
        status: earlier.status,
        body: sealing && earlier.body ? unseal(earlier.body, sealing) : earlier.body,
        headers: { "idempotent-replayed": "true" },
      });
    if (earlier)
      throw new Problem(
        "idempotency_key_reused",
        "This Idempotency-Key was already used for a different request.",
      );
  };
  // As a guard, the read shares the handler's first batch, and stops a repeat before it has any effect.
  const isFirst = tx.get(type, id).then(stopIfRepeat);
  tx.vault.guard(isFirst);
  const first = await answer().catch(async (refusal: unknown) => {
    await isFirst;
    // A refusal may come from seeing the effect of a parallel twin, in a batch that missed its receipt.
    stopIfRepeat(await tx.vault.get(type, id));
    throw refusal;
  });
  await isFirst;

  // A request that changed nothing took effect at its reads, so its receipt need not pay to check them again.
  if (!tx.hasWrites && tx.journal.isEmpty) tx.forgetReads();
  const body = sealing && first.body ? seal(first.body, sealing) : first.body;
  const playerId = caller.kind === "key" ? (caller.playerId ?? playerTouchedBy(tx)) : undefined;
  const expiresAt = tx.now + RECEIPT_LIFETIME;
  tx.put(type, { ...id, status: first.status, body, playerId, fingerprint, expiresAt });
  return first;
}
