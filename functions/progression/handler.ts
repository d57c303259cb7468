import { featureFunction } from "../../shared/runtime/feature.ts";
import { progressionApi } from "./api.ts";

export default featureFunction(progressionApi);
