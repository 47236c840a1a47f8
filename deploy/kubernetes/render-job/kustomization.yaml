# An example client. Put ca.crt and token in secrets/ first: docs/deployment.md shows how.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - job.yaml
  - frames.yaml

secretGenerator:
  - name: telegl-client
    files: [secrets/ca.crt, secrets/token]

images:
  - name: telegl-client
    newTag: 0.1.0
