# Scrapes every recommender, auth instance and builder in the namespace kindred, ready or not.
# The alerts and the dashboard expect this job's name and labels.
rule_files: [alerts.yml]
scrape_configs:
  - job_name: kindred
    scrape_interval: 15s
    authorization:
      # Holds a key that opens nothing else: kindred key create prometheus --scope metrics
      credentials_file: /run/secrets/kindred-token
    kubernetes_sd_configs:
      - role: pod
        namespaces:
          names: [kindred]
    relabel_configs:
      - action: keep
        source_labels: [__meta_kubernetes_pod_label_app_kubernetes_io_name, __meta_kubernetes_pod_container_port_name]
        regex: kindred;http
      - action: keep
        source_labels: [__meta_kubernetes_pod_label_app_kubernetes_io_component]
        regex: recommender|auth|builder
      - source_labels: [__meta_kubernetes_pod_label_app_kubernetes_io_component]
        target_label: component
      - source_labels: [__meta_kubernetes_pod_name]
        target_label: instance
