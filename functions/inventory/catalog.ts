import * as z from "zod";
import { configFor } from "../../shared/config/player-config.ts";
import { languageField } from "../../shared/http/fields.ts";
import { mapPage, pageFromMap, pageOf, pageQuery } from "../../shared/http/pages.ts";
import { route } from "../../shared/http/route.ts";
import type { Translator } from "../../shared/localization/translations.ts";
import { Problem } from "../../shared/problem.ts";
import { type CatalogItem, Items } from "../../shared/rewards/items-sheet.ts";
import { price } from "../../shared/rewards/reward.ts";
import type { Tx } from "../../shared/runtime/context.ts";

const listing = z
  .object({
    id: z.string(),
    name: z.string(),
    price: price.nullable().describe("Null when it is not for sale."),
    context: z.string().nullable(),
    stackable: z.boolean(),
    unique: z.boolean(),
    tradable: z.boolean(),
  })
  .meta({ id: "CatalogItem" });

const languageQuery = {
  language: languageField.optional().describe("Names come from `item.<id>` in this language's texts."),
};

async function translatorOf(tx: Tx, language: string | undefined): Promise<Translator | undefined> {
  return language
    ? (await import("../../shared/localization/translations.ts")).translatorFor(tx.config, language)
    : undefined;
}

function describeItem(item: CatalogItem, translator: Translator | undefined): z.infer<typeof listing> {
  const name = translator?.translate(`item.${item.itemId}`) ?? item.name;
  return { ...item, id: item.itemId, name, price: item.price ?? null, context: item.context ?? null };
}

export const listCatalog = route({
  method: "GET",
  path: "/v1/catalog",
  summary: "The game's items, in the order of their sheet.",
  access: "playerOrServer",
  query: pageQuery.extend(languageQuery),
  output: pageOf(listing),
  async handler(request) {
    const { tx, playerId, query } = request;
    const [items, translator] = await Promise.all([
      configFor(tx, playerId).sheet(Items),
      translatorOf(tx, query.language),
    ]);
    return mapPage(await pageFromMap(request, items), (item) => describeItem(item, translator));
  },
});

export const getCatalogItem = route({
  method: "GET",
  path: "/v1/catalog/{itemId}",
  summary: "One of the game's items.",
  access: "playerOrServer",
  query: z.strictObject(languageQuery),
  output: listing,
  errors: ["not_found"],
  async handler({ tx, playerId, params, query }) {
    const item = (await configFor(tx, playerId).sheet(Items)).get(params.itemId.toLowerCase());
    if (!item) throw new Problem("not_found", `The catalogue has no item "${params.itemId}".`);
    return describeItem(item, await translatorOf(tx, query.language));
  },
});
