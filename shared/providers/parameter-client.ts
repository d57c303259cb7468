// A lazy import of the package itself would bundle every one of its commands.
export { GetParameterCommand, SSMClient } from "@aws-sdk/client-ssm";
