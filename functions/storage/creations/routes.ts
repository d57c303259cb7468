export { beginCreationUpload, deleteCreationFile } from "./attachments.ts";
export { getCreation, listCreations } from "./browsing.ts";
export { deleteCreation, draftCreation, submitCreation, updateCreation } from "./drafting.ts";
