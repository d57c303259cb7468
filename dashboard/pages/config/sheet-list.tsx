import type { ReactNode } from "react";
import { List } from "../../parts/list.tsx";
import { pagesOf } from "../../parts/sources.ts";
import { valueText } from "../../parts/wording.ts";
import { useCall } from "../../session/operator.ts";

/** `maxPurchasesPerPlayer` as `Max purchases per player`. */
const headingOf = (field: string): string =>
  field
    .replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/^./, (first) => first.toUpperCase());

/** A sheet's rows, with the given fields or else all that any of them fills. */
export function SheetList({
  sheet,
  title = sheet,
  fields,
}: {
  readonly sheet: string;
  readonly title?: string;
  readonly fields?: readonly string[];
}): ReactNode {
  const key = useCall("getActiveConfig", {}).data?.sheets.find(({ name }) => name === sheet)?.key ?? [];
  return (
    <List
      title={title}
      source={pagesOf("listSheetRows", { sheet })}
      empty={`The ${sheet} sheet has no rows.`}
      columns={({ text }, rows) =>
        (
          fields ?? [
            ...new Set([
              ...key,
              ...rows.flatMap((row) => Object.keys(row).filter((field) => valueText(row[field]))),
            ]),
          ]
        ).map((field) => text(headingOf(field), (row) => valueText(row[field])))
      }
    />
  );
}
