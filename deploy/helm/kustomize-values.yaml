# The chart's values from which `generate` writes the Kustomize base. They keep it as its users know it.
existingSecret: kindred-secrets
signup: true
settings:
  KINDRED_CLUSTER_NAME: kindred
builder: {enabled: false}
ingress: {enabled: true, host: kindred.localhost}
