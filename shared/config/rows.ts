import { Problem } from "../problem.ts";
import type { Config, Sheet } from "../sheets/sheet.ts";

/** The row that a request names, whatever its letter case. */
export async function findRow<Row>(config: Config, sheet: Sheet<Row>, id: string): Promise<Row> {
  const row = (await config.sheet(sheet)).get(id.toLowerCase());
  if (row === undefined) throw new Problem("not_found", `There is no ${sheet.noun} "${id}".`);
  return row;
}
