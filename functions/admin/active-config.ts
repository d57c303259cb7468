import * as z from "zod";
import { loadList } from "../../shared/config/active.ts";
import { type SheetLayout, sheetLayout } from "../../shared/config/compiled.ts";
import { LAYOUTS } from "../../shared/config/records.ts";
import { pageFromMap, pageOf, pageQuery } from "../../shared/http/pages.ts";
import { route } from "../../shared/http/route.ts";
import { ROLES } from "../../shared/identity/api-key.ts";
import type { Tx } from "../../shared/runtime/context.ts";
import { foldName } from "../../shared/sheets/grid.ts";
import { rowsByKey } from "../../shared/sheets/sheet.ts";

async function layoutsOf({ config, vault }: Tx): Promise<SheetLayout[]> {
  return sheetLayout.array().parse(await loadList(vault, (await config.active()).lists, LAYOUTS));
}

export const getActiveConfig = route({
  method: "GET",
  path: "/v1/admin/config",
  summary: "The active version, and the sheets that have rows in it.",
  access: ROLES,
  output: z.object({
    version: z.string(),
    sheets: z.array(sheetLayout.pick({ name: true, key: true, serverOnly: true })),
  }),
  handler: async ({ tx }) => ({ version: (await tx.config.active()).version, sheets: await layoutsOf(tx) }),
});

export const listSheetRows = route({
  method: "GET",
  path: "/v1/admin/config/sheets/{sheet}",
  summary:
    "A sheet's rows as they were compiled, server-only data included. A missing sheet is an empty one.",
  access: ROLES,
  query: pageQuery,
  output: pageOf(z.record(z.string(), z.unknown())),
  async handler(request) {
    const { tx, params } = request;
    const layout = (await layoutsOf(tx)).find(({ name }) => foldName(name) === foldName(params.sheet));
    const rows = layout ? await loadList(tx.vault, (await tx.config.active()).lists, layout.name) : [];
    return pageFromMap(request, rowsByKey(layout?.key ?? [], rows as Record<string, unknown>[]));
  },
});
