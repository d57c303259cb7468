import { featureFunction } from "../../shared/runtime/feature.ts";
import { inventoryApi } from "./api.ts";

export default featureFunction(inventoryApi);
