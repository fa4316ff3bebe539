apiVersion: apps/v1
kind: Deployment
metadata:
  name: kindred-recommender
spec:
  template:
    spec:
      containers:
        - name: recommender
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          volumeMounts:
            - {name: bus-tls, mountPath: /run/kindred/bus, readOnly: true}
      volumes:
        - name: bus-tls
          secret: {secretName: kindred-bus-tls}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: kindred-auth
spec:
  template:
    spec:
      containers:
        - name: auth
          volumeMounts:
            - {name: bus-tls, mountPath: /run/kindred/bus, readOnly: true}
      volumes:
        - name: bus-tls
          secret: {secretName: kindred-bus-tls}
