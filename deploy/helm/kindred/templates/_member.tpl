{{/* The Deployment, autoscaler and disruption budget of one kind of member. Takes the root and the kind. */}}
{{- define "kindred.member" -}}
{{- $root := first . -}}
{{- $kind := last . -}}
{{- $name := include "kindred.name" $root -}}
{{- $member := get $root.Values $kind -}}
{{- $scaling := $member.autoscaling | default dict -}}
{{- $pod := deepCopy $root.Values.pod -}}
{{- range $field, $value := $member.pod }}{{ $_ := set $pod $field $value }}{{ end -}}
{{- $files := include "kindred.files" . -}}
{{- $selector := printf "%s\napp.kubernetes.io/component: %s" (include "kindred.members" $root) $kind -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "kindred.metadata" (list $root (print "-" $kind)) | nindent 2 }}
spec:
  {{- if $scaling.enabled }}
  # The autoscaler sets the replicas.
  {{- else }}
  replicas: {{ int $member.replicas }}
  {{- end }}
  minReadySeconds: 10
  progressDeadlineSeconds: {{ int $root.Values.progressDeadlineSeconds }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- $selector | nindent 8 }}
        {{- with $pod.labels }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      annotations:
        checksum/settings: {{ include "kindred.settings" $root | sha256sum | quote }}
        {{- with $pod.annotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "kindred.podSpec" (list $root $pod) | nindent 6 }}
      terminationGracePeriodSeconds: {{ int $root.Values.terminationGracePeriodSeconds }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- $selector | nindent 14 }}
      containers:
        - name: {{ $kind }}
          image: {{ include "kindred.image" (list $root (ternary "auth" "recommender" (eq $kind "auth"))) }}
          imagePullPolicy: {{ $root.Values.image.pullPolicy }}
          {{- if eq $kind "builder" }}
          args: [builder]
          {{- end }}
          envFrom:
            - configMapRef: {name: {{ $name }}-settings}
          env:
            {{- if not (dig "limits" "cpu" "" $member.resources) }}
            # Without a CPU limit, threads and database connections would be sized by the node's cores.
            - name: JAVA_CPUS
              valueFrom:
                resourceFieldRef: {resource: requests.cpu, divisor: "1"}
            {{- end }}
            - name: KINDRED_CLUSTER_HOST
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            {{- with $member.javaOpts }}
            {{- include "kindred.variable" (list "JAVA_OPTS" (print $root.Values.javaOpts " " . | trim)) | nindent 12 }}
            {{- end }}
            {{- if eq $kind "auth" }}
            {{- include "kindred.authSettings" $root.Values | nindent 12 }}
            {{- end }}
            {{- with $pod.env }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            - {name: http, containerPort: 8080}
            - {name: hazelcast, containerPort: 5701}
            - {name: bus, containerPort: 5702}
          # A member is live from its first seconds, so no probe ends a long migration.
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 300
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          # The heap may take 60% of the memory limit.
          resources:
            {{- toYaml $member.resources | nindent 12 }}
          securityContext:
            readOnlyRootFilesystem: true
            {{- include "kindred.restricted" . | nindent 12 }}
          {{- include "kindred.mounts" (list $files $pod) | nindent 10 }}
      {{- include "kindred.volumes" (list $files $member.tmpSize $pod) | nindent 6 }}
{{- if $scaling.enabled }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "kindred.metadata" (list $root (print "-" $kind)) | nindent 2 }}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: {{ $name }}-{{ $kind }}}
  minReplicas: {{ int $scaling.minReplicas }}
  maxReplicas: {{ int $scaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: {{ int $scaling.cpuPercent }}}
  behavior:
    # A JVM that has just started, or that builds a model, is busy for a while. That is no reason for more pods.
    scaleUp: {stabilizationWindowSeconds: 120}
{{- end }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "kindred.metadata" (list $root (print "-" $kind)) | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
{{- end }}
