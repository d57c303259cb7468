import * as z from "zod";
import { sha256 } from "../../../shared/ids.ts";
import { addDuration, parseDuration } from "../../../shared/time/duration.ts";
import { type PartsOf, partsOf } from "../../../shared/vault/key.ts";
import { TABLE_LAYOUT } from "../../../shared/vault/layout.ts";
import type { Listable } from "../../../shared/vault/query.ts";
import { defineRecord, type RecordType } from "../../../shared/vault/record.ts";
import { defineIndex } from "../../../shared/vault/sparse-index.ts";
import { CORE, checkName, ownName } from "./internals.ts";
import type { Transaction } from "./transaction.ts";

export type Fields = Record<string, unknown>;
type Parts<Data, Template extends string> = Pick<Data, PartsOf<Template> & keyof Data>;

/** The first words of the backend's own partition keys, and of those that later releases may add. */
const RESERVED_PREFIXES = new Set(
  `ABOUT APIKEY APIKEYS AUDIT BOARD BOARDS CHANNEL CHARACTER CLAIM CONFIG CONNECTION CRASH CREATION FILE HISTORY IDENTITY JOB LEAGUE LIMIT
  MEMBER MESSAGE NAME ORDER PLAYER PROOF QK RANKS REQUEST ROOM SERVER SHARE SHEET STATS SYSTEM UPLOAD WEBHOOK`.split(
    /\s+/,
  ),
);

interface Templates {
  readonly pk: string;
  readonly sk: string;
}

interface IndexSpec<Data> extends Templates {
  /** Without it, every record is in the index. */
  when?(record: Data): boolean;
}

interface RecordSpec<Data> extends Templates {
  /** Stored with every record, so it never changes. */
  readonly name: string;
  /** Of an object that JSON can hold. */
  readonly schema: z.ZodType<Data>;
  /** `upgrades[0]` turns the first format into the second, and so on. Only ever add to the end. */
  readonly upgrades?: readonly ((stored: Fields) => Fields)[];
  /** From this time on, in milliseconds, the record reads as missing. */
  expiresAt?(record: Data): number | undefined;
  /** Keeps a snapshot of each commit's save, for ever or for a duration. */
  readonly history?: true | string;
  /** Whose data it is. It is in their exports, and is deleted when any of them is erased. */
  players?(record: Data): readonly string[];
  /** What an export shows of it. The default is all of it. */
  exported?(record: Data): unknown;
  /** Runs in the commit that deletes it for an erasure, to release what it holds of other players'. */
  onErase?(tx: Transaction, record: Data, erasedPlayerId: string): Promise<void>;
}

export type AnyRecordType<Data> = RecordType<Data, object, object>;

export interface CoreRecord<Data = Fields> {
  readonly spec: RecordSpec<Data>;
  readonly type: AnyRecordType<Data>;
  /** The key's fields alone, as JSON text. */
  keyText(record: object): string;
  /** Names the record in keys of the backend's own, whatever its own key's length. */
  hashOf(key: object): string;
  snapshotExpiry(now: number): number | undefined;
}

/** What can be queried: a record type, by its partition, or one of its indexes. */
export interface Source<Data, Partition> {
  readonly [CORE]: CoreRecord<Data> & {
    readonly templates: Templates;
    /** For an index: it lists keys, and tells whether a record still belongs at a place. */
    readonly index?: Listable<{ key: string }, object> & {
      readonly label: string;
      holds(record: Data): boolean;
    };
    /** Only for its type. */
    readonly partition?: Partition;
  };
}

export interface GameRecord<Data = Fields, Key = object, Partition = object> extends Source<Data, Partition> {
  readonly [CORE]: Source<Data, Partition>[typeof CORE] & { readonly key?: Key };
}

type PartitionOf<Data, Keys extends Templates> = Parts<Data, Keys["pk"]> & Partial<Parts<Data, Keys["sk"]>>;

function checkTemplates(what: string, { pk, sk }: Templates, schema: z.ZodType): void {
  const segment = /^([A-Za-z0-9_-]+|\{\w+\})$/;
  if (![pk, sk].every((template) => template.split("#").every((part) => segment.test(part))))
    throw new TypeError(
      `The keys of ${what} must be words and {fields} with # between them, such as "DUNGEON#{owner}".`,
    );
  const unknown = partsOf(`${pk}#${sk}`).find(
    (part) => schema instanceof z.ZodObject && !Object.hasOwn(schema.shape, part),
  );
  if (unknown)
    throw new TypeError(`The keys of ${what} name the field "${unknown}", which its schema does not have.`);
}

/** A type of record in the backend's table. Its keys are templates whose parts in braces are its text or whole-number fields. */
export function record<
  Data extends Fields,
  const Pk extends string,
  const Sk extends string,
  const Indexes extends Record<string, Templates> = Record<never, Templates>,
>(
  spec: RecordSpec<Data> & {
    readonly pk: Pk;
    readonly sk: Sk;
    /** Up to two. They lag the table a little. */
    readonly indexes?: Indexes & Record<string, IndexSpec<NoInfer<Data>>>;
  },
): GameRecord<Data, Parts<Data, Pk | Sk>, PartitionOf<Data, { pk: Pk; sk: Sk }>> & {
  readonly indexes: { readonly [Name in keyof Indexes]: Source<Data, PartitionOf<Data, Indexes[Name]>> };
} {
  const { pk, sk, schema, history } = spec;
  const what = `the record "${checkName("a record", spec.name)}"`;
  checkTemplates(what, spec, schema);
  const [prefix = ""] = pk.split("#");
  if (!/^[A-Z][A-Z0-9_]*$/.test(prefix) || RESERVED_PREFIXES.has(prefix))
    throw new TypeError(
      `The pk of ${what} must start with a word in capitals that is not the backend's own, as ${prefix} is.`,
    );

  const keyText = (fields: object): string =>
    JSON.stringify(
      Object.fromEntries(partsOf(`${pk}#${sk}`).map((part) => [part, Reflect.get(fields, part)])),
    );
  const indexes = Object.entries<IndexSpec<Data>>(spec.indexes ?? {}).map(([label, templates], position) => {
    checkTemplates(`the index "${label}"`, templates, schema);
    const slot = TABLE_LAYOUT.indexes[position];
    if (!slot)
      throw new TypeError(
        `A record has at most ${TABLE_LAYOUT.indexes.length} indexes, and ${what} has more.`,
      );
    const index = defineIndex({
      slot,
      pk: `GAME#${spec.name}#${label}#${templates.pk}`,
      sk: templates.sk,
      summary: z.object({ key: z.string() }),
    });
    return { ...index, label, templates, holds: (data: Data) => templates.when?.(data) ?? true };
  });
  const type = defineRecord<Data, string, string>({
    ...spec,
    name: ownName(spec.name),
    asText: true,
    indexed: (data) =>
      Object.assign(
        {},
        ...indexes.map((index) => index.holds(data) && index.entry(data, { key: keyText(data) })),
      ),
  }) as AnyRecordType<Data>;

  const kept = typeof history === "string" ? parseDuration(history) : undefined;
  const core: CoreRecord<Data> = {
    spec,
    type,
    keyText,
    hashOf: (key) => sha256(JSON.stringify(type.keyOf(key))).slice(0, 32),
    snapshotExpiry: (now) => kept && addDuration(now, kept),
  };
  const sources = indexes.map((index) => [
    index.label,
    { [CORE]: { ...core, templates: index.templates, index } },
  ]);
  return { [CORE]: { ...core, templates: spec }, indexes: Object.fromEntries(sources) };
}

/** Two types clash if a query of one could list the other. */
export function checkApart(records: readonly CoreRecord[]): void {
  const overlaps = (left: string, right: string, { isWhole }: { isWhole: boolean }): boolean => {
    const [ours, theirs] = [left.split("#"), right.split("#")];
    if (isWhole && ours.length !== theirs.length) return false;
    const shared = isWhole ? ours.length : 1;
    return ours
      .slice(0, shared)
      .every((part, at) => part === theirs[at] || `${part}${theirs[at]}`.includes("{"));
  };
  for (const [at, { spec }] of records.entries()) {
    const rival = records
      .slice(0, at)
      .find(
        (other) =>
          overlaps(spec.pk, other.spec.pk, { isWhole: true }) &&
          overlaps(spec.sk, other.spec.sk, { isWhole: false }),
      );
    if (rival)
      throw new TypeError(
        `The records "${rival.spec.name}" and "${spec.name}" share partitions, so their sk must start with different words.`,
      );
  }
}
