apiVersion: v2
name: kindred
description: A self-hosted recommender, as a cluster of recommenders, auth instances and builders
type: application
version: 1.2.0
appVersion: 1.2.0
kubeVersion: ">=1.25.0-0"
annotations:
  artifacthub.io/license: Apache-2.0
