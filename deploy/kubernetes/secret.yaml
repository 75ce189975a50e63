# Fill in a copy outside version control. With a password left empty, the service refuses to start.
apiVersion: v1
kind: Secret
metadata:
  name: oda-xml
stringData:
  ODA_XML_USERNAME: oda
  ODA_XML_PASSWORD: ""
  ODA_XML_CONNECTION_ERP_URL: https://erp.example.com
  ODA_XML_CONNECTION_ERP_USERNAME: integration
  ODA_XML_CONNECTION_ERP_PASSWORD: ""
