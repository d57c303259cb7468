import { Button } from "@mantine/core";
import { notifications } from "@mantine/notifications";
import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Time } from "../parts/cells.tsx";
import { List } from "../parts/list.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { Facts, Page, Panel } from "../parts/page.tsx";
import { pagesOf, type RowOf } from "../parts/sources.ts";
import { useCall, useOperator } from "../session/operator.ts";

const versionsOf = ({ versions }: RowOf<"listCrashGroups">): string =>
  versions.map(({ gameVersion, count }) => `${gameVersion} (${count})`).join(", ");

export function Crashes(): ReactNode {
  return (
    <Page title="Crashes" lead="Grouped by signature.">
      <List
        title="Signatures"
        source={pagesOf("listCrashGroups", {})}
        empty="No crash has been reported."
        columns={({ link, number, text, time }) => [
          link(
            "Signature",
            (group) => group.signature,
            (group) => `/crashes/${group.id}`,
          ),
          number("Reports", (group) => group.count),
          number("Last hour", (group) => group.lastHour),
          text("Versions", versionsOf),
          time("Latest", (group) => group.lastAt),
          time("Spiked", (group) => group.spikedAt),
        ]}
      />
    </Page>
  );
}

/** A log's URL is short-lived, so it is asked for when it is wanted. */
function LogButton({
  report: { id: reportId, playerId: id },
}: {
  readonly report: RowOf<"listCrashReports">;
}): ReactNode {
  const { client } = useOperator();
  const { mutate, isPending } = useMutation({
    async mutationFn() {
      const { logUrl } = await client.getCrashReport({ id, reportId });
      if (!logUrl) throw new Error("The game never uploaded this log.");
      location.assign(logUrl);
    },
    onError: ({ message }) => notifications.show({ color: "red", message }),
  });
  return (
    <Button size="compact-sm" variant="default" loading={isPending} onClick={() => mutate()}>
      Log
    </Button>
  );
}

export function CrashGroup({ id: groupId }: { readonly id: string }): ReactNode {
  const query = useCall("getCrashGroup", { groupId });
  return (
    <Page title={query.data?.signature ?? "Crash"} back={{ to: "/crashes", label: "Crashes" }}>
      <Panel title="Summary">
        <Loaded query={query}>
          {(group) => (
            <Facts
              of={{
                Reports: group.count.toLocaleString(),
                Versions: versionsOf(group),
                First: <Time of={group.firstAt} />,
                Latest: <Time of={group.lastAt} />,
              }}
            />
          )}
        </Loaded>
      </Panel>
      <List
        title="Reports"
        source={pagesOf("listCrashReports", { groupId })}
        empty="Its reports have expired."
        columns={({ time, player, text }) => [
          time("Received", (report) => report.receivedAt),
          player((report) => report.playerId),
          text("Version", (report) => report.gameVersion),
          text("Platform", (report) => report.platform),
          text("Message", (report) => report.message),
        ]}
        rowActions={(report) => report.log && <LogButton report={report} />}
      />
    </Page>
  );
}
