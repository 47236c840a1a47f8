# Headless: its name has the address of each ready server. A client chooses one, and resumes on the same.
apiVersion: v1
kind: Service
metadata:
  name: telegl-server
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: telegl-server
  ports:
    - {name: grpc, port: 7411, targetPort: grpc}
