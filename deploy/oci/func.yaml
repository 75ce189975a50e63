schema_version: 20180708
name: oda-xml
version: 1.0.0
runtime: node
entrypoint: node func.js
memory: 256
timeout: 30
