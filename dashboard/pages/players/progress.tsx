import { SimpleGrid } from "@mantine/core";
import type { ReactNode } from "react";
import { List } from "../../parts/list.tsx";
import { Loaded } from "../../parts/loaded.tsx";
import { Facts, Panel } from "../../parts/page.tsx";
import { pagesOf } from "../../parts/sources.ts";
import { useCall } from "../../session/operator.ts";
import type { OfPlayer } from "./of-player.ts";

export function ProgressTab({ player: { id } }: OfPlayer): ReactNode {
  const progress = useCall("getPlayerProgress", { id });
  return (
    <>
      <Panel title="Level">
        <Loaded query={progress}>
          {({ level, prestige, xp, nextLevelXp, cap }) => (
            <Facts
              of={{
                Level: level,
                Prestige: prestige,
                XP: nextLevelXp === null ? xp : `${xp} of ${nextLevelXp}`,
                Cap: cap && `level ${cap.level}, without ${cap.entitlement}`,
              }}
            />
          )}
        </Loaded>
      </Panel>
      <List
        title="Challenges"
        source={pagesOf("listPlayerChallenges", { id })}
        pageSize={10}
        empty="The game has no challenges."
        columns={({ text, status, number, time }) => [
          text("Challenge", (each) => each.name),
          text("Kind", (each) => each.kind),
          status("State", (each) => each.status),
          number(
            "Progress",
            (each) => each.progress,
            (each) => `${each.progress} / ${each.goal}`,
          ),
          time("Ends", (each) => each.endsAt),
        ]}
      />
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <List
          title="Passes"
          source={pagesOf("listPlayerPasses", { id })}
          pageSize={5}
          empty="The game has no passes."
          columns={({ text, number }) => [
            text("Pass", (pass) => pass.name),
            text("Paid", (pass) => pass.paid),
            number("Level", (pass) => pass.level),
            number("Points", (pass) => pass.points),
          ]}
        />
        <List
          title="Missions"
          source={pagesOf("listPlayerMissions", { id })}
          pageSize={5}
          empty="The game has no missions."
          columns={({ text, number }) => [
            text("Mission", (mission) => mission.name),
            text("Medal", (mission) => mission.goals.findLast(({ earned }) => earned)?.medal),
            number("Best", (mission) => mission.best?.[mission.measure]),
          ]}
        />
        <List
          title="Collectables"
          source={pagesOf("listPlayerCollectables", { id })}
          pageSize={5}
          empty="The game has no collectables."
          columns={({ text, number }) => [
            text("Set", (set) => set.name ?? set.id),
            number(
              "Collected",
              (set) => set.collected,
              (set) => `${set.collected} / ${set.total}`,
            ),
          ]}
        />
        <List
          title="Hunts"
          source={pagesOf("listPlayerHunts", { id })}
          pageSize={5}
          empty="The game has no hunts."
          columns={({ text, status, number }) => [
            text("Hunt", (hunt) => hunt.name),
            status("Status", (hunt) => hunt.status),
            number("Found", (hunt) => hunt.found),
          ]}
        />
        <List
          title="Triggers"
          source={pagesOf("listPlayerTriggers", { id })}
          pageSize={5}
          empty="None has been fired."
          columns={({ text, time }) => [
            text("Trigger", (trigger) => trigger.id),
            time("Fired", (trigger) => trigger.firedAt),
          ]}
        />
      </SimpleGrid>
    </>
  );
}
