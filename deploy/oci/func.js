const fdk = require("@fnproject/fdk");
const { createFunctionHandler } = require("oda-xml-components/service");

// The FDK's text mode would garble a character that falls between two pieces of the body.
fdk.handle(createFunctionHandler(), { inputMode: "buffer" });
