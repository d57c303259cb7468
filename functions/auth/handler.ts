import "../../shared/runtime/small-heap.ts";
import { featureFunction } from "../../shared/runtime/feature.ts";
import { onLambda } from "../../shared/runtime/lambda.ts";
import { authApi } from "./api.ts";

export const handler = onLambda(featureFunction(authApi));
