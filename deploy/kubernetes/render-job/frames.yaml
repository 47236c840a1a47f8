# It needs a storage class that many nodes can write to.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: turntable-frames
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 1Gi
