import "../../shared/runtime/small-heap.ts";
import { workerFunction } from "./index.ts";

export default workerFunction;
