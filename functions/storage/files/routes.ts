export { cancelUpload, commitUpload, getUpload } from "../uploads/finishing.ts";
export { listFileVersions, restoreFile } from "./history.ts";
export { getQuota, listFiles } from "./listing.ts";
export { beginUpload, deleteFile, updateFile } from "./saving.ts";
export { getSharedFile, shareFile, unshareFile } from "./sharing.ts";
export { listFileChanges } from "./syncing.ts";
