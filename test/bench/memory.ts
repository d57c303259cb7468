import { readFile, writeFile } from "node:fs/promises";
import { run } from "../support/command.ts";

export async function residentMegabytes(pid) {
  const kilobytes = Number((await run("ps", ["-o", "rss=", "-p", String(pid)])).stdout);
  if (!(kilobytes > 0)) throw new Error(`ps gave no size for process ${pid}.`);
  return kilobytes / 1024;
}

/** Only Linux keeps the peak. Elsewhere this is the present size. */
export async function peakMegabytes(pid) {
  if (process.platform !== "linux") return residentMegabytes(pid);
  return Number(/VmHWM:\s+(\d+)/.exec(await readFile(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
}

/** The peak while `work` runs. Linux can be told to forget an earlier one. */
export async function highestMegabytes(pid, work) {
  if (process.platform === "linux") await writeFile(`/proc/${pid}/clear_refs`, "5");
  return { result: await work(), highest: await peakMegabytes(pid) };
}
