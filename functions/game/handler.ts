import { featureFunction } from "../../shared/runtime/feature.ts";
import { gameApi } from "./api.ts";

export default featureFunction(gameApi);
