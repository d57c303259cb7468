export { claimChallenge, getChallenge, listChallenges, startChallenge } from "./playing.ts";
