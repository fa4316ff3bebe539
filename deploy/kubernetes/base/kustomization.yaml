# Written by deploy/helm/generate from the Helm chart. Make changes there.
# Expects a Secret named kindred-secrets with the keys database-url, secrets and s2s-tokens.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - recommender.yaml
  - auth.yaml
  - cluster.yaml
  - ingress.yaml
configMapGenerator:
  - name: kindred-settings
    literals:
      - KINDRED_CLUSTER_DNS=kindred-members
      - KINDRED_CLUSTER_NAME=kindred
      - KINDRED_DATABASE_URL_FILE=/run/kindred/secrets/database-url
      - KINDRED_DATA_DIR=/tmp/kindred
      - KINDRED_DRAIN_DELAY=10s
      - KINDRED_LOG_FORMAT=json
      - KINDRED_SECRETS_FILE=/run/kindred/secrets/secrets
