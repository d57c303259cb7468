// What another feature may do to a leaderboard or a league, without loading this one's routes, jobs and reactions.
export { findBoard, Leaderboards } from "./boards/board.ts";
export { channelOf } from "./boards/channel.ts";
export { addPoints } from "./leagues/scoring.ts";
export { memberIdField, memberNameField, metadataField, recordScore } from "./scores/recording.ts";
