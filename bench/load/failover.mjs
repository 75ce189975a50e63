import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { listen } from "../../dist/src/service/listen.js";
import { demand, printTable } from "../common.mjs";
import { drive, startOurs } from "./driver.mjs";

// The backend is slow enough that calls are in flight when a replica stops, and it counts them, to show none came twice.
let received = 0;
const backend = await listen((request, response) => {
  received++;
  request.resume();
  setTimeout(
    () => response.end('<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><R>1</R></Body></Envelope>'),
    20,
  );
});
const replicas = await Promise.all([1, 2].map(() => startOurs({ ODA_XML_CONNECTION_SHOP_URL: backend.url })));
const { url, stop: freePort } = await listen(() => {});
await freePort();

const folder = mkdtempSync(join(tmpdir(), "oda-nginx-"));
const temporaries = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
  .map((name) => `${name}_temp_path ${folder};`)
  .join(" ");
writeFileSync(
  join(folder, "nginx.conf"),
  `daemon off; master_process off; pid ${folder}/pid; events {}
  http {
    access_log off; ${temporaries}
    upstream replicas { ${replicas.map((replica) => `server ${new URL(replica.url).host};`).join(" ")} keepalive 32; }
    server {
      listen ${new URL(url).host};
      location / { proxy_pass http://replicas; proxy_http_version 1.1; proxy_set_header Connection ""; }
    }
  }`,
);
const nginx = spawn("nginx", ["-e", join(folder, "log"), "-c", join(folder, "nginx.conf")], {
  env: { PATH: `${process.env.PATH}:/usr/sbin` },
});

try {
  await once(nginx, "spawn").catch(() => Promise.reject(new Error("This part needs nginx: apt-get install nginx")));
  await pause(500);
  const stopped = pause(3000).then(async () => ({ before: received, status: await replicas[0].stop() }));
  const { count, outcomes, p99 } = await drive(
    url,
    "SoapCall",
    { connection: "shop", body: "<Get/>" },
    { connections: 32, seconds: 8 },
  );
  const { before, status } = await stopped;
  const lost = count - (outcomes.success ?? 0);
  demand(
    lost === 0 && received === count && status === 0,
    `no call lost or doubled, and a clean exit: ${JSON.stringify(outcomes)}`,
  );
  demand(replicas[0].output().includes("SoapCall"), "the stopped replica was taking calls");
  printTable(
    "Two replicas behind nginx, one stopped under load",
    ["Calls", "Before the stop", "Lost", "Sent twice", "p99"],
    [[count, before, lost, received - count + lost, `${p99.toFixed(0)} ms`]],
  );
} finally {
  nginx.kill();
  await Promise.all([...replicas, backend].map(({ stop }) => stop()));
  rmSync(folder, { recursive: true });
}
