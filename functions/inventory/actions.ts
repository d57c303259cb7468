// What another feature may do to items and characters, without loading this one's routes and sheets.
export { type Attributes, describeAttributes, mergeAttributes } from "./attributes.ts";
export { Character, findIdleCharacter, findOwnCharacter, saveCharacter } from "./characters/character.ts";
export { changePurse } from "./characters/purse.ts";
export { Roster } from "./characters/roster.ts";
export { findOwned } from "./items/finding.ts";
export { consume, setAttributes, setStatus } from "./items/state.ts";
