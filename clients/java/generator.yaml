generatorName: java
library: native
# Without it this library cannot express `machines`, a count or a list.
generateAliasAsModel: true
apiPackage: slackwatt.api
modelPackage: slackwatt.model
invokerPackage: slackwatt
additionalProperties:
  # Otherwise an unset list is sent as [], and a table would come with `terms`.
  containerDefaultToNull: true
  openApiNullable: false
  useJakartaEe: true
  # A builder for the many options of `convert`.
  useSingleRequestParameter: true
