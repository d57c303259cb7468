export { claimPassLevel } from "./claiming.ts";
export { getPass, listPasses } from "./listing.ts";
