import { Button, CopyButton, Group, Modal, Stack, Text } from "@mantine/core";
import { notifications } from "@mantine/notifications";
import { useMutation, useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useRef, useState } from "react";
import { type InputOf, type OperationId, type OutputOf, QuestkeepError } from "../../client/index.ts";
import { call, useOperator } from "../session/operator.ts";
import { Json } from "./cells.tsx";
import { type Field, FieldInput } from "./fields.tsx";
import { Failure } from "./loaded.tsx";

interface ActionProps<Id extends OperationId, Name extends string> {
  readonly operation: Id;
  readonly label: string;
  /** The dialog's. */
  readonly title: string;
  /** What will happen. */
  readonly note?: ReactNode;
  readonly fields?: Readonly<Record<Name, Field>>;
  input(values: Readonly<Record<Name, string>>): InputOf<Id>;
  readonly done: string;
  /** Keeps the dialog open on something that is shown only once. */
  reveal?(reply: OutputOf<Id>): ReactNode;
  onDone?(reply: OutputOf<Id>): void;
  readonly look?: "primary" | "danger";
  readonly inRow?: boolean;
}

function Dialog<Id extends OperationId, Name extends string>({
  close,
  ...props
}: ActionProps<Id, Name> & { close(): void }): ReactNode {
  const { operation, label, note, fields, input, done, reveal, onDone, look } = props;
  const { client } = useOperator();
  const queries = useQueryClient();
  const keys = useRef(new Map<string, string>());
  const entries = Object.entries<Field>(fields ?? {});

  const mutation = useMutation({
    mutationFn(form: FormData) {
      const sent = input(
        Object.fromEntries(entries.map(([name]) => [name, String(form.get(name) ?? "").trim()])) as Record<
          Name,
          string
        >,
      );
      // Pressing again after a lost reply repeats the key, so nothing is done twice.
      const text = JSON.stringify(sent);
      if (!keys.current.has(text)) keys.current.set(text, crypto.randomUUID());
      return call(client, operation, sent, { idempotencyKey: keys.current.get(text) });
    },
    onSuccess(reply) {
      notifications.show({ color: "green", message: done, withCloseButton: false });
      if (reveal) return;
      close();
      onDone?.(reply);
      void queries.invalidateQueries();
    },
  });

  if (mutation.isSuccess && reveal)
    return (
      <Stack>
        {reveal(mutation.data)}
        <Button onClick={close}>Done</Button>
      </Stack>
    );
  const refused = mutation.error instanceof QuestkeepError ? (mutation.error.problem.errors ?? []) : [];
  const errorOf = (name: string): string | undefined =>
    refused.find(({ path }) => path.split(/[.[]/)[0] === name)?.message;
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!mutation.isPending) mutation.mutate(new FormData(event.currentTarget));
      }}
    >
      <Stack gap="sm">
        {note && (
          <Text size="sm" component="div">
            {note}
          </Text>
        )}
        {entries.map(([name, field], at) => (
          <FieldInput key={name} name={name} field={field} error={errorOf(name)} isFirst={at === 0} />
        ))}
        {mutation.error && !entries.some(([name]) => errorOf(name)) && <Failure error={mutation.error} />}
        <Group justify="flex-end" gap="xs" mt="xs">
          <Button variant="default" onClick={close} data-autofocus={entries.length === 0 || undefined}>
            Cancel
          </Button>
          <Button type="submit" color={look === "danger" ? "red" : undefined} loading={mutation.isPending}>
            {label}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

/** A button for a write. It asks first, and a role that may not make the write does not see it. */
export function Action<Id extends OperationId, Name extends string = never>(
  props: ActionProps<Id, Name>,
): ReactNode {
  const { operation, label, look, inRow, reveal } = props;
  const [isOpen, setOpen] = useState(false);
  // As they were when it was opened, since a list that is read again can put another row behind the same button.
  const [asked, setAsked] = useState(props);
  const queries = useQueryClient();
  if (!useOperator().may(operation)) return null;

  const close = (): void => {
    setOpen(false);
    if (reveal) void queries.invalidateQueries();
  };
  const variant = { primary: "filled", danger: "light", plain: "default" }[look ?? "plain"];
  return (
    <>
      <Button
        size={inRow ? "compact-sm" : "sm"}
        variant={variant}
        color={look === "danger" ? "red" : undefined}
        onClick={() => {
          setAsked(props);
          setOpen(true);
        }}
      >
        {label}
      </Button>
      <Modal
        opened={isOpen}
        onClose={close}
        title={
          <Text span fw={650} style={{ overflowWrap: "anywhere" }}>
            {asked.title}
          </Text>
        }
        closeOnClickOutside={false}
      >
        <Dialog {...asked} close={close} />
      </Modal>
    </>
  );
}

export function Secret({ value }: { readonly value: string }): ReactNode {
  return (
    <>
      <Text size="sm">Copy it now. It is not shown again.</Text>
      <Json of={value} />
      <CopyButton value={value}>
        {({ copied, copy }) => (
          <Button variant="default" onClick={copy} autoFocus>
            {copied ? "Copied" : "Copy"}
          </Button>
        )}
      </CopyButton>
    </>
  );
}
