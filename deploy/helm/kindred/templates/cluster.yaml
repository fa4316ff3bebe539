# Members find each other through this name. It lists pods that are not ready, because a pod joins before it is.
apiVersion: v1
kind: Service
metadata:
  {{- include "kindred.metadata" (list . "-members") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "kindred.members" . | nindent 4 }}
  ports:
    - {name: hazelcast, port: 5701, targetPort: hazelcast}
{{- if .Values.networkPolicy.enabled }}
---
# Hazelcast has no authentication: whoever reaches its port is a member. This needs a network plugin that enforces it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "kindred.metadata" (list . "-members") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "kindred.members" . | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports:
        - {port: 8080, protocol: TCP}
    - from:
        - podSelector:
            matchLabels:
              {{- include "kindred.members" . | nindent 14 }}
      ports:
        - {port: 5701, protocol: TCP}
        - {port: 5702, protocol: TCP}
{{- end }}
