import type { ReactNode } from "react";
import { Action, Secret } from "../parts/action.tsx";
import { List } from "../parts/list.tsx";
import { Page } from "../parts/page.tsx";
import { pagesOf } from "../parts/sources.ts";
import { useOperator } from "../session/operator.ts";

const ROLES = ["viewer", "support", "server", "admin"] as const;

export function ApiKeys(): ReactNode {
  const { key: own } = useOperator();
  const create = (
    <Action
      operation="createApiKey"
      label="Create"
      look="primary"
      title="Create an API key"
      done="Created."
      reveal={({ key }) => <Secret value={key} />}
      fields={{
        label: { label: "Label", hint: "Who or what holds it. The audit log shows this." },
        role: { label: "Role", choices: ROLES },
      }}
      input={({ label, role }) => ({ label, role: role as (typeof ROLES)[number] })}
    />
  );
  return (
    <Page title="API keys" lead="Give each person and each server a key of their own." actions={create}>
      <List
        title="Keys in force"
        source={pagesOf("listApiKeys", {})}
        empty="There is no key."
        columns={({ text, status, time }) => [
          text("Label", (key) => key.label + (key.id === own.id ? " (this one)" : "")),
          status("Role", (key) => key.role),
          time("Created", (key) => key.createdAt),
        ]}
        rowActions={({ id, label }) =>
          id !== own.id && (
            <Action
              operation="revokeApiKey"
              label="Revoke"
              look="danger"
              inRow
              title={`Revoke ${label}?`}
              note="It is refused from its next request on."
              input={() => ({ id })}
              done="Revoked."
            />
          )
        }
      />
    </Page>
  );
}
