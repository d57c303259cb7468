import { newSecret, sha256 } from "../../../shared/ids.ts";
import type { Database } from "../data-folder.ts";
import { arn, jsonReply, readJsonCall, type Service, ServiceError } from "./service.ts";

/** Without a version, the key of the current value. */
const keyOf = (secretArn: string, version?: unknown): string =>
  `secret/${secretArn}${version ? `/${version}` : ""}`;
const versionOf = (value: string): string => sha256(`version of ${value}`).slice(0, 32);

/** Secrets Manager. Values are kept in the data folder. */
export class Secrets {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Generates the secret the first time, as a deploy does. */
  async generate(name: string): Promise<{ arn: string; value: string }> {
    const stored = this.#database.getSync(keyOf(secretArn(name)));
    return this.put(name, typeof stored === "string" ? stored : newSecret());
  }

  async put(name: string, value: string): Promise<{ arn: string; value: string }> {
    await this.#database.put(keyOf(secretArn(name), versionOf(value)), value);
    await this.#database.put(keyOf(secretArn(name)), value);
    return { arn: secretArn(name), value };
  }

  readonly serve: Service = async (call) => {
    const { operation, input } = readJsonCall(call);
    if (operation !== "GetSecretValue") throw new ServiceError("UnknownOperationException", operation);
    const id = String(input.SecretId);
    call.authorize("secretsmanager:GetSecretValue", id);
    const value = this.#database.getSync(keyOf(id, input.VersionId));
    if (typeof value !== "string")
      throw new ServiceError("ResourceNotFoundException", `There is no secret ${id}.`);
    return jsonReply({ ARN: id, SecretString: value, VersionId: versionOf(value) });
  };
}

function secretArn(name: string): string {
  return arn("secretsmanager", `secret:${name}`);
}
