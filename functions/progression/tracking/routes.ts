export { reportEvents } from "./reporting.ts";
