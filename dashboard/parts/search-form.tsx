import { Button, Group, Paper } from "@mantine/core";
import { useQueryClient } from "@tanstack/react-query";
import { Search } from "lucide-react";
import type { ReactNode } from "react";

/** Its fields' values by name, when it is sent. */
export function SearchForm({
  onSearch,
  children,
}: {
  onSearch(values: Record<string, string>): void;
  readonly children: ReactNode;
}): ReactNode {
  const queries = useQueryClient();
  return (
    <Paper withBorder p="md" className="surface">
      <search>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            void queries.invalidateQueries();
            onSearch(
              Object.fromEntries(
                [...new FormData(event.currentTarget)].map(([name, value]) => [name, String(value).trim()]),
              ),
            );
          }}
        >
          <Group align="flex-end" gap="sm">
            {children}
            <Button type="submit" leftSection={<Search size={16} />}>
              Search
            </Button>
          </Group>
        </form>
      </search>
    </Paper>
  );
}
