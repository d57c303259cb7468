// What another feature may do to a leaderboard, without loading this one's jobs and reactions.
export { findBoard } from "./boards.ts";
export { metadataField, recordScore } from "./recording.ts";
