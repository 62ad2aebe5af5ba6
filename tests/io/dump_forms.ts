/** Writes bytes in the shapes of other tools, after their sources and their recorded output. */

import { debugDump, toHex } from "../../lib/io/hex.ts";

export interface Form {
  write(bytes: Uint8Array): string;
  /** Every row has an offset. */
  offsets?: true;
  /** The only length that the tool prints. */
  length?: number;
}

function rows(bytes: Uint8Array, size: number, line: (row: Uint8Array, at: number) => string) {
  let text = "";
  for (let at = 0; at < bytes.length; at += size) {
    text += `${line(bytes.slice(at, at + size), at)}\n`;
  }
  return text;
}

/** Like `rows`, with `*` for repeated lines and the length at the end. */
function squeezed(
  bytes: Uint8Array,
  offset: (at: number) => string,
  body: (row: Uint8Array) => string,
) {
  const same = (at: number) =>
    at >= 16 && toHex(bytes.slice(at, at + 16)) === toHex(bytes.slice(at - 16, at));
  const text = rows(bytes, 16, (row, at) => same(at) ? "*" : offset(at) + body(row));
  return `${text.replace(/^(\*\n)+/gm, "*\n")}${offset(bytes.length)}\n`;
}

const number = (value: number, radix: number, digits: number) =>
  value.toString(radix).padStart(digits, "0");
const spaced = (row: Uint8Array) => toHex(row, " ");
const halves = (row: Uint8Array) => `${spaced(row.slice(0, 8))}  ${spaced(row.slice(8))}`;
const pairs = (row: Uint8Array) => toHex(row).replace(/.{4}(?!$)/g, "$& ");
const swapped = (row: Uint8Array) =>
  new Uint8Array(row.length + row.length % 2).map((_, i) => row[i ^ 1] ?? 0);
const words = (row: Uint8Array) => pairs(swapped(row));
const ascii = (row: Uint8Array) => String.fromCharCode(...row).replace(/[^ -~]/g, ".");

const kernel = (row: Uint8Array, at: number) =>
  `${number(at, 16, 8)}: ${spaced(row).padEnd(49)}${ascii(row)}`;

export const FORMS: Record<string, Form> = {
  "debugDump": { offsets: true, write: debugDump },
  "hexdump -C": {
    offsets: true,
    write: (bytes) =>
      squeezed(
        bytes,
        (at) => number(at, 16, 8),
        (row) => `  ${halves(row).padEnd(50)}|${ascii(row)}|`,
      ),
  },
  "hexdump -v": {
    offsets: true,
    write: (bytes) =>
      rows(bytes, 16, (row, at) => `${number(at, 16, 7)} ${words(row).padEnd(39)}`) +
      `${number(bytes.length, 16, 7)}\n`,
  },
  "od -Ax -tx1z": {
    offsets: true,
    write: (bytes) =>
      squeezed(
        bytes,
        (at) => number(at, 16, 6),
        (row) => ` ${spaced(row).padEnd(49)}>${ascii(row)}<`,
      ),
  },
  "od -v -tx1": {
    offsets: true,
    write: (bytes) =>
      rows(bytes, 16, (row, at) => `${number(at, 8, 7)} ${spaced(row)}`) +
      `${number(bytes.length, 8, 7)}\n`,
  },
  "xxd": {
    offsets: true,
    write: (bytes) =>
      rows(bytes, 16, (row, at) => `${number(at, 16, 8)}: ${pairs(row).padEnd(41)}${ascii(row)}`),
  },
  "decimal offsets": {
    offsets: true,
    write: (bytes) => rows(bytes, 10, (row, at) => `${number(at, 10, 4)}: ${spaced(row)}`),
  },
  "sg_inq -H": {
    offsets: true,
    write: (bytes) =>
      "standard INQUIRY:\n" +
      rows(bytes, 16, (row, at) =>
        ` ${number(at, 16, 2).padEnd(7)}${halves(row).padEnd(52)}${ascii(row)}`),
  },
  "sg_logs -H": {
    offsets: true,
    write: (bytes) =>
      "Log page code=0xd, DS=0, SPF=0, page_len=0xc\n" +
      rows(bytes, 16, (row, at) => ` ${number(at, 16, 2).padEnd(7)}${halves(row).trim()}`),
  },
  "sg_sat_identify": {
    offsets: true,
    length: 512,
    write: (bytes) =>
      "Response for IDENTIFY DEVICE ATA command:\n" +
      rows(bytes, 16, (row, at) =>
        ` ${number(at / 2, 16, 2)}     ${words(row)}     ${
          ascii(swapped(row)).replace(/../g, "$& ")
        }`),
  },
  "nvme get-log": {
    offsets: true,
    write: (bytes) =>
      "Device:nvme0 log-id:2 namespace-id:0xffffffff\n" +
      "       0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f\n" +
      rows(bytes, 16, (row, at) =>
        `${number(at, 16, 4)}: ${spaced(row).padEnd(48)}"${ascii(row).replaceAll(" ", ".")}"`),
  },
  "smartctl -r ataioctl,2": {
    offsets: true,
    length: 512,
    write: (bytes) =>
      "===== [IDENTIFY DEVICE] DATA START (BASE-16) =====\n" +
      rows(bytes, 16, (row, at) =>
        `${number(at, 10, 3)}-${number(at + 15, 10, 3)}: ${spaced(row)} |${ascii(row)}|`) +
      "===== [IDENTIFY DEVICE] DATA END (512 Bytes) =====\n",
  },
  "CrystalDiskInfo's words": {
    offsets: true,
    length: 512,
    write: (bytes) =>
      `-- IDENTIFY_DEVICE ${
        "-".repeat(57)
      }\n        0    1    2    3    4    5    6    7    8    9\n` +
      rows(bytes, 20, (row, at) => `${number(at / 2, 10, 3)}: ${words(row).toUpperCase()}`),
  },
  "CrystalDiskInfo's words with text": {
    offsets: true,
    length: 512,
    write: (bytes) =>
      rows(
        bytes,
        20,
        (row, at) =>
          `${number(at / 2, 10, 3)}: ${words(row).toUpperCase().padEnd(51)}${ascii(swapped(row))}`,
      ),
  },
  "CrystalDiskInfo's bytes": {
    offsets: true,
    length: 512,
    write: (bytes) =>
      `-- SMART_READ_DATA ${
        "-".repeat(57)
      }\n     +0 +1 +2 +3 +4 +5 +6 +7 +8 +9 +A +B +C +D +E +F\n` +
      rows(bytes, 16, (row, at) => `${number(at, 16, 3)}: ${spaced(row)}`.toUpperCase()),
  },
  "dmesg": {
    offsets: true,
    write: (bytes) =>
      rows(
        bytes,
        16,
        (row, at) => `[   12.${number(at, 10, 6)}] nvme 0000:03:00.0: ${kernel(row, at)}`,
      ),
  },
  "syslog": {
    offsets: true,
    write: (bytes) =>
      rows(
        bytes,
        16,
        (row, at) => `Jan  5 10:00:01 rack7 kernel: [ 8123.000042] ${kernel(row, at)}`,
      ),
  },
  "sg_inq -HH": { write: (bytes) => rows(bytes, 16, halves) },
  "xxd -p": { write: (bytes) => rows(bytes, 30, (row) => toHex(row)) },
  "xxd -i": {
    write: (bytes) =>
      "unsigned char page[] = {\n" +
      rows(bytes, 12, (row) => `  ${spaced(row).replace(/\w+/g, "0x$&,")}`) +
      `};\nunsigned int page_len = ${bytes.length};\n`,
  },
  "one-digit bytes": {
    write: (bytes) => rows(bytes, 8, (row) => [...row].map((byte) => byte.toString(16)).join(" ")),
  },
  "hdparm --Istdout": { length: 512, write: (bytes) => `\n/dev/sdb:\n${rows(bytes, 16, words)}` },
};

/** What happens to text on its way through mail, tickets and editors. */
export const JOURNEYS: Record<string, (text: string) => string> = {
  "as it is": (text) => text,
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "CR": (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "trimmed": (text) => text.replace(/^ +| +$/gm, ""),
  "indented": (text) => text.replace(/^/gm, "\t  "),
  "quoted twice": (text) => text.replace(/^/gm, "> > "),
  "double-spaced": (text) => text.replaceAll("\n", "\n\n"),
  "no-break spaces": (text) => text.replaceAll(" ", "\xa0"),
  "in a mail": (text) => `Hi,\n\nhere is drive 3 from 2026-01-05:\n\n${text}\nThanks\n`,
  "in a code fence": (text) => `\`\`\`text\n${text}\`\`\`\n`,
  "commented": (text) => `# 12 00 00 00 24 00\n${text.replace("\n", "\n# 00 11\n")}`,
};

export function utf16(text: string, order: "le" | "be"): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), order === "le");
  return new Uint8Array(view.buffer);
}

export const utf8 = (text: string) => new TextEncoder().encode(text);

export const ENCODINGS: Record<string, (text: string) => Uint8Array> = {
  "UTF-8": utf8,
  "UTF-8 with a mark": (text) => utf8(`\ufeff${text}`),
  "UTF-16LE": (text) => utf16(text, "le"),
  "UTF-16BE": (text) => utf16(text, "be"),
  "UTF-16LE with a mark": (text) => utf16(`\ufeff${text}`, "le"),
  "UTF-16BE with a mark": (text) => utf16(`\ufeff${text}`, "be"),
};
