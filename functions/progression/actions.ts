// What another feature may do to a player's progress, without loading this one's routes and sheets.
export { progressOf } from "./levels/standing.ts";
export { advance } from "./tracking/advancing.ts";
export { GameEvents } from "./tracking/events-sheet.ts";
export { occurrenceOf, reportedEvent } from "./tracking/reporting.ts";
