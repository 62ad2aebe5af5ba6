/** Tells a device from a capture, and opens either. */

import type { Capture } from "./capture/capture.ts";
import type { Drive } from "./drive.ts";
import type { OpenOptions } from "./settings.ts";

/** Under `/dev`, but files: shared memory, and the descriptors of this process. */
const FILES_IN_DEV = /^\/dev\/(shm\/|fd\/|stdin$)/;

/** Whether the name alone says that a path is a device. Looking would need a permission. */
export function isDevicePath(path: string): boolean {
  return path.startsWith("/dev/") && !FILES_IN_DEV.test(path);
}

/** Opens a device, the file of a capture, or a capture. Only what that takes is loaded. */
export async function openDrive(target: string | Capture, options?: OpenOptions): Promise<Drive> {
  if (typeof target === "string" && await isDevice(target)) {
    return await (await import("./linux/open.ts")).openDevice(target, options);
  }
  const { replay } = await import("./capture/replay.ts");
  if (typeof target !== "string") return replay(target, target.source ?? "capture");
  return replay(await (await import("./capture/file.ts")).readCapture(target), target);
}

/** A node elsewhere, or a link to one, is recognised where libc may be asked without a prompt. */
async function isDevice(path: string): Promise<boolean> {
  if (isDevicePath(path)) return true;
  if (Deno.build.os !== "linux") return false;
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") return false;
  return (await import("./linux/locate.ts")).isNode(path);
}
