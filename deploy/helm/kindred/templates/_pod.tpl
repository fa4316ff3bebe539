{{/* What the members' pods and the migration's have in common. Takes the root and the pod's values. */}}
{{- define "kindred.podSpec" -}}
automountServiceAccountToken: false
# Kubernetes would add KINDRED_* variables for every Service whose name begins that way.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  seccompProfile: {type: RuntimeDefault}
{{- include "kindred.pullSecrets" (first .) }}
{{- range $field, $value := pick (last .) "serviceAccountName" "priorityClassName" "nodeSelector" "tolerations" "affinity" }}
{{- if $value }}
{{ dict $field $value | toYaml }}
{{- end }}
{{- end }}
{{- end }}

{{- define "kindred.pullSecrets" -}}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- end }}

{{- define "kindred.restricted" -}}
allowPrivilegeEscalation: false
capabilities:
  drop: [ALL]
{{- end }}

{{/* Takes a name and a text. The kubelet would expand $(NAME) in it. */}}
{{- define "kindred.variable" -}}
- {name: {{ first . }}, value: {{ last . | replace "$" "$$" | toJson }}}
{{- end }}

{{/*
A volume with one file, /run/kindred/NAME/file, from a Secret or a ConfigMap. Takes NAME and a reference from the values,
and gives nothing if that is empty.
*/}}
{{- define "kindred.file" -}}
{{- $source := last . -}}
{{- $items := list (dict "key" $source.key "path" "file") -}}
{{- if $source.configMapName }}
- {{ dict "name" (first .) "configMap" (dict "name" $source.configMapName "items" $items) | toJson }}
{{- else if or $source.secretName $source.name }}
- {{ dict "name" (first .) "secret" (dict "secretName" (or $source.secretName $source.name) "items" $items) | toJson }}
{{- end }}
{{- end }}

{{/* The volumes under /run/kindred for "recommender", "auth", "builder" or "migration". Takes the root and that word. */}}
{{- define "kindred.files" -}}
{{- $values := (first .).Values -}}
{{- $kind := last . -}}
{{- $keys := ternary (list) (list "database-url") (not (empty $values.database.urlSecret.name)) -}}
{{- if ne $kind "migration" }}{{ $keys = append $keys "secrets" }}{{ end -}}
{{- if eq $kind "auth" }}{{ $keys = append $keys "s2s-tokens" }}{{ end -}}
{{- if $keys }}
- name: secrets
  secret:
    secretName: {{ include "kindred.secretName" (first .) | quote }}
    items:
      {{- range $keys }}
      - {key: {{ . }}, path: {{ . }}}
      {{- end }}
{{- end }}
{{- include "kindred.file" (list "database-url" $values.database.urlSecret) }}
{{- include "kindred.file" (list "database-ca" $values.database.ca) }}
{{- if and $values.busTlsSecret (ne $kind "migration") }}
- name: bus-tls
  secret: {secretName: {{ quote $values.busTlsSecret }}}
{{- end }}
{{- if eq $kind "auth" }}
{{- include "kindred.file" (list "mail-url" $values.mail.urlSecret) }}
{{- include "kindred.file" (list "mail-ca" $values.mail.ca) }}
{{- range $name, $provider := $values.providers }}
{{- include "kindred.file" (list (print "oidc-" $name) ($provider.clientSecret | default dict)) }}
{{- end }}
{{- end }}
{{- end }}

{{/* Takes what kindred.files gave, and the pod's values. */}}
{{- define "kindred.mounts" -}}
volumeMounts:
  {{- range first . | fromYamlArray }}
  - {name: {{ .name }}, mountPath: /run/kindred/{{ .name }}, readOnly: true}
  {{- end }}
  - {name: tmp, mountPath: /tmp}
  {{- with (last .).volumeMounts }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{/* Takes what kindred.files gave, the size of /tmp, and the pod's values. */}}
{{- define "kindred.volumes" -}}
volumes:
  {{- first . | trim | nindent 2 }}
  - name: tmp
    emptyDir: {sizeLimit: {{ index . 1 }}}
  {{- with (last .).volumes }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}
