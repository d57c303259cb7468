import { Command, Option } from "commander";
import { ROLES, type Role } from "../../shared/identity/api-key.ts";
import { asAdmin, withBackendFlags } from "./backend-flags.ts";

interface Flags {
  readonly url: string;
}

const create = withBackendFlags(new Command("create"))
  .description("make a key, and print it, and nothing else, on stdout")
  .argument("<label>", "who or what will hold it")
  .addOption(new Option("--role <role>", "what it may do").choices(ROLES).makeOptionMandatory())
  .action(async (label: string, { url, role }: Flags & { role: Role }) => {
    const { id, key } = await asAdmin(url, (admin) => admin.createApiKey({ role, label }));
    console.error(`Made the ${role} key ${id}. It cannot be shown again.`);
    console.log(key);
  });

const list = withBackendFlags(new Command("list"))
  .description("list the keys that are in force")
  .action(({ url }: Flags) =>
    asAdmin(url, async (admin) => {
      for await (const { id, role, createdAt, label } of admin.listApiKeys())
        console.log(`${id}  ${role.padEnd(7)}  ${createdAt}  ${label}`);
    }),
  );

const revoke = withBackendFlags(new Command("revoke"))
  .description("revoke a key, from its next request on")
  .argument("<id>", "as `list` shows it")
  .action(async (id: string, { url }: Flags) => {
    await asAdmin(url, (admin) => admin.revokeApiKey({ id }));
    console.log(`Revoked ${id}.`);
  });

export const keysCommand = new Command("keys").description("manage API keys");
for (const command of [create, list, revoke]) keysCommand.addCommand(command);
