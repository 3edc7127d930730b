// The USB service through which Appium's iOS driver asks an iPhone what it is and which apps it has.
import { execFileSync } from "node:child_process";
import { createServer } from "node:net";
import { TLSSocket } from "node:tls";

import { appiumHome, load } from "./packages.mjs";
import { APP_ID } from "./phone.mjs";

const plist = await import(`${appiumHome}/node_modules/plist/index.js`);
const { default: binary } = await load("bplist-parser");
const INSTALLER_PORT = 0x0101;

const decode = (body) => (body.subarray(0, 6).toString() === "bplist" ? binary.parseBuffer(body)[0] : plist.parse(body.toString()));

/** Calls `answer` with each message. The two protocols on this socket differ only in their headers. */
function converse(socket, isMux, answer) {
  let pending = Buffer.alloc(0);
  const headerSize = isMux ? 16 : 4;
  const receive = (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= 4) {
      const size = isMux ? pending.readUInt32LE() : pending.readUInt32BE() + 4;
      if (pending.length < size) return;
      const [header, body] = [Buffer.from(pending.subarray(0, headerSize)), pending.subarray(headerSize, size)];
      pending = pending.subarray(size);
      const reply = (message) => {
        const encoded = Buffer.from(plist.build(message));
        if (isMux) header.writeUInt32LE(encoded.length + headerSize);
        else header.writeUInt32BE(encoded.length);
        socket.write(Buffer.concat([header, encoded]));
      };
      answer(decode(body), reply, () => socket.off("data", receive));
    }
  };
  socket.on("data", receive).on("error", () => socket.destroy());
}

export function startUsbmuxd(path, phones) {
  const selfSigned = "req -x509 -newkey rsa:2048 -nodes -subj /CN=stand-in -days 2 -keyout - -out -".split(" ");
  const pem = execFileSync("openssl", selfSigned, { stdio: ["ignore", "pipe", "ignore"] });
  const lockdown = (socket) =>
    converse(socket, false, ({ Request, Key }, reply, leave) => {
      const values = { ProductVersion: "18.0", DeviceName: "Stand-in", ProductType: "iPhone17,3" };
      reply({ Request, Type: "com.apple.mobile.lockdown", SessionID: "1", Port: INSTALLER_PORT, Value: Key ? (values[Key] ?? "") : values });
      if (Request !== "StartSession") return;
      leave();
      lockdown(new TLSSocket(socket, { isServer: true, key: pem, cert: pem }));
    });
  const installer = (socket) =>
    converse(socket, false, (_, reply) => {
      const app = { CFBundleIdentifier: APP_ID, CFBundleVersion: "1", CFBundleName: "Lantern" };
      reply({ Status: "Complete", LookupResult: { [APP_ID]: app }, CurrentList: [app] });
    });
  const server = createServer((socket) =>
    converse(socket, true, ({ MessageType, PortNumber }, reply, leave) => {
      const iphones = [...phones.values()].filter((phone) => phone.platform === "ios");
      const DeviceList = iphones.map(({ udid }, at) => ({ DeviceID: at + 1, Properties: { DeviceID: at + 1, SerialNumber: udid, ConnectionType: "USB" } }));
      const record = { HostID: "host", SystemBUID: "system", HostPrivateKey: pem, HostCertificate: pem };
      reply({ MessageType: "Result", Number: 0, DeviceList, PairRecordData: Buffer.from(plist.build(record)) });
      if (MessageType !== "Connect") return;
      leave();
      (PortNumber === INSTALLER_PORT ? installer : lockdown)(socket);
    }),
  );
  return new Promise((resolve) => server.listen(path, resolve));
}
