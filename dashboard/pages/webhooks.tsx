import type { ReactNode } from "react";
import type { InputOf } from "../../client/index.ts";
import { Action, Secret } from "../parts/action.tsx";
import { listOf } from "../parts/fields.tsx";
import { List } from "../parts/list.tsx";
import { Page } from "../parts/page.tsx";
import { allOf, pagesOf, type RowOf } from "../parts/sources.ts";
import { useCall } from "../session/operator.ts";

const fieldsOf = ({ url = "", events = [], label = "", enabled = true }: Partial<RowOf<"listWebhooks">>) =>
  ({
    url: { label: "URL", initial: url },
    events: {
      label: "Events",
      hint: "With commas between them: order.*, player.banned",
      initial: events.join(", "),
    },
    label: { label: "Label", isOptional: true, initial: label },
    enabled: { label: "It is on", kind: "checkbox", initial: enabled ? "on" : "" },
  }) as const;

const settingsOf = ({
  url,
  events,
  label,
  enabled,
}: Readonly<Record<keyof ReturnType<typeof fieldsOf>, string>>): InputOf<"createWebhook"> => ({
  url,
  events: listOf(events),
  label,
  enabled: Boolean(enabled),
});

const showSecret = ({ secret }: { readonly secret: string }): ReactNode => <Secret value={secret} />;

export function Webhooks(): ReactNode {
  const add = (
    <Action
      operation="createWebhook"
      label="Add"
      look="primary"
      title="Add a webhook"
      fields={fieldsOf({})}
      input={settingsOf}
      done="Added."
      reveal={showSecret}
    />
  );
  return (
    <Page title="Webhooks" lead="Events that are posted to your own URLs." actions={add}>
      <List
        title="Endpoints"
        source={allOf(["webhooks"], async (client) => (await client.listWebhooks()).items)}
        empty="There is no webhook."
        columns={({ link, text, status }) => [
          link(
            "URL",
            (hook) => hook.url,
            (hook) => `/webhooks/${hook.id}`,
          ),
          text("Label", (hook) => hook.label),
          text("Events", (hook) => hook.events.join(", ")),
          status("State", (hook) => (hook.enabled ? "on" : "off")),
        ]}
        rowActions={({ id, ...hook }) => (
          <>
            <Action
              operation="updateWebhook"
              label="Edit"
              inRow
              title="Edit the webhook"
              fields={fieldsOf(hook)}
              input={(values) => ({ id, ...settingsOf(values) })}
              done="Saved."
            />
            <Action
              operation="rotateWebhookSecret"
              label="Rotate"
              inRow
              title="Give it a new secret?"
              note="The one before it signs too, for a day."
              input={() => ({ id })}
              done="Rotated."
              reveal={showSecret}
            />
            <Action
              operation="deleteWebhook"
              label="Delete"
              look="danger"
              inRow
              title={`Delete ${hook.url}?`}
              note="What it is still owed is never sent."
              input={() => ({ id })}
              done="Deleted."
            />
          </>
        )}
      />
    </Page>
  );
}

export function Deliveries({ id }: { readonly id: string }): ReactNode {
  const hook = useCall("listWebhooks", {}).data?.items.find((each) => each.id === id);
  const actions = (
    <>
      <Action
        operation="testWebhook"
        label="Send a test"
        title="Send webhook.test?"
        input={() => ({ id })}
        done="It is on its way."
      />
      <Action
        operation="replayFailedDeliveries"
        label="Replay failed"
        title="Start every failed delivery over?"
        input={() => ({ id })}
        done="They are on their way."
      />
    </>
  );
  return (
    <Page
      title={hook?.label || "Webhook"}
      lead={hook?.url}
      back={{ to: "/webhooks", label: "Webhooks" }}
      actions={actions}
    >
      <List
        title="Deliveries"
        source={pagesOf("listWebhookDeliveries", { id })}
        empty="Nothing has been sent in the last 35 days."
        columns={({ text, status, number, time, player }) => [
          text("Event", (each) => each.type),
          player((each) => each.playerId),
          status("Status", (each) => each.status),
          number("Attempts", (each) => each.attempts.length),
          text("Last answer", (each) => each.attempts.at(-1)?.error ?? each.attempts.at(-1)?.responseStatus),
          time("Last attempt", (each) => each.attempts.at(-1)?.at),
        ]}
        rowActions={({ eventId, type }) => (
          <Action
            operation="replayWebhookDelivery"
            label="Replay"
            inRow
            title={`Send this ${type} again?`}
            input={() => ({ id, eventId })}
            done="It is on its way."
          />
        )}
      />
    </Page>
  );
}
