import { workerFunction } from "./index.ts";

export default workerFunction;
