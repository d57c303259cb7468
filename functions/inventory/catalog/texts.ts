import * as z from "zod";
import { languageField } from "../../../shared/http/fields.ts";
import { type Translator, translatorFor } from "../../../shared/localization/translations.ts";
import type { CatalogItem } from "../../../shared/rewards/items-sheet.ts";
import type { Tx } from "../../../shared/runtime/context.ts";

export const languageQuery = {
  language: languageField.optional().describe("Texts come from `item.<id>` in this language."),
};

export async function translatorOf(tx: Tx, language: string | undefined): Promise<Translator | undefined> {
  return language ? translatorFor(tx.config, language) : undefined;
}

export const retirement = z.object({ reason: z.string().nullable(), replacementId: z.string().nullable() });

export function describeRetirement(
  item: CatalogItem,
  translator: Translator | undefined,
): z.infer<typeof retirement> {
  const reason = translator?.translate(`item.${item.itemId}.retired`) ?? item.retiredReason ?? null;
  return { reason, replacementId: item.replacement ?? null };
}
