import { featureFunction } from "../../shared/runtime/feature.ts";
import { serversApi } from "./api.ts";

export default featureFunction(serversApi);
