/** Holds the JSON of standard INQUIRY data against the text of `sg_inq --descriptors`. */

import { assert, assertEquals } from "@std/assert";
import type { Loose } from "./peer_numbers.ts";

/** The keys that are more than the peer's name in another case. */
const KEYS: Record<string, string> = {
  PQual: "peripheralQualifier",
  PDT: "peripheralDeviceType",
  Resp_data_format: "responseDataFormat",
  "3PC": "thirdPartyCopy",
};

/** Asserts that each `NAME=number` of the text is the field of that name, and counts them. */
export function assertAssignments(text: string, data: Loose, keys = {} as typeof KEYS): number {
  const plain = (name: string) => name.replaceAll("_", "").toLowerCase();
  const pairs = [...text.matchAll(/(\w+)=(0x[\da-f]+|\d+)/g)];
  for (const [, name, number] of pairs) {
    const key = keys[name] ?? Object.keys(data).find((key) => plain(key) === plain(name));
    assert(key !== undefined && key in data, `no field for ${name} in:\n${text}`);
    assertEquals(BigInt(data[key]), BigInt(number), `${name} in:\n${text}`);
  }
  return pairs.length;
}

/** What follows each `label: ` up to the end of its line, less the padding. */
export function textsAfter(label: string, text: string): string[] {
  return [...text.matchAll(new RegExp(`${label}: (.*)`, "g"))].map(([, rest]) => rest.trimEnd());
}

/** `SPC-4 T10/BSR INCITS 513 revision 37` and `SPC-4 revision 37` both give `SPC-4 37`. */
function claim(name: string): string {
  return [name.split(" ")[0], /revision 0?(\w+)/.exec(name)?.[1] ?? /\d+-\d{4}/.exec(name)].join(
    " ",
  );
}

function assertVersionDescriptors(text: string, data: Loose): void {
  const lines = text.split("Version descriptors:\n")[1]?.match(/^ {4}.*/gm) ?? [];
  const codes: number[] = data.versionDescriptors ?? [];
  // The peer stops at the first unused descriptor.
  assertEquals([...codes, 0].indexOf(0), lines.length, text);
  lines.forEach((line, index) => {
    const unknown = /unrecognised.*(0x\w+)/.exec(line);
    if (unknown) assertEquals(codes[index], Number(unknown[1]));
    else assertEquals(claim(data.versionDescriptorsName[index]), claim(line.trim()));
  });
}

/** Every field that the peer prints must be there, and agree. */
export function assertAgreesWithSgInq(data: Loose, text: string): void {
  const [flags] = text.replace(/\(VS=\d\)/, "").split(" length=");
  const compared = assertAssignments(flags, data, KEYS);
  assertEquals(compared, data.clocking === undefined ? 28 : 31, text);
  assertEquals(data.additionalLength + 5, Number(/ length=(\d+)/.exec(text)![1]));
  assertEquals([data.vendor], textsAfter("Vendor identification", text));
  assertEquals([data.product], textsAfter("Product identification", text));
  assertEquals([data.revision], textsAfter("Product revision level", text));
  assertVersionDescriptors(text, data);
}
