import { Alert, Button, FileButton, Stack, Text } from "@mantine/core";
import { useMutation } from "@tanstack/react-query";
import { Upload } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Action } from "../../parts/action.tsx";
import { List } from "../../parts/list.tsx";
import { Failure } from "../../parts/loaded.tsx";
import { Panel } from "../../parts/page.tsx";
import { rowsOf } from "../../parts/sources.ts";
import { valueText } from "../../parts/wording.ts";
import { useOperator } from "../../session/operator.ts";
import { Findings } from "./findings.tsx";
import { type Review, review } from "./uploading.ts";

function Changes({
  files,
  diff,
  onPublished,
}: Extract<Review, { diff: unknown }> & { onPublished(): void }): ReactNode {
  const { changes, total, warnings, activeVersion } = diff;
  const removed = changes.filter(({ change }) => change === "removed");
  const losing = [...new Set(removed.map(({ sheet }) => sheet))].join(", ");
  const summary = `${total.toLocaleString()} ${total === 1 ? "change" : "changes"}`;
  const publish = total > 0 && (
    <Action
      operation="publishConfig"
      label="Publish"
      look="primary"
      inRow
      title={`Publish ${summary}?`}
      note={`Every player has them within 30 seconds.${losing && ` Rows are removed from ${losing}.`}`}
      fields={{ reason: { label: "Reason", hint: "It goes into the history." } }}
      input={({ reason }) => ({ files, reason, expectedVersion: activeVersion })}
      done="Published."
      onDone={onPublished}
    />
  );
  return (
    <>
      {losing && (
        <Alert color="yellow">
          Rows are removed from {losing}. A sheet that is not among the files is emptied.
        </Alert>
      )}
      {total > changes.length && (
        <Alert color="yellow">
          Only the first {changes.length} of {summary} are listed.
        </Alert>
      )}
      {warnings.length > 0 && <Findings title="Warnings" findings={warnings} />}
      <List
        title="Changes"
        source={rowsOf(changes)}
        actions={publish}
        empty="These files are the same as the active config."
        columns={({ text, status }) => [
          text("Sheet", (each) => each.sheet),
          text("Row", (each) => [each.row, each.variant && `(${each.variant})`].filter(Boolean).join(" ")),
          status("Change", (each) => each.change),
          text("Field", (each) => each.field),
          text("Before", (each) => valueText(each.before)),
          text("After", (each) => valueText(each.after)),
        ]}
      />
    </>
  );
}

export function Publishing({ activeVersion }: { readonly activeVersion: string | undefined }): ReactNode {
  const { client } = useOperator();
  const [files, setFiles] = useState<readonly File[]>([]);
  const [isOver, setOver] = useState(false);
  const resetPicker = useRef<() => void>(null);
  const { mutate, reset, data, error, isPending } = useMutation({
    mutationFn: (chosen: readonly File[]) => review(client, chosen),
  });

  // A rollback, or a colleague's publish, has left the diff behind.
  useEffect(() => {
    if (data && "diff" in data && activeVersion && data.diff.activeVersion !== activeVersion) mutate(files);
  }, [activeVersion]);

  /** A file replaces one of the same name, so a mended sheet can be dropped alone. */
  async function add(added: readonly File[]): Promise<void> {
    // Copies, since a browser refuses to read a file again once it has been edited.
    const copies = await Promise.all(
      added.map(async (file) => new File([await file.arrayBuffer().catch(() => "")], file.name)),
    );
    const all = [...new Map([...files, ...copies].map((file) => [file.name, file])).values()];
    resetPicker.current?.();
    setFiles(all);
    if (all.length > 0) mutate(all);
  }
  function clear(): void {
    setFiles([]);
    reset();
  }

  return (
    <>
      <Panel
        title="Publish sheets"
        actions={
          files.length > 0 && (
            <Button size="compact-sm" variant="default" onClick={clear}>
              Start over
            </Button>
          )
        }
      >
        <Stack
          align="center"
          gap="xs"
          p="lg"
          className="drop"
          data-over={isOver}
          onDragLeave={() => setOver(false)}
          onDragOver={(event) => {
            event.preventDefault();
            setOver(true);
          }}
          onDrop={(event) => {
            event.preventDefault();
            setOver(false);
            void add([...event.dataTransfer.files]);
          }}
        >
          <Text size="sm" ta="center">
            Drop all of the game's CSV files here, or its workbook. Nothing changes until you publish.
          </Text>
          <FileButton
            multiple
            accept=".csv,.tsv,.xlsx"
            resetRef={resetPicker}
            onChange={(chosen) => void add(chosen)}
          >
            {(props) => (
              <Button {...props} variant="default" leftSection={<Upload size={16} />} loading={isPending}>
                Choose files
              </Button>
            )}
          </FileButton>
          <Text size="xs" c="dimmed" ta="center" role="status">
            {files.map(({ name }) => name).join(", ")}
          </Text>
        </Stack>
      </Panel>
      {error && <Failure error={error} retry={() => mutate(files)} />}
      {data &&
        ("problems" in data ? (
          <Findings title="Problems" findings={data.problems} />
        ) : (
          <Changes {...data} onPublished={clear} />
        ))}
    </>
  );
}
