import { featureFunction } from "../../shared/runtime/feature.ts";
import { realtimeApi } from "./api.ts";

export default featureFunction(realtimeApi);
