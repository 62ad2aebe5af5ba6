/** SCSI responses, as layouts. */

export { Inquiry } from "./inquiry.ts";
export { Log } from "./log.ts";
export { Mode10, Mode6 } from "./mode.ts";
export { Ses } from "./ses.ts";
export { SesElement } from "./ses/element.ts";
export { Sense } from "./sense.ts";
export { Vpd } from "./vpd.ts";
export { Capacity10, Capacity16 } from "./capacity.ts";
export { Luns } from "./luns.ts";
export { Opcodes } from "./opcodes.ts";
export { Zones } from "./zones.ts";
export { LbaStatus } from "./lba_status.ts";
export { Ready } from "./ready.ts";
