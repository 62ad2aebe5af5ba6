import assert from "node:assert/strict";
import { decode, DecodeError, encode, size } from "@bitframe/bitframe";
import { NvmeSmartLog } from "@bitframe/bitframe/layouts";

const Bits = { fields: { a: { bitfield: 3 }, b: { bitfield: 5 }, c: "u16be" } };
assert.deepEqual(decode(Bits, Buffer.from("c71234", "hex")), { a: 7, b: 24, c: 0x1234 });
assert.deepEqual(encode(Bits, { a: 7, b: 24, c: 0x1234 }), Uint8Array.of(0xc7, 0x12, 0x34));
assert.throws(() => decode(Bits, Uint8Array.of(1)), DecodeError);

const log = new Uint8Array(size(NvmeSmartLog)).with(160, 0x0c).with(172, 0x01);
assert.equal(decode(NvmeSmartLog, log).mediaAndDataIntegrityErrors, 2n ** 96n + 12n);
