export { collectFind, countImpression, getHunt, listHunts } from "./finding.ts";
