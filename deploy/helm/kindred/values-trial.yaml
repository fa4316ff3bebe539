# One member of each kind and a PostgreSQL without backups. It installs and upgrades on one node with two CPUs.
database:
  trial: {enabled: true}
settings:
  # Its volume, its image and its first start can take minutes.
  KINDRED_DATABASE_WAIT: 10m
recommender:
  replicas: 1
  autoscaling: {enabled: false}
  resources:
    requests: {cpu: 100m, memory: 512Mi}
auth:
  replicas: 1
  autoscaling: {enabled: false}
  resources:
    requests: {cpu: 100m, memory: 384Mi}
builder:
  replicas: 1
  resources:
    requests: {cpu: 100m, memory: 512Mi}
