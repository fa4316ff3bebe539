{{- include "kindred.checks" .Values -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "kindred.metadata" (list . "-settings") | nindent 2 }}
data:
  {{- include "kindred.settings" . | trim | nindent 2 }}
