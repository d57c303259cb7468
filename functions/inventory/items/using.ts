import * as z from "zod";
import { route } from "../../../shared/http/route.ts";
import { requireServer } from "../../../shared/identity/session-check.ts";
import { Problem } from "../../../shared/problem.ts";
import { usageStatus } from "../../../shared/rewards/instances.ts";
import { attributeChanges, changeAttributes, describeAttributes, shownAttributes } from "../attributes.ts";
import { findOwned, refuseIf } from "./finding.ts";
import { amend, takeOut } from "./moving.ts";
import { describeOwned, inventoryItem } from "./owned.ts";

const NOT_CONSUMABLE = ["universal_item", "in_use", "equipped", "rented"] as const;

export const consumeItem = route({
  method: "POST",
  path: "/v1/inventory/{id}/consume",
  summary: "Use up an item, or some of a stack.",
  access: "player",
  body: z.strictObject({ quantity: z.int().min(1, "must be at least 1").default(1) }),
  output: z.object({ id: z.string(), itemId: z.string(), quantity: z.int().describe("What is left.") }),
  errors: ["not_found", "not_enough", ...NOT_CONSUMABLE],
  safeToRepeat: false,
  async handler({ tx, playerId, params, body }) {
    const { instance } = await findOwned(tx, playerId, params.id);
    refuseIf(instance, NOT_CONSUMABLE, tx.now);
    const entry = tx.journal.entry(playerId, { kind: "consume", reference: instance.id });
    return { ...instance, quantity: takeOut(tx, entry, instance, body.quantity) };
  },
});

export const setItemStatus = route({
  method: "PUT",
  path: "/v1/inventory/{id}/status",
  summary:
    "For servers: mark an item `inUse`, which keeps it from being used up, equipped or moved, or free it.",
  access: "player",
  body: z.strictObject({ status: usageStatus }),
  output: inventoryItem,
  errors: ["not_found", "universal_item", "in_use"],
  safeToRepeat: false,
  async handler({ tx, caller, playerId, params, body: { status } }) {
    const { instance } = await findOwned(tx, playerId, params.id);
    requireServer(caller, "set an item's status");
    // Of two who lock it at once, only one may think that they hold it.
    refuseIf(instance, status === "inUse" ? ["universal_item", "in_use"] : ["universal_item"], tx.now);
    return describeOwned(amend(tx, tx.journal.entry(playerId, { kind: "status" }), instance, { status }));
  },
});

export const getItemAttributes = route({
  method: "GET",
  path: "/v1/inventory/{id}/attributes",
  summary: "An item's attributes.",
  access: "player",
  output: shownAttributes,
  errors: ["not_found"],
  handler: async ({ tx, playerId, params }) =>
    describeAttributes((await findOwned(tx, playerId, params.id)).instance.attributes),
});

export const updateItemAttributes = route({
  method: "PATCH",
  path: "/v1/inventory/{id}/attributes",
  summary: "Set the named attributes of a single item, or with null remove them.",
  access: "player",
  body: attributeChanges,
  output: shownAttributes,
  errors: ["not_found", "universal_item", "stacked"],
  safeToRepeat: true,
  async handler({ tx, caller, playerId, params, body }) {
    const { instance, item } = await findOwned(tx, playerId, params.id);
    refuseIf(instance, ["universal_item"], tx.now);
    if (item?.stackable)
      throw new Problem("stacked", "The copies in a stack are all alike, so they have no attributes.");
    const attributes = changeAttributes(instance.attributes, body, caller);
    amend(tx, tx.journal.entry(playerId, { kind: "attributes" }), instance, { attributes });
    return describeAttributes(attributes);
  },
});
