{{- /*
A hook runs before the release's own objects exist, so this one uses neither the ConfigMap nor a Secret that is yet to be
generated. A trial database that does not run is left to the members, as only this install or upgrade can start it.
*/}}
{{- $name := include "kindred.name" . }}
{{- $reachable := or (not .Values.database.trial.enabled)
  (lookup "apps/v1" "StatefulSet" .Release.Namespace (print $name "-postgres") | dig "status" "readyReplicas" 0) }}
{{- if and .Values.migration.enabled $reachable }}
{{- $pod := .Values.pod }}
{{- $files := include "kindred.files" (list . "migration") }}
{{- $settings := include "kindred.settings" . | fromYaml }}
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "kindred.metadata" (list . "-migration") | nindent 2 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  backoffLimit: 1
  ttlSecondsAfterFinished: 86400
  template:
    metadata:
      labels:
        app.kubernetes.io/name: kindred-migration
        app.kubernetes.io/instance: {{ quote .Release.Name }}
        {{- with $pod.labels }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- with $pod.annotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      {{- include "kindred.podSpec" (list . $pod) | nindent 6 }}
      restartPolicy: Never
      containers:
        {{- range $service := list "recommender" "auth" }}
        - name: {{ $service }}
          image: {{ include "kindred.image" (list $ $service) }}
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          args: [migrate]
          env:
            {{- range $setting, $value := $settings }}
            {{- if regexMatch "^(KINDRED_(DATABASE|LOG)_|JAVA_OPTS)" $setting }}
            {{- include "kindred.variable" (list $setting $value) | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- with $pod.env }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          resources:
            {{- toYaml $.Values.migration.resources | nindent 12 }}
          securityContext:
            readOnlyRootFilesystem: true
            {{- include "kindred.restricted" . | nindent 12 }}
          {{- include "kindred.mounts" (list $files $pod) | nindent 10 }}
        {{- end }}
      {{- include "kindred.volumes" (list $files "256Mi" $pod) | nindent 6 }}
{{- end }}
