// The peer: the SDK's own middleware around components that call xml2js. It has no login, log or metrics.
import sdk from "@oracle/bots-node-sdk";
import express from "express";
import xml2js from "xml2js";
import { rowsTheArticleWay } from "../article-way.mjs";

const component = (name, run) => ({
  metadata: () => ({ name }),
  async invoke(context) {
    context.variable("out", await run(context.properties())).transition("success");
  },
});

const app = express();
const register = [
  component("XmlToJson", ({ xmlString }) => xml2js.parseStringPromise(xmlString)),
  component("BipReport", async ({ url }) => (await rowsTheArticleWay(url)).slice(0, 200)),
];
sdk.Middleware.customComponent(app, { baseUrl: "/components", register });
const server = app.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}/`));
