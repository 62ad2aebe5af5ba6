import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { debugDump, fromHex, toHex } from "../../lib/io/hex.ts";
import { type InputFormat, MAX_DUMP_TEXT_BYTES, readDump } from "../../lib/io/hex_text/mod.ts";
import { MAX_DUMP_LINE_LENGTH, MAX_DUMP_LINES } from "../../lib/io/hex_text/lines.ts";
import { MAX_DUMP_BYTES } from "../../lib/io/hex_text/sniff.ts";
import { InputError } from "../../lib/io/text_file.ts";
import { corpusFiles, lacks, noCorpus, peer, readCorpus } from "../support/corpus.ts";
import { utf16, utf8 } from "./dump_forms.ts";

const ROW = "00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e ff";
const ZEROS = "00 ".repeat(16);

function read(text: string, format?: InputFormat): string {
  return toHex(readDump(utf8(text), "dump", format), " ");
}

const GOOD: [name: string, text: string, hex: string, format?: InputFormat][] = [
  ["commas, 0x and either case", "0x0A,0XbC, 0xd ,\n0x00,", "0a bc 0d 00"],
  ["one-digit bytes", "0 83 0 4\n1 a", "00 83 00 04 01 0a"],
  ["comments", "# 11 22\n00 80# 33\n/* 44\n55 66 */ 00 /* 77 */ 04 // 88", "00 80 00 04"],
  ["a C array on one line", "uint8_t page[4] = { 0x00, 0x80, 0, 0x04 };", "00 80 00 04"],
  ["one long group", "0x00800004", "00 80 00 04"],
  [
    "titles that start like hex",
    "1 drive, 2026-01-05 10:00:01\nDec 21 dump\nVPD 80\n00 80",
    "00 80",
  ],
  [
    "a command line above offsets",
    "$ sg_raw -r 4 /dev/sg0 12 01 80 00 04 00\n 00     00 80",
    "00 80",
  ],
  ["a prompt below", "00 80\nroot@rack7:~#", "00 80"],
  ["a label", "Sense data: 70 00 05 00", "70 00 05 00"],
  [
    "sense data in the kernel's log",
    "[ 5.100000] sd 2:0:0:0: [sda] tag#12 70 00 05 00\n[ 5.100001] sd 2:0:0:0: [sda] tag#12 24",
    "70 00 05 00 24",
  ],
  [
    "another message between logged rows",
    `[Mon Jan  5 10:00:00 2026] buf 00000000: ${ROW}\n[Mon Jan  5 10:00:00 2026] eth0: link up\n` +
    "[Mon Jan  5 10:00:00 2026] buf 00000010: 11",
    `${ROW} 11`,
  ],
  ["the journal", "2026-01-05T10:00:00+0100 rack7 kernel: 00000000: 00 80", "00 80"],
  ["colours", "00000000: \x1b[1;37m00\x1b[0m\x1b[1;32m41\x1b[0m  .\x1b[1;32mA\x1b[0m", "00 41"],
  ["a text column of digits", "00000000: 3132 3334                 1234", "31 32 33 34"],
  ["a text column without offsets", "31 32 20 33 34           12 34", "31 32 20 33 34"],
  ["bytes that could spell the ones before", "30 30 30 30 00 00", "30 30 30 30 00 00"],
  ["offsets whose gap has closed", `00 ${ROW}\n10 41 42`, `${ROW} 41 42`],
  ["a single row with a short offset", `00  ${ROW}`, ROW],
  ["a ruler", `00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n00000000  41 42`, "41 42"],
  [
    "data that counts like a ruler",
    "00 01 02 03 04 05 06 07\n00 01",
    "00 01 02 03 04 05 06 07 00 01",
  ],
  ["octal offsets of any width", `000: ${ROW}\n020: ${ROW}\n040: 01`, `${ROW} ${ROW} 01`],
  ["pages that each count from 0", "Page:\n 00     00 00\n\nPage:\n 00     00 80", "00 00 00 80"],
  ["pages without offsets", "One page:\n00 00\n\nAnother page:\n00 80", "00 00 00 80"],
  ["two debugDumps", debugDump(fromHex("0102")) + debugDump(fromHex("0304")), "01 02 03 04"],
  ["nvme-cli 2.3's last row", '0000: 05 00          "..."', "05 00"],
  ["nvme-cli's repeats", `0000: ${ZEROS}"${".".repeat(16)}"\n*\n0020:`, (ZEROS + ZEROS).trim()],
  [
    "a later page of a log, from smartctl",
    "General Purpose Log 0x04 [Device Statistics log], Page 1-1 (of 8)\n0000200: 01 00 |..|",
    "01 00",
  ],
  [
    "the kernel's words, by their text",
    "[1.0] 00000000: 73727170 77767574  pqrstuvw",
    "70 71 72 73 74 75 76 77",
  ],
  ["words, when told", "0440 3fff", "40 04 ff 3f", "words"],
  ["bytes, when told", "0440 3fff", "04 40 3f ff", "hex"],
  ["ragged groups, when told", "00 800004 1", "00 80 00 04 01", "hex"],
  ["text as data, when told", "00", "30 30", "raw"],
];

for (const [name, text, hex, format] of GOOD) {
  Deno.test(`reads ${name}`, () => assertEquals(read(text, format), hex));
}

const BAD: [name: string, text: string, message: string, format?: InputFormat][] = [
  ["a stray token", "00 11\n22 zz 33", 'line 2: "zz" is not hex'],
  ["a stray line", "00 11\noops\n22 33", 'line 2: "oops" is not hex'],
  ["a stray last line", "00 11\nzz", 'line 2: "zz" is not hex'],
  ["a damaged first line", "O0 80 00 04\n41 42", 'line 1: "O0" is not hex'],
  ["a notation that is not read", "00:80:00:04\n41 42", 'line 1: "00:80:00:04" is not hex'],
  ["bytes that start on the title", "Sense: 70 00\n05 00", 'line 1: "Sense:" is not hex'],
  ["an elision", `0000: ${ROW}\n...`, 'line 2: "..." is not hex'],
  ["an odd digit", "0080\n004", 'line 2: "004" has an odd number of digits'],
  ["a lost digit", "00 00 00 00\n00 1 02", 'line 2: "1" has one digit'],
  ["a lost space", "00 8000 04", '"8000" is not 2 digits'],
  ["a lost first space", "0080 00 04", '"00" is not 4 digits'],
  ["a number as a title", "20260105\n00 80 00 04", "not 8 digits, like the first group"],
  ["decimal among 0x", "0x12, 18", "only some numbers have 0x"],
  ["a decimal list", "[0, 12, 10, 18]", "line 1:"],
  ["a decimal list on several lines", "[\n  0,\n  18\n]", "line 2: the list may be decimal"],
  ["a gap", `0000: ${ROW}\n0020: 00`, "line 2: offset 0020 where 0010 was due: bytes are missing"],
  [
    "a gap in closed offsets",
    `00 ${ROW}\n10 ${ROW}\n30 ${ROW}`,
    "line 3: offset 30 where 20 was due",
  ],
  ["a wrapped line", ` 00     ${ROW}\n 10     41 42\n00 43`, "line 3: a second dump starts here"],
  ["a lost start", "0010: 00 80", "line 1: the dump starts at offset 0010"],
  ["a wrong total", "00000000  00 80\n00000003", "line 2: offset 00000003 where 00000002 was due"],
  ["a short range", "000-015: 00 80", "2 bytes do not fill 000-015"],
  ["a long last row", `0000: ${ROW}\n0010: ${ROW} 00`, "line 2: it has more bytes"],
  ["a lost first offset", `${ROW}\n 10     00 80`, "line 2: it starts with an offset"],
  ["a second table", "000: 00 01\n\n000: 00 02", "line 3: a second dump starts here"],
  [
    "a command among the data",
    "Command: 12 01 80 00\nData: 00 80 00 00",
    'line 2: "Data:" is not hex',
  ],
  [
    "a byte against its text",
    "0000: 47 48  GH\n0002: 49 4b  IJ",
    'line 2: "IJ" is neither hex nor',
  ],
  ["a lost text column", "0000: 47 48  GH\n0002: 43 44", "line 2: the text column is missing"],
  ["* without offsets", "00 11\n*\n22 33", 'line 2: no offset follows "*"'],
  ["* at the end", `0000: ${ROW}\n*`, 'line 2: no offset follows "*"'],
  ["* for part of a line", `0000: ${ROW}\n*\n0035: 00`, "not a whole number of lines"],
  ["* in hex or octal", `0000000 ${"0000 ".repeat(8)}\n*\n0001000`, "Dump again with -v"],
  ["groups of four alone", "0440 3fff", "--input-format words"],
  ["groups of four without their text", "00000000: 0440 3fff", "--input-format hex"],
  ["bytes as words", "04 40", "Leave out --input-format words", "words"],
  ["a comment without end", "00 11\n/* 22\n33", "line 2: the comment is not closed"],
  ["prose", "No such device\n", "--input-format raw"],
  ["white space", " \n\n", "without a hex dump"],
  ["a control character, shown as text", "00 11 \x07 22 33", '"\\u0007" is not hex'],
];

for (const [name, text, message, format] of BAD) {
  Deno.test(`refuses ${name}`, () => {
    assertThrows(() => read(text, format), InputError, message);
  });
}

Deno.test("a title may be in a legacy code page", () => {
  const shiftJis = fromHex("93 fa 96 7b 0d 0a");
  assertEquals(readDump(Uint8Array.of(...shiftJis, ...utf8(ROW)), "dump"), fromHex(ROW));
});

Deno.test("UTF-16 that has lost a byte is refused", () => {
  const file = utf16(`\ufeff${ROW}\n${ROW}`, "le").filter((_, index) => index !== 41);
  assertThrows(() => readDump(file, "dump"), InputError);
});

Deno.test("raw bytes stay as they are, however much of them looks like hex", () => {
  const serial = (text: string) => Uint8Array.of(0, 0x80, 0, text.length, ...utf8(text));
  const serials = ["0123456789", "0123456789abcdef".repeat(2), "2000"].map(serial);
  const others = ["", "00", "ffffffff", "87 75 09 91 10", "fffe0000", "00".repeat(512)].map(
    fromHex,
  );
  for (const bytes of [...serials, ...others]) assertStrictEquals(readDump(bytes, "dump"), bytes);
});

Deno.test("limits", () => {
  const repeated = (total: number) => utf8(`00000000  ${ZEROS}\n*\n${total.toString(16)}`);
  assertEquals(readDump(repeated(MAX_DUMP_BYTES), "dump").length, MAX_DUMP_BYTES);
  for (
    const file of [
      repeated(MAX_DUMP_BYTES + 16),
      repeated(2 ** 60),
      new Uint8Array(MAX_DUMP_BYTES + 1),
      new Uint8Array(MAX_DUMP_TEXT_BYTES + 1).fill(0x30),
      utf8("0\n".repeat(MAX_DUMP_LINES + 1)),
      utf8("0".repeat(MAX_DUMP_LINE_LENGTH + 2)),
    ]
  ) assertThrows(() => readDump(file, "dump"), InputError, "the limit of");
});

const TOOLS = [
  "xxd",
  "xxd -p",
  "xxd -i",
  "xxd -a",
  "xxd -d",
  "xxd -e",
  "xxd -u -g1 -c8",
  "xxd -g4 -c32",
  "hexdump",
  "hexdump -C",
  "hexdump -x",
  "od -x",
  "od -tx1",
  "od -Ad -tx1z",
  "od -Ax -tx4",
  "od -An -v -tx1",
];

for (const line of TOOLS) {
  const [tool, ...args] = line.split(" ");
  Deno.test(`reads what ${line} prints`, { ignore: lacks(tool) }, async () => {
    const bytes = utf8(`\0\x01\x7f#1 ${"12 34 |*".repeat(6)}${"\0".repeat(200)}0123456789abcdef01`);
    // Only these two cannot say that their last word is partial.
    for (const length of /-e|x4/.test(line) ? [268] : [268, 269, 271]) {
      const { stdout } = await peer(tool, args, bytes.slice(0, length));
      assertEquals(readDump(utf8(stdout), line), bytes.slice(0, length));
    }
  });
}

Deno.test("every form of the corpus gives its binary", { ignore: noCorpus }, () => {
  const binaries: Record<string, string> = {
    "inquiry": "scsi-inquiry-seagate-st300mm0006",
    "smart-log": "nvme-smart-log-wd-sn550",
    "ata-identify": "ata-identify-micron-5200",
  };
  for (const name of corpusFiles("forms")) {
    const binary = readCorpus(`devices/${binaries[name.split(/[/.]/)[1]]}.bin`);
    assertEquals(readDump(readCorpus(name), name), binary, name);
  }
});

Deno.test("sg3_utils' samples give the bytes outside their comments", { ignore: noCorpus }, () => {
  for (const name of corpusFiles("sg3_utils")) {
    const numbers = new TextDecoder().decode(readCorpus(name)).replace(/#.*/g, "").match(/\w+/g)!;
    assertEquals([...readDump(readCorpus(name), name)], numbers.map((n) => parseInt(n, 16)), name);
  }
});

Deno.test("every response of a real drive counts as raw", { ignore: noCorpus }, () => {
  for (const name of corpusFiles("devices", /\.bin$/)) {
    const bytes = readCorpus(name);
    assertStrictEquals(readDump(bytes, name), bytes, name);
  }
});
