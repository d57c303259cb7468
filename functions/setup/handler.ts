import { setupFunction } from "./index.ts";

export default setupFunction;
