import { allows } from "../../lib/local/services/endpoint.ts";
import { arn } from "../../lib/local/services/service.ts";

const nameIn = (functionArn) => /:function:([^/]+)/.exec(functionArn)[1];

/** How events reach functions, taken from the template alone. `requirePermission` checks one of a function's own permissions. */
export function wiringOf(stack, cloud, requirePermission) {
  /** Another service invokes a function only if the function's own policy names it. */
  function permitted(name, principal, sourceArn) {
    const statements = stack
      .all("AWS::Lambda::Permission")
      .filter(({ FunctionName, Principal }) => nameIn(FunctionName) === name && Principal === principal)
      .map(({ Action, SourceArn }) => ({ actions: [Action], resources: [SourceArn] }));
    if (allows(statements, "lambda:InvokeFunction", sourceArn)) return name;
    throw new Error(`${principal} may not invoke ${name} from ${sourceArn}.`);
  }

  function routesOf(protocol, sourceOf) {
    const api = stack.all("AWS::ApiGatewayV2::Api").find(({ ProtocolType }) => ProtocolType === protocol);
    const { StageName } = stack
      .all("AWS::ApiGatewayV2::Stage")
      .find(({ ApiId, AutoDeploy }) => ApiId === api.Ref && AutoDeploy);
    const integrations = stack.all("AWS::ApiGatewayV2::Integration");
    const routes = stack
      .all("AWS::ApiGatewayV2::Route")
      .filter(({ ApiId }) => ApiId === api.Ref)
      .map((route) => {
        const { IntegrationUri, PayloadFormatVersion } = integrations.find(
          ({ Ref }) => route.Target === `integrations/${Ref}`,
        );
        if (protocol === "HTTP" && PayloadFormatVersion !== "2.0")
          throw new Error("The lane sends only payload format 2.0.");
        const integration = async (event) => {
          const source = arn("execute-api", `${api.Ref}/${StageName}/${sourceOf(event)}`);
          return cloud.lambdas.invoke(
            permitted(nameIn(IntegrationUri), "apigateway.amazonaws.com", source),
            event,
          );
        };
        return { ...route, integration };
      });
    return { api, routes };
  }

  function httpApi() {
    const { api, routes } = routesOf("HTTP", ({ routeKey, requestContext: { http } }) =>
      routeKey === "$default" ? routeKey : http.method + http.path,
    );
    const cors = Object.entries(api.CorsConfiguration).map(([name, value]) => [
      name[0].toLowerCase() + name.slice(1),
      value,
    ]);
    return {
      routes: new Map(routes.map(({ RouteKey, integration }) => [RouteKey, integration])),
      cors: Object.fromEntries(cors),
    };
  }

  function socketRoutes() {
    const answered = new Set(stack.all("AWS::ApiGatewayV2::RouteResponse").map(({ RouteId }) => RouteId));
    const { routes } = routesOf("WEBSOCKET", ({ requestContext }) => requestContext.routeKey);
    return new Map(
      routes.map(({ RouteKey, Ref, integration }) => [
        RouteKey,
        { integration, returnsResponse: answered.has(Ref) },
      ]),
    );
  }

  function stream() {
    const [mapping] = stack.all("AWS::Lambda::EventSourceMapping");
    const destination = mapping.DestinationConfig?.OnFailure.Destination;
    // Lambda refuses to create a mapping unless the function's role has these.
    for (const action of ["DescribeStream", "GetRecords", "GetShardIterator", "ListStreams"]) {
      requirePermission(mapping.FunctionName, `dynamodb:${action}`, mapping.EventSourceArn);
    }
    if (destination) requirePermission(mapping.FunctionName, "s3:ListBucket", destination);
    if (destination) requirePermission(mapping.FunctionName, "s3:PutObject", `${destination}/aws/lambda/any`);
    return {
      filters: mapping.FilterCriteria.Filters.map(({ Pattern }) => JSON.parse(Pattern)),
      batchSize: mapping.BatchSize,
      retries: mapping.MaximumRetryAttempts,
      keepsFailures: destination !== undefined,
      async invoke(Records) {
        const reply = await cloud.lambdas.invoke(mapping.FunctionName, { Records });
        return mapping.FunctionResponseTypes?.includes("ReportBatchItemFailures") ? reply : null;
      },
    };
  }

  const rules = stack.all("AWS::Events::Rule").filter(({ State }) => State === "ENABLED");
  function fire(rule, event) {
    for (const { Arn, Input, InputTransformer } of rule.Targets) {
      const lookUp = (name) =>
        InputTransformer.InputPathsMap[name]
          .split(".")
          .slice(1)
          .reduce((value, field) => value[field], event);
      const input =
        Input ??
        InputTransformer.InputTemplate.replace(/<(.+?)>/g, (_, name) => JSON.stringify(lookUp(name)));
      cloud.lambdas.invokeAsync(permitted(nameIn(Arn), "events.amazonaws.com", rule.Arn), JSON.parse(input));
    }
  }
  const [bucket] = stack.all("AWS::S3::Bucket");
  const [cors] = bucket.CorsConfiguration?.CorsRules ?? [];
  const bucketNotifies = bucket.NotificationConfiguration?.EventBridgeConfiguration?.EventBridgeEnabled;

  return {
    httpApi: httpApi(),
    socketRoutes: socketRoutes(),
    stream: stream(),
    tick() {
      for (const rule of rules) if (rule.ScheduleExpression === "rate(1 minute)") fire(rule);
    },
    bucketCors: cors && {
      allowOrigins: cors.AllowedOrigins,
      allowMethods: cors.AllowedMethods,
      allowHeaders: cors.AllowedHeaders,
      exposeHeaders: cors.ExposedHeaders,
      maxAge: cors.MaxAge,
    },
    bucketRules: rules
      .filter(({ EventPattern }) => EventPattern && bucketNotifies)
      .map((rule) => ({ pattern: rule.EventPattern, fire: (event) => fire(rule, event) })),
  };
}
