import { featureFunction } from "../../shared/runtime/feature.ts";
import { liveopsApi } from "./api.ts";

export default featureFunction(liveopsApi);
