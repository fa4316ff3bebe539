{{/* What every object's name begins with. A StatefulSet's name has room for 52 characters, with "-postgres". */}}
{{- define "kindred.name" -}}
{{- $name := .Values.fullnameOverride | default (ternary .Release.Name (print .Release.Name "-kindred") (contains "kindred" .Release.Name)) -}}
{{- if not (regexMatch "^[a-z][a-z0-9-]{0,42}$" $name) -}}
{{- fail (printf "%q cannot begin the names of Services: set fullnameOverride to a letter and at most 42 letters, digits and hyphens" $name) -}}
{{- end -}}
{{- $name -}}
{{- end }}

{{- define "kindred.secretName" -}}
{{- .Values.existingSecret | default (print (include "kindred.name" .) "-secrets") -}}
{{- end }}

{{/* Selects the members of this release, and nothing else of it. */}}
{{- define "kindred.members" -}}
app.kubernetes.io/name: kindred
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "kindred.labels" -}}
{{ include "kindred.members" . }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* Takes the root, and the name's ending. */}}
{{- define "kindred.metadata" -}}
{{- $root := first . -}}
name: {{ include "kindred.name" $root }}{{ last . }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "kindred.labels" $root | nindent 2 }}
{{- end }}

{{/* Takes the root, and "recommender" or "auth". */}}
{{- define "kindred.image" -}}
{{- $root := first . -}}
{{- $image := $root.Values.image -}}
{{- $name := list (trimSuffix "/" $image.registry) (print "kindred-" (last .)) | compact | join "/" -}}
{{- get $image (last .) | default (print $name ":" ($image.tag | default $root.Chart.AppVersion)) | quote -}}
{{- end }}
