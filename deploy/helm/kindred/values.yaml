# docs/kubernetes.md has examples. No value holds a password: each names a Secret in the release's namespace.

# What the objects' names begin with. By default the release's name, with -kindred unless it has that word.
fullnameOverride: ""

image:
  # Where you pushed kindred-recommender and kindred-auth, such as registry.example.com/shop.
  registry: ""
  # By default the chart's appVersion.
  tag: ""
  # Whole references, such as those with a digest, in place of registry and tag. Builders use the recommender's.
  recommender: ""
  auth: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# A Secret with the keys secrets and s2s-tokens, and database-url unless database.urlSecret is set. Without it the chart
# generates one, which needs `helm install`: a tool that only renders the chart would get new values every time.
existingSecret: ""

database:
  # Holds postgres://user:password@host:5432/database.
  urlSecret: {name: "", key: database-url}
  # The authority that signed the server's certificate, in a Secret or a ConfigMap.
  ca: {secretName: "", configMapName: "", key: ca.crt}
  # A PostgreSQL without backups, in place of your own. An existingSecret then also needs the key postgres-password.
  trial:
    enabled: false
    image: postgres:17
    storage: 10Gi
    storageClassName: ""
    resources:
      requests: {cpu: 100m, memory: 256Mi}

# A Job that migrates the schemas before any pod is replaced. Without it, the first new member migrates.
migration:
  enabled: true
  resources:
    requests: {cpu: 100m, memory: 256Mi}
    limits: {memory: 1Gi}

# The address that browsers use, such as https://kindred.example.com. Mail and sign-in through a provider need it.
publicUrl: ""
# Where the ingress controller's pods are. Without it, all anonymous callers share one rate limit.
trustedProxies: []
# Whether anyone may make an account, with a password or through a provider.
signup: false

mail:
  # Holds smtp://user:password@host:587.
  urlSecret: {name: "", key: smtp-url}
  ca: {secretName: "", configMapName: "", key: ca.crt}
  from: ""

# Identity providers by name. Each has the settings of docs/providers.md in camel case:
#   corp:
#     issuer: https://login.example.com/realms/staff
#     clientId: kindred
#     clientSecret: {name: corp-login, key: client-secret}
providers: {}

# A Secret with tls.crt, tls.key and ca.crt. Turns on mutual TLS on the event bus.
busTlsSecret: ""

# Any other setting of docs/settings.md, for all members.
settings:
  KINDRED_LOG_FORMAT: json
  # Long enough for the ingress controller to stop sending requests.
  KINDRED_DRAIN_DELAY: 10s
# JVM options for all members. Each kind adds its own javaOpts.
javaOpts: ""

# For each kind of member, the heap may take 60% of the memory limit, and threads follow the CPU request. There is no CPU
# limit, because a throttled member looks frozen. A pod that writes more than tmpSize to /tmp is evicted.
recommender:
  # Used while autoscaling is off.
  replicas: 2
  autoscaling: {enabled: true, minReplicas: 2, maxReplicas: 6, cpuPercent: 70}
  resources:
    requests: {cpu: "1", memory: 2Gi}
    limits: {memory: 2Gi}
  # Two imports of 8 GiB, and feeds.
  tmpSize: 20Gi
  javaOpts: ""
  pod: {}

auth:
  replicas: 2
  autoscaling: {enabled: true, minReplicas: 2, maxReplicas: 4, cpuPercent: 70}
  resources:
    requests: {cpu: 500m, memory: 1Gi}
    limits: {memory: 1Gi}
  tmpSize: 256Mi
  javaOpts: ""
  pod: {}

# Builders have no autoscaler: their number follows the size of the data, and every build uses all their CPU.
builder:
  # Without builders, a recommender builds.
  enabled: true
  replicas: 2
  resources:
    requests: {cpu: "1", memory: 2Gi}
    limits: {memory: 2Gi}
  tmpSize: 20Gi
  javaOpts: ""
  pod: {}

# For the pods of all members and of the migration. The same fields under recommender.pod, auth.pod or builder.pod
# replace these for that kind.
pod:
  annotations: {}
  labels: {}
  serviceAccountName: ""
  priorityClassName: ""
  nodeSelector: {}
  tolerations: []
  affinity: {}
  env: []
  volumes: []
  volumeMounts: []

# How long a new pod may take to become ready. After an upgrade, that can include a whole build.
progressDeadlineSeconds: 600
# How long a pod may take to stop. Keep it a minute above KINDRED_DRAIN_DELAY.
terminationGracePeriodSeconds: 90
service:
  type: ClusterIP
  port: 80
  annotations: {}

ingress:
  enabled: false
  className: ""
  # By default the host of publicUrl.
  host: ""
  tlsSecret: ""
  # Imports are large, and event streams and rebuilds are long.
  maxBodySize: 8g
  timeoutSeconds: 3600
  annotations: {}

networkPolicy:
  enabled: true

# For the Prometheus Operator.
monitoring:
  # Labels by which your Prometheus selects the two objects.
  labels: {}
  serviceMonitor:
    enabled: false
    # Holds a key with the scope metrics.
    tokenSecret: {name: "", key: token}
    interval: 15s
  rules:
    enabled: false
    # Names of alerts to leave out.
    without: []
