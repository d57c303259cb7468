import { featureFunction } from "../../shared/runtime/feature.ts";
import { leaderboardsApi } from "./api.ts";

export default featureFunction(leaderboardsApi);
