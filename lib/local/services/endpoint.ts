import { createServer, type Server } from "node:http";
import { ownValue } from "../../../shared/collections.ts";
import type { Statement } from "../../wiring/permissions.ts";
import { type HttpReply, readBody, respondWith } from "../http.ts";
import { ConnectionCut, jsonReply, type Service, type ServiceCall, ServiceError } from "./service.ts";

const MAX_REQUEST_BYTES = 16 * 1024 * 1024;
const CREDENTIAL = /Credential=([^/]+)\/\d+\/[^/]+\/([^/]+)\/aws4_request/;

export interface Principal {
  readonly name: string;
  readonly statements: readonly Statement[];
}

export interface EndpointOptions {
  /** By the name that requests are signed for. */
  readonly services: Readonly<Record<string, Service>>;
  principalOf(accessKeyId: string): Principal | undefined;
}

type Request = Omit<ServiceCall, "authorize">;

/** Without a reply, the connection is cut. */
export type Endpoint = (request: Request) => Promise<HttpReply | undefined>;

export function endpointServer(endpoint: Endpoint, onError: (error: unknown) => void): Server {
  return createServer(
    respondWith(async (request) => {
      const { method = "", url = "", headers } = request;
      const body = await readBody(request, MAX_REQUEST_BYTES);
      return body
        ? endpoint({ method, path: url.split("?")[0] ?? "", headers, body })
        : jsonRefusal(
            new ServiceError("RequestEntityTooLarge", "The request is over 16 MB.", { status: 413 }),
          );
    }, onError),
  );
}

/** One endpoint for every stand-in. It checks each call against the caller's policy, as IAM would. */
export function serviceEndpoint({ services, principalOf }: EndpointOptions): Endpoint {
  return async (request) => {
    const [, accessKeyId = "", serviceName = ""] =
      CREDENTIAL.exec(String(request.headers.authorization)) ?? [];
    try {
      const principal = principalOf(accessKeyId);
      const service = ownValue(services, serviceName);
      if (!service || !principal)
        throw new ServiceError(
          "UnrecognizedClientException",
          "The request is not signed for a service here.",
        );
      return await service({
        ...request,
        authorize(action, resource): void {
          if (allows(principal.statements, action, resource)) return;
          const message = `${principal.name} is not authorized to perform: ${action} on resource: ${resource}`;
          throw new ServiceError("AccessDeniedException", message, {
            status: serviceName === "dynamodb" ? 400 : 403,
          });
        },
      });
    } catch (error) {
      if (error instanceof ConnectionCut) return undefined;
      if (!(error instanceof ServiceError)) throw error;
      return serviceName === "s3" ? xmlRefusal(error) : jsonRefusal(error);
    }
  };
}

export function allows(statements: readonly Statement[], action: string, resource: string): boolean {
  return statements.some(
    ({ actions, resources }) =>
      actions.some((pattern) => matches(pattern, action)) &&
      resources.some((pattern) => matches(pattern, resource)),
  );
}

function matches(pattern: string, text: string): boolean {
  if (!pattern.includes("*")) return pattern === text;
  return new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*")}$`).test(text);
}

function jsonRefusal({ type, message, status, fields }: ServiceError): HttpReply {
  const reply = jsonReply({ __type: type, message, ...fields }, status);
  return { ...reply, headers: { ...reply.headers, "x-amzn-errortype": type } };
}

function xmlRefusal({ type, message, status }: ServiceError): HttpReply {
  const text = message.replace(/[<&]/g, (unsafe) => `&#${unsafe.charCodeAt(0)};`);
  return {
    status,
    body: `<Error><Code>${type.replace(/Exception$/, "")}</Code><Message>${text}</Message></Error>`,
  };
}
