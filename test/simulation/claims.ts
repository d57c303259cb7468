import { times } from "../support/api.ts";
import { sheetOf } from "../support/economy.ts";
import { challenge, challenges } from "../support/progress.ts";
import { keyed, unlessRefused } from "./calls.ts";

const STEPS = times(5, (at) => at + 1);

/** Each claim pays one medal, which nothing else gives or spends. */
export const CLAIM_SHEETS = {
  ...challenges(
    ...STEPS.map((step) => challenge(`c${step}`, { Goal: step, Rewards: "1 medals" })),
    challenge("tally", { Goal: 1_000_000 }),
    challenge("carts", { Event: "inventory.changed", Where: "source = purchase", Goal: 1_000_000 }),
  ),
  "Levels.csv": ["Level #key,Xp,Rewards", ...STEPS.map((step) => `${step},${step * 20},1 stars`)].join("\n"),
  "Triggers.csv": ["TriggerId #key,Writer,Rewards", ...STEPS.map((step) => `t${step},client,1 medals`)].join(
    "\n",
  ),
  "Collectables.csv": [
    "CollectableId #key,Writer,Rewards[0]\ns\ns.g",
    ...STEPS.map((step) => `s.g.${step},client,1 medals`),
  ].join("\n"),
  "Passes.csv": [
    "PassId #key,Name,Sources[].Event,Levels[].Points,Levels[].Free",
    ...STEPS.map((step) => `${step > 1 ? ",," : "p,P,kill"},${step},1 medals`),
  ].join("\n"),
  "Missions.csv": sheetOf(
    STEPS.map((step) => ({
      "MissionId #key": `m${step}`,
      Name: "M",
      Writer: "client",
      Measure: "score",
      "Gold.Target": 1,
      "Gold.Rewards": "1 medals",
    })),
  ),
  "Hunts.csv":
    "HuntId #key,Name,Writer,Images[0],Base,Rewards\nh,H,client,https://cdn.example/h.png,1,1 medals",
  "News.csv": [
    "NewsId #key,Title,Schedule.Start.Date,Rewards",
    ...STEPS.map((step) => `n${step},N,2020-01-01,1 medals`),
  ].join("\n"),
};

/** Each answers with what it claims, and the call that does. */
const CLAIMS = [
  (client, step) => [`trigger ${step}`, (options) => client.fireTrigger({ id: `t${step}` }, options)],
  (client, step) => [
    `collectable ${step}`,
    (options) => client.addCollectable({ id: `s.g.${step}` }, options),
  ],
  (client, step) => [`challenge ${step}`, (options) => client.claimChallenge({ id: `c${step}` }, options)],
  (client, level) => [`pass ${level}`, (options) => client.claimPassLevel({ id: "p", level }, options)],
  (client, step) => [`news ${step}`, (options) => client.claimMessage({ id: `news.n${step}` }, options)],
  async (client, step) => {
    const { token } = await client.startMission({ id: `m${step}` });
    return [
      `mission ${step}`,
      (options) => client.finishMission({ id: `m${step}`, token, score: 1 }, options),
    ];
  },
  async (client) => {
    const { token = "none" } = (await client.countImpression({ id: "h" })).image ?? {};
    return [`find ${token}`, (options) => client.collectFind({ id: "h", token }, options)];
  },
  async (client, _step, { server, player }) => {
    const { id } = await server.mailPlayer({ id: player.id, title: "M", rewards: "1 medals" });
    return [`mail ${id}`, (options) => client.claimMessage({ id }, options)];
  },
];

export const CLAIM_OPERATIONS = {
  report: {
    weight: 2,
    async run(turn) {
      await keyed(turn, (options) =>
        turn.player.client.reportEvents({ events: [{ type: "kill" }] }, options),
      );
      turn.player.kills++;
    },
  },
  /** From two devices at once, under keys of their own. */
  claim: {
    weight: 4,
    async run(turn) {
      const { player, pick } = turn;
      const [what, send] = await pick(CLAIMS)(player.client, pick(STEPS), turn);
      const replies = await Promise.all([keyed(turn, send), unlessRefused(send())]);
      player.claims.push(...replies.filter((reply) => reply?.granted.length > 0).map(() => what));
    },
  },
};
