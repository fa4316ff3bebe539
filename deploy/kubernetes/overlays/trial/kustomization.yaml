# One instance of each service and a PostgreSQL without backups, for trying Kindred on a small cluster.
# kindred-secrets also needs the key postgres-password.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: kindred
resources:
  - ../../base
  - postgres.yaml
patches:
  - path: small.yaml
