import { featureFunction } from "../../shared/runtime/feature.ts";
import { sessionsApi } from "./api.ts";

export default featureFunction(sessionsApi);
