// The three iPhone services that install an app: file transfer (AFC), the installation proxy and the notification
// proxy.
import { onPlist, onPacket } from "./messages.mjs";
import { APP_ID } from "./phone.mjs";

const [STATUS, FILE_OPEN, FILE_OPENED] = [1, 13, 14];
const HEADER = 40;

/** The file service. It records the name of each file that is opened, and reports success for everything else. */
export function files(socket, phone) {
  onPacket(socket, HEADER, (packet) => packet.readUInt32LE(8), (header, body) => {
    const opens = header.readUInt32LE(32) === FILE_OPEN;
    if (opens) phone.uploads.push(body.subarray(8).toString());
    header.writeUInt32LE(HEADER + 8, 8);
    header.writeUInt32LE(HEADER + 8, 16);
    header.writeUInt32LE(opens ? FILE_OPENED : STATUS, 32);
    socket.write(Buffer.concat([header, Buffer.alloc(8)]));
  });
}

export function installer(socket, phone) {
  onPlist(socket, ({ Command, PackagePath }, reply) => {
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

/** An installation takes no time here, so a notification is sent as soon as it is subscribed to. */
export function notifications(socket) {
  onPlist(socket, ({ Name }, reply) => Name && reply({ Command: "RelayNotification", Name }));
}
