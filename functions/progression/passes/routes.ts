export { claimPassLevel, getPass, listPasses } from "./claiming.ts";
