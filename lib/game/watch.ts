import { existsSync, type FSWatcher, readdirSync, statSync, watch } from "node:fs";
import { dirname, resolve } from "node:path";
import { isSheetFile } from "../../shared/sheets/files/files.ts";
import { inGame, isLink } from "./game.ts";
import { LOGIC_FOLDER } from "./logic.ts";

/** Editors save in several steps, and a file is read only once they have stopped. */
const QUIET_MS = 150;

function foldersWithin(root: string): string[] {
  if (!existsSync(root) || !statSync(root).isDirectory()) return [];
  const inner = readdirSync(root, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && entry.name !== "node_modules",
  );
  return [root, ...inner.flatMap(({ name }) => foldersWithin(resolve(root, name)))];
}

/** Calls `onChange`, never twice at once, after sheets, options or logic were saved. It answers with the sheets' source. */
export function watchGame(game: string, firstSource: string, onChange: () => Promise<string>): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  let reloading = Promise.resolve();
  let stopped = false;
  const logic = resolve(game, LOGIC_FOLDER);

  function unwatch(): void {
    for (const watcher of watchers) watcher.close();
  }

  /** Folders are watched rather than files, and afresh each time, because saving often replaces them. */
  function rewatch(source: string): void {
    unwatch();
    const path = resolve(isLink(source) ? game : inGame(game, source));
    const folder = existsSync(path) && statSync(path).isDirectory() ? path : dirname(path);
    const folders = stopped
      ? []
      : [...new Set([resolve(game), folder, ...foldersWithin(logic)])].filter((each) => existsSync(each));
    const isWatched = (parent: string, name: string): boolean =>
      isSheetFile(name) ||
      /^options\..*\.yaml$/.test(name) ||
      [path, logic].includes(resolve(parent, name)) ||
      (parent.startsWith(logic) && /^[^.][^~]*$/.test(name));
    watchers = folders.map((each) =>
      watch(each, (_event, name) => {
        if (name && !isWatched(each, name)) return;
        clearTimeout(timer);
        timer = setTimeout(() => {
          reloading = reloading.then(onChange).then(rewatch);
        }, QUIET_MS);
      }).on("error", () => {}),
    );
  }

  rewatch(firstSource);
  return () => {
    stopped = true;
    clearTimeout(timer);
    unwatch();
  };
}
