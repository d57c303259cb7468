import * as z from "zod";
import { defineRecord } from "../vault/record.ts";

/** The claim on a name. Its owner is a player for a public id, and a character for a character's name. */
export const UniqueName = defineRecord({
  name: "uniqueName",
  pk: "NAME#{kind}#{name}",
  sk: "LOOKUP",
  schema: z.object({ kind: z.string(), name: z.string(), ownerId: z.string() }),
});
