/** SCSI responses, as layouts. */

export { Inquiry } from "./inquiry.ts";
