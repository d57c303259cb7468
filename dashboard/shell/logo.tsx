import { Group, Text } from "@mantine/core";
import type { ReactNode } from "react";

export function Logo(): ReactNode {
  return (
    <Group gap="xs" wrap="nowrap">
      <img
        src={document.querySelector<HTMLLinkElement>("link[rel=icon]")?.href}
        width={28}
        height={28}
        alt=""
      />
      <Text fw={700} size="lg">
        Questkeep
      </Text>
    </Group>
  );
}
