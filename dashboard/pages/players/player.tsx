import { Group, Stack, Tabs } from "@mantine/core";
import type { ReactNode } from "react";
import { useLocation } from "wouter";
import { Status } from "../../parts/cells.tsx";
import { Loaded } from "../../parts/loaded.tsx";
import { Page } from "../../parts/page.tsx";
import { useCall, useOperator } from "../../session/operator.ts";
import { AccountTab } from "./account.tsx";
import { PlayerActions } from "./actions.tsx";
import { InventoryTab, WalletTab } from "./holdings.tsx";
import { MessagesTab } from "./messages.tsx";
import { OrdersTab } from "./orders.tsx";
import { ProgressTab } from "./progress.tsx";
import { SavesTab } from "./saves.tsx";

const TABS = {
  account: { label: "Account", Tab: AccountTab },
  wallet: { label: "Wallet", Tab: WalletTab },
  inventory: { label: "Inventory", Tab: InventoryTab },
  orders: { label: "Orders and offers", Tab: OrdersTab },
  progress: { label: "Progress", Tab: ProgressTab },
  saves: { label: "Saves", Tab: SavesTab, needs: "listPlayerValues" as const },
  messages: { label: "Messages", Tab: MessagesTab, needs: "listPlayerMessages" as const },
};

export function Player({ id, tab }: { readonly id: string; readonly tab?: string | undefined }): ReactNode {
  const query = useCall("getPlayerRecord", { id });
  const [, go] = useLocation();
  const { may } = useOperator();
  const player = query.data;
  const tabs = Object.entries(TABS).filter(([, each]) => !("needs" in each) || may(each.needs));
  const current = tabs.find(([name]) => name === tab)?.[0] ?? "account";
  const lead = player && (
    <Group gap="xs">
      {player.publicId} · {player.id} {player.ban && <Status of="banned" />}
    </Group>
  );
  return (
    <Page
      title={player?.name ?? "Player"}
      back={{ to: "/players", label: "Players" }}
      lead={lead}
      actions={player && <PlayerActions player={player} />}
    >
      <Loaded query={query}>
        {(found) => (
          <Tabs value={current} onChange={(name) => go(`/players/${id}/${name}`, { replace: true })}>
            <Tabs.List mb="md" style={{ flexWrap: "nowrap", overflowX: "auto" }}>
              {tabs.map(([name, { label }]) => (
                <Tabs.Tab key={name} value={name}>
                  {label}
                </Tabs.Tab>
              ))}
            </Tabs.List>
            {tabs.map(([name, { Tab }]) => (
              <Tabs.Panel key={name} value={name}>
                {name === current && (
                  <Stack>
                    <Tab player={found} />
                  </Stack>
                )}
              </Tabs.Panel>
            ))}
          </Tabs>
        )}
      </Loaded>
    </Page>
  );
}
