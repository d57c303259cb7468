import type { ReactNode } from "react";
import { List } from "../parts/list.tsx";
import { Page } from "../parts/page.tsx";
import { pagesOf } from "../parts/sources.ts";
import { SheetList } from "./config/sheet-list.tsx";

export function LiveOps(): ReactNode {
  return (
    <Page title="Live-ops" lead="These come from the sheets. Change them under Config.">
      <SheetList
        sheet="Offers"
        fields={["offerId", "displayName", "inAppProduct", "rewards", "segments", "maxPurchasesPerPlayer"]}
      />
      <SheetList
        sheet="OfferGroups"
        title="Offer groups"
        fields={["groupId", "placement", "priority", "offers", "lifetime", "cooldown", "schedule"]}
      />
      <SheetList
        sheet="Experiments"
        fields={["experimentId", "enabled", "segment", "variants", "schedule"]}
      />
      <SheetList sheet="Segments" />
      <List
        title="Missing translations"
        source={pagesOf("listMissingTranslations", {})}
        empty="Every text is in every language."
        columns={({ text }) => [
          text("Text", (gap) => gap.id),
          text("Missing in", (gap) => gap.languages.join(", ")),
        ]}
      />
    </Page>
  );
}
