apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: telegl-server
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: telegl-server
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
  behavior:
    # Running clients never move, so servers go one at a time.
    scaleDown:
      policies:
        - {type: Pods, value: 1, periodSeconds: 300}
