// The three services of an iPhone that take an app: for its files, its installation, and the news of it.
import { converse, packets } from "./messages.mjs";
import { APP_ID } from "./phone.mjs";

const [STATUS, FILE_OPEN, FILE_OPENED] = [1, 13, 14];
const HEADER = 40;

/** Notes the name of each file that is written, and agrees to all else. */
export function files(socket, phone) {
  packets(socket, HEADER, (packet) => packet.readUInt32LE(8), (header, body) => {
    const opens = header.readUInt32LE(32) === FILE_OPEN;
    if (opens) phone.uploads.push(body.subarray(8).toString());
    header.writeUInt32LE(HEADER + 8, 8);
    header.writeUInt32LE(HEADER + 8, 16);
    header.writeUInt32LE(opens ? FILE_OPENED : STATUS, 32);
    socket.write(Buffer.concat([header, Buffer.alloc(8)]));
  });
}

export function installer(socket, phone) {
  converse(socket, ({ Command, PackagePath }, reply) => {
    if (Command === "Uninstall") {
      if (phone.faults.keepsApp) return reply({ Error: "APIInternalError" });
      phone.effects.push("uninstall");
      phone.stop();
      Object.assign(phone, { data: {}, installed: false });
    } else if (PackagePath) {
      if (!phone.uploads.splice(0).some((path) => path.startsWith(PackagePath))) return reply({ Error: "PackageExtractionFailed" });
      phone.effects.push(Command.toLowerCase());
      phone.stop();
      phone.installed = true;
    }
    const apps = phone.installed ? { [APP_ID]: { CFBundleIdentifier: APP_ID, CFBundleVersion: "1", CFBundleName: "Lantern" } } : {};
    reply({ Status: "Complete", LookupResult: apps, CurrentList: Object.values(apps) });
  });
}

/** An installation takes no time here, so the news comes as soon as it is asked for. */
export function notifications(socket) {
  converse(socket, ({ Name }, reply) => Name && reply({ Command: "RelayNotification", Name }));
}
