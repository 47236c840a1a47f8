# The servers. Put tls.crt, tls.key and tokens in secrets/ first: docs/deployment.md shows how.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - deployment.yaml
  - service.yaml
  - autoscaler.yaml
  - disruption-budget.yaml

secretGenerator:
  - name: telegl-server
    files: [secrets/tls.crt, secrets/tls.key, secrets/tokens]

images:
  - name: telegl-server
    newTag: 0.1.0
