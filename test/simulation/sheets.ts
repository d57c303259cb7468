export const BOARDS = [
  { id: "best", order: "desc", operator: "best" },
  { id: "fastest", order: "asc", operator: "best" },
  { id: "total", order: "desc", operator: "add" },
  { id: "rating", order: "desc", operator: "set" },
];

/** The sample game, with a board of each kind that never resets. */
export const SHEETS = {
  "SteamApps.csv": "AppId #key,Rewards\n481,30 gold + 1 item/iron-sword",
  "options.local.yaml": "limits:\n  steamReadsPerAccount: 0\ntrades:\n  offersPerHour: 0",
  "Leaderboards.csv": [
    "BoardId #key,Name,Order,Operator,Writer",
    ...BOARDS.map(({ id, order, operator }) => `${id},B,${order},${operator},client`),
  ].join("\n"),
};
