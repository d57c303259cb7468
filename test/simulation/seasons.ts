import { setTimeout as sleep } from "node:timers/promises";
import { apiOf, sum } from "../support/api.ts";
import { keyed, unlessRefused } from "./calls.ts";

const DAY_MS = 86_400_000;
const YESTERDAY = new Date(Date.now() - DAY_MS).toISOString().slice(0, 10);
const PRIZES = [3, 2, 1];

/** A board and a season that end once the operations have, and an offer that can be bought twice. Each pays a currency of its own. */
export const SEASON_SHEETS = {
  "Leagues.csv": `LeagueId #key,Name,Joining,Season.Start.Date,Season.Recurrence\narena,A,automatic,${YESTERDAY},5d`,
  "LeagueTiers.csv":
    "League #key,TierId #key,Name,DesiredSize,MaxSize,Prizes[].UpToRank,Prizes[].Rewards\narena,only,O,8,8,8,1 laurels",
  "Offers.csv":
    "OfferId #key,DisplayName,InAppProduct,Rewards[0],MaxPurchasesPerPlayer\ndeal,D,offer-small,1 tokens,2",
  "OfferGroups.csv": "GroupId #key,DisplayName,Placement,Priority,Offers[0]\nalways,A,shop,1,deal",
};

export const CUP_ROWS = PRIZES.map(
  (cups, at) => `${at ? ",,,,,," : `cup,C,desc,add,client,${YESTERDAY},4d`},${at + 1},${cups} cups`,
);

export const SEASON_OPERATIONS = {
  compete: {
    weight: 2,
    async run(turn) {
      const { player, server, random } = turn;
      const points = 1 + Math.floor(random() * 9);
      await Promise.all([
        keyed(
          turn,
          (options) =>
            server.addLeaguePoints({ league: "arena", points }, { ...options, playerId: player.id }),
          [],
        ),
        keyed(turn, (options) => player.client.submitScore({ board: "cup", score: points }, options), []),
      ]);
      player.points += points;
    },
  },
};

/** The host is killed while it pays the board and migrates the league, under faults. */
export async function endSeasons(host) {
  const api = apiOf(host.dev.url);
  const ending = api.advance("5d").catch(() => {});
  const hasMoved = async () =>
    Date.parse((await api.anonymous.get("/v1/health")).body.time) > Date.now() + 4 * DAY_MS;
  while (!(await hasMoved())) await sleep(20);
  await sleep(200);
  await host.restart();
  await ending;
}

/** From two devices at once. */
export function claimSeasons({ players }) {
  return Promise.all(
    players.flatMap(({ client }) =>
      [1, 2].map(() => unlessRefused(client.claimLeaguePrize({ league: "arena" }))),
    ),
  );
}

export function* auditSeasons(player, own, { players }) {
  const { cups = 0, laurels = 0, tokens = 0 } = own("wallet")[0].balances;
  const due =
    player.points > 0 ? (PRIZES[players.filter(({ points }) => points > player.points).length] ?? 0) : 0;
  if (cups !== due) yield `${cups} cups for a rank that wins ${due}`;
  const results = own("leagueResult");
  if (sum(results.map(({ score }) => score)) !== player.points)
    yield `the season's result lacks some of ${player.points} points`;
  if (laurels !== Number(player.points > 0)) yield `${laurels} league prizes for ${player.points} points`;
  if (tokens !== player.deals || tokens > 2)
    yield `${tokens} tokens for ${player.deals} offers that were paid for`;
}
