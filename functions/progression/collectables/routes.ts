export { collect, listCollectables } from "./collecting.ts";
