// The stand-in for usbmuxd, through which the XCUITest driver reads an iPhone's properties and reaches its services.
import { execFileSync } from "node:child_process";
import { createServer } from "node:net";
import { TLSSocket } from "node:tls";

import { files, installer, notifications } from "./installer.mjs";
import { onPlist, plist } from "./messages.mjs";
import { webInspector } from "./webinspector.mjs";

const SERVICES = [
  ["com.apple.mobile.installation_proxy", installer],
  ["com.apple.afc", files],
  ["com.apple.mobile.notification_proxy", notifications],
  ["com.apple.webinspector", webInspector],
];

/** A service's port. Its two bytes are equal, so byte order does not matter. */
const portOf = (index) => 0x0101 * (index + 1);

export function startUsbmuxd(path, phones) {
  const selfSigned = "req -x509 -newkey rsa:2048 -nodes -subj /CN=stand-in -days 2 -keyout - -out -".split(" ");
  const pem = execFileSync("openssl", selfSigned, { stdio: ["ignore", "pipe", "ignore"] });
  const lockdown = (socket) =>
    onPlist(socket, ({ Request, Key, Service }, reply, stopListening) => {
      const values = { ProductVersion: "18.0", DeviceName: "Stand-in", ProductType: "iPhone17,3" };
      const service = SERVICES.findIndex(([name]) => name === Service);
      if (Service && service < 0) return reply({ Request, Error: "InvalidService" });
      reply({ Request, Type: "com.apple.mobile.lockdown", SessionID: "1", Port: portOf(service), Value: Key ? (values[Key] ?? "") : values });
      if (Request !== "StartSession") return;
      stopListening();
      lockdown(new TLSSocket(socket, { isServer: true, key: pem, cert: pem }));
    });
  const multiplex = (socket) => ({ MessageType, DeviceID, PortNumber }, reply, stopListening) => {
    const iphones = [...phones.values()].filter((phone) => phone.platform === "ios");
    const DeviceList = iphones.map(({ udid }, at) => ({ DeviceID: at + 1, Properties: { DeviceID: at + 1, SerialNumber: udid, ConnectionType: "USB" } }));
    const record = { HostID: "host", SystemBUID: "system", HostPrivateKey: pem, HostCertificate: pem };
    reply({ MessageType: "Result", Number: 0, DeviceList, PairRecordData: Buffer.from(plist.build(record)) });
    if (MessageType !== "Connect") return;
    stopListening();
    const [, service = lockdown] = SERVICES.find((_, at) => portOf(at) === PortNumber) ?? [];
    service(socket, iphones[DeviceID - 1]);
  };
  const server = createServer((socket) => onPlist(socket, multiplex(socket), true));
  return new Promise((resolve) => server.listen(path, resolve));
}
