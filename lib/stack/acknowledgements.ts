import { CfnResource, Validations } from "aws-cdk-lib";
import type { Construct } from "constructs";

/** Where the stack departs from cdk-nag's AwsSolutions pack on purpose: resource type, rule and reason. */
const ACKNOWLEDGEMENTS = [
  {
    type: "AWS::ApiGatewayV2::Route",
    id: "AwsSolutions-APIG4",
    reason:
      "Each function checks the session in its first table read. An authorizer would add a call, or cache past a logout.",
  },
  {
    type: "AWS::ApiGatewayV2::Stage",
    id: "AwsSolutions-APIG1",
    reason:
      "The HTTP API has access logs. Those of a WebSocket API need an account-wide role, which one stack should not set.",
  },
  {
    type: "AWS::Lambda::Function",
    id: "AwsSolutions-L1",
    reason:
      "The runtime is pinned to Node 24, so that a CDK upgrade never moves players onto one that is untested.",
  },
  {
    type: "AWS::SecretsManager::Secret",
    id: "AwsSolutions-SMG4",
    reason:
      "The table holds a public key and a hash of these secrets, which an automatic rotation would leave behind.",
  },
  {
    type: "AWS::S3::Bucket",
    id: "AwsSolutions-S1",
    reason: "Only the stack's own roles can reach the bucket, and access logs would need a second one.",
  },
  {
    type: "AWS::IAM::Policy",
    id: "AwsSolutions-IAM5",
    reason:
      "No action has a wildcard. Resources have one only for the table's indexes, the API's connections, the bucket's objects, a game's own secrets, the account's SES identities and configuration sets, one function's versions, and ListStreams, which takes no resource.",
  },
] as const;

/** Only the backend's own resources are covered, and not others that share its stack. */
export function acknowledgeRules(backend: Construct): void {
  for (const resource of backend.node.findAll()) {
    for (const { type, id, reason } of ACKNOWLEDGEMENTS) {
      if (CfnResource.isCfnResource(resource) && resource.cfnResourceType === type) {
        Validations.of(resource).acknowledge({ id, reason });
      }
    }
  }
}
