extends:
  - recommended-strict
rules:
  # Steam's browser login answers with a redirect.
  operation-2xx-response: off
  # `/servers/best` stands beside `/servers/{serverId}`, and `best` is refused as an id. Routers try fixed words first.
  no-ambiguous-paths: off
  no-invalid-media-type-examples: error
  no-invalid-parameter-examples: error
telemetry: off
