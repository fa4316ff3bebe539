{{- if not .Values.existingSecret }}
{{- $stored := (lookup "v1" "Secret" .Release.Namespace (include "kindred.secretName" .)).data | default dict }}
{{- $fresh := dict "secrets" (randAlphaNum 64) "s2s-tokens" (randAlphaNum 48) }}
{{- if .Values.database.trial.enabled }}
{{- $password := get $stored "postgres-password" | b64dec | default (randAlphaNum 48) }}
{{- $_ := set $fresh "postgres-password" $password }}
{{- $_ := set $fresh "database-url" (printf "postgres://kindred:%s@%s-postgres/kindred" $password (include "kindred.name" .)) }}
{{- end }}
{{- $data := dict }}
{{- range $key, $value := $fresh }}{{ $_ := set $data $key (b64enc $value) }}{{ end }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "kindred.metadata" (list . "-secrets") | nindent 2 }}
  annotations:
    # The database outlives the release, and its tokens and connections are of no use without these.
    helm.sh/resource-policy: keep
data:
  {{- merge $stored $data | toYaml | nindent 2 }}
{{- end }}
