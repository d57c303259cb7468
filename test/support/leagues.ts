import { sheetOf } from "./economy.ts";

export const LEAGUE = "/v1/leagues/arena";

/** For `gameWith`: one league, whose tiers are given from the lowest up. */
export const leagueSheets = (tiers, league = {}) => ({
  "Leagues.csv": sheetOf([{ "LeagueId #key": "arena", Name: "Arena", ...league }]),
  "LeagueTiers.csv": sheetOf(
    Object.entries(tiers).map(([id, more]) => ({
      "League #key": "arena",
      "TierId #key": id,
      Name: id,
      ...more,
    })),
  ),
});
