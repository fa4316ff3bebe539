# Written by deploy/helm/generate from the Helm chart. Make changes there.
# Hazelcast has no authentication: whoever reaches its port is a member. This needs a network plugin that enforces it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: kindred-members
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: kindred
  policyTypes: [Ingress]
  ingress:
    - ports:
        - {port: 8080, protocol: TCP}
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: kindred
      ports:
        - {port: 5701, protocol: TCP}
        - {port: 5702, protocol: TCP}
---
# Members find each other through this name. It lists pods that are not ready, because a pod joins before it is.
apiVersion: v1
kind: Service
metadata:
  name: kindred-members
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: kindred
  ports:
    - {name: hazelcast, port: 5701, targetPort: hazelcast}
