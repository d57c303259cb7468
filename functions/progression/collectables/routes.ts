export { addCollectable, listCollectables } from "./collecting.ts";
