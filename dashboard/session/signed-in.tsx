import { Button, Center, Paper, Stack, TextInput, Title } from "@mantine/core";
import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useCallback, useEffect, useState } from "react";
import { createClient, QuestkeepError } from "../../client/index.ts";
import { Logo } from "../shell/logo.tsx";
import { type Operator, OperatorContext } from "./operator.ts";
import { forgetKey, storedKey, storeKey } from "./stored-key.ts";

async function signIn(apiKey: string, signOut: () => void): Promise<Operator> {
  const client = createClient({
    url: location.origin,
    apiKey,
    retries: 2,
    // Compiling a large config takes most of the gateway's 30 seconds.
    timeout: 30_000,
    async fetch(...args) {
      const response = await fetch(...args);
      if (response.status === 401) signOut();
      return response;
    },
  });
  const key = await client.getCurrentKey();
  storeKey(apiKey);
  return { client, apiKey, key, may: (operation) => key.operations.includes(operation), signOut };
}

/** Shows its children to the holder of a key that the backend accepts. Signing out drops all that was read. */
export function SignedIn({ children }: { readonly children: ReactNode }): ReactNode {
  const [session, setSession] = useState<{ operator: Operator; queries: QueryClient }>();
  const [error, setError] = useState<string>();
  const [isBusy, setBusy] = useState(storedKey() !== null);

  const tryKey = useCallback(async (apiKey: string): Promise<void> => {
    setBusy(true);
    try {
      const operator = await signIn(apiKey, () => {
        forgetKey();
        setSession(undefined);
      });
      // The client has retried already.
      setSession({
        operator,
        queries: new QueryClient({
          defaultOptions: {
            queries: { retry: false, networkMode: "always" },
            mutations: { networkMode: "always" },
          },
        }),
      });
      setError(undefined);
    } catch (failure) {
      setError(
        failure instanceof QuestkeepError && failure.status === 401
          ? "This key is not known. It may have been revoked."
          : (failure as Error).message,
      );
    }
    setBusy(false);
  }, []);

  useEffect(() => {
    const known = storedKey();
    if (known) void tryKey(known);
  }, [tryKey]);

  if (session) {
    return (
      <OperatorContext value={session.operator}>
        <QueryClientProvider client={session.queries}>{children}</QueryClientProvider>
      </OperatorContext>
    );
  }
  return (
    <Center component="main" mih="100dvh" p="md">
      <Paper withBorder p="xl" w={400} maw="100%" shadow="sm">
        <form
          onSubmit={(event) => {
            event.preventDefault();
            void tryKey(String(new FormData(event.currentTarget).get("key")).trim());
          }}
        >
          <Stack>
            <Logo />
            <Title order={1}>Sign in</Title>
            <TextInput
              name="key"
              type="password"
              label="API key"
              description="It is kept until this tab closes."
              autoComplete="current-password"
              required
              autoFocus
              error={error}
            />
            <Button type="submit" loading={isBusy}>
              Sign in
            </Button>
          </Stack>
        </form>
      </Paper>
    </Center>
  );
}
