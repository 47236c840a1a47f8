apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: telegl-server
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: telegl-server
