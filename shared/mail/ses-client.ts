// A lazy import of the package itself would bundle every one of its commands.
export { SESv2Client, SendEmailCommand } from "@aws-sdk/client-sesv2";
