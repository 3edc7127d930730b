// The framing that an iPhone's services share: a length, and then mostly a property list.
import { appiumHome, load } from "./packages.mjs";

export const plist = await import(`${appiumHome}/node_modules/plist/index.js`);
const { default: binary } = await load("bplist-parser");
const { default: toBinary } = await load("bplist-creator");

const decode = (body) => (body.subarray(0, 6).toString() === "bplist" ? binary.parseBuffer(body)[0] : plist.parse(body.toString()));

/** Calls `handle` with each whole packet, and with a function that stops listening. */
export function onPacket(socket, headerSize, sizeOf, handle) {
  let pending = Buffer.alloc(0);
  const receive = (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= headerSize && pending.length >= sizeOf(pending)) {
      const packet = pending.subarray(0, sizeOf(pending));
      pending = pending.subarray(packet.length);
      handle(Buffer.from(packet.subarray(0, headerSize)), packet.subarray(headerSize), () => socket.off("data", receive));
    }
  };
  socket.on("data", receive).on("error", () => socket.destroy());
}

/**
 * Calls `answer` with each property list. usbmuxd itself (`isMux`) has a 16-byte header, and the services behind it a
 * 4-byte one.
 */
export function onPlist(socket, answer, isMux = false) {
  const sizeOf = (packet) => (isMux ? packet.readUInt32LE() : packet.readUInt32BE() + 4);
  onPacket(socket, isMux ? 16 : 4, sizeOf, (header, body, stopListening) => {
    const reply = (message) => {
      const encoded = isMux ? Buffer.from(plist.build(message)) : toBinary(message);
      if (isMux) header.writeUInt32LE(encoded.length + header.length);
      else header.writeUInt32BE(encoded.length);
      socket.write(Buffer.concat([header, encoded]));
    };
    answer(decode(body), reply, stopListening);
  });
}
