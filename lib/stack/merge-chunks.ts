import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, buildSync, type Metafile } from "esbuild";

const ENTRY = "index.mjs";

/**
 * Splitting cuts the code that is always loaded into a chunk for each set of lazy importers, and every file
 * adds to a cold start. This joins those chunks into the entry point, and leaves each as a re-export of its part.
 */
export function mergeEagerChunks(folder: string, { outputs }: Metafile, options: BuildOptions): void {
  const files = new Map(Object.entries(outputs).map(([path, output]) => [basename(path), output]));
  const eager = new Set([ENTRY]);
  for (const name of eager) {
    for (const { path, kind, external } of files.get(name)?.imports ?? [])
      if (kind === "import-statement" && !external) eager.add(basename(path));
  }
  // The merged file gets the banner once.
  for (const path of [...eager].map((name) => join(folder, name)))
    writeFileSync(path, readFileSync(path, "utf8").replace(options.banner?.js ?? "", ""));
  const chunks = [...eager].slice(1).map((name, index) => ({
    name,
    aliases: (files.get(name)?.exports ?? []).map((own) => ({ own, merged: `$${index}_${own}` })),
  }));
  const reExport = (names: readonly string[], from: string): string =>
    `export { ${names.join(", ")} } from "./${from}";`;

  const parts = chunks.map(({ name, aliases }) =>
    reExport(
      aliases.map(({ own, merged }) => `${own} as ${merged}`),
      name,
    ),
  );
  buildSync({
    ...options,
    stdin: { contents: [`export * from "./${ENTRY}";`, ...parts].join("\n"), resolveDir: folder },
    absWorkingDir: folder,
    outfile: ENTRY,
    allowOverwrite: true,
    external: [...files.keys()].filter((name) => !eager.has(name)).map((name) => `./${name}`),
  });
  for (const { name, aliases } of chunks)
    writeFileSync(
      join(folder, name),
      reExport(
        aliases.map(({ own, merged }) => `${merged} as ${own}`),
        ENTRY,
      ),
    );
}
