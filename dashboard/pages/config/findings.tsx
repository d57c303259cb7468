import { Box, Table } from "@mantine/core";
import type { ReactNode } from "react";
import { List } from "../../parts/list.tsx";
import { rowsOf } from "../../parts/sources.ts";
import type { Finding } from "./uploading.ts";

function Excerpt({
  excerpt: { headers, cells, at },
  line,
}: {
  readonly excerpt: NonNullable<Finding["excerpt"]>;
  readonly line: number | undefined;
}): ReactNode {
  const columns = headers
    .map((header, index) => ({ header, index }))
    .filter(({ index }) => index === at || cells[index]);
  return (
    <Box tabIndex={0} mt={6} maw="min(100%, 56rem)" style={{ overflowX: "auto" }}>
      <Table withTableBorder withColumnBorders fz="xs" w="auto" className="excerpt">
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Row</Table.Th>
            {columns.map(({ header, index }) => (
              <Table.Th key={index}>{header || "–"}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          <Table.Tr>
            <Table.Td>{line}</Table.Td>
            {columns.map(({ index }) => (
              <Table.Td key={index} className={index === at ? "culprit" : undefined}>
                {cells[index]}
              </Table.Td>
            ))}
          </Table.Tr>
        </Table.Tbody>
      </Table>
    </Box>
  );
}

export function Findings({
  title,
  findings,
}: {
  readonly title: string;
  readonly findings: readonly Finding[];
}): ReactNode {
  return (
    <List
      title={title}
      source={rowsOf(findings)}
      pageSize={10}
      empty="None."
      columns={({ text }) => [
        text("Where", ({ file, line, column }) =>
          [file, line && `row ${line}`, column].filter(Boolean).join(", "),
        ),
        text(
          "What",
          ({ message }) => message,
          ({ message, excerpt, line }) => (
            <>
              {message}
              {excerpt && <Excerpt excerpt={excerpt} line={line} />}
            </>
          ),
        ),
      ]}
    />
  );
}
