apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: kindred
spec:
  tls:
    - hosts: [kindred.example.com]
      secretName: kindred-https
  rules:
    - host: kindred.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: kindred-api
                port: {name: http}
