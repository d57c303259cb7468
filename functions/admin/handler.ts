import "../../shared/runtime/small-heap.ts";
import { onLambda } from "../../shared/runtime/lambda.ts";
import { adminFunction } from "./index.ts";

export const handler = onLambda(adminFunction);
