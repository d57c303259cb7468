export { collectFind, countImpression } from "./finding.ts";
export { getHunt, listHunts } from "./listing.ts";
