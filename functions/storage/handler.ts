import { featureFunction } from "../../shared/runtime/feature.ts";
import { storageApi } from "./api.ts";

export default featureFunction(storageApi);
