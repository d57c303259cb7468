// Preloaded into `questkeep dev`, to print how long each slice of a job takes.
import { Lambdas } from "../../lib/local/services/lambdas.ts";

const { invoke } = Lambdas.prototype;
Lambdas.prototype.invoke = function (name, event) {
  const began = performance.now();
  const running = invoke.call(this, name, event);
  return event.task === "job"
    ? running.finally(() => console.log(`Slice: ${performance.now() - began}`))
    : running;
};
