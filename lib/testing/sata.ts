/** The simulated SATA disk. */

import type { Answer, Answers, AnyCommand, Reply, SentCommand } from "./answers.ts";
import {
  block,
  extendedSelfTestPage,
  identify,
  selfTestLog,
  type SelfTestRow,
  smartData,
  statisticsPage,
  summed,
  thresholds,
} from "./ata_pages.ts";
import { bytes, hex, le, page, readBe, readLe, text } from "./bytes.ts";
import type { DriveOptions } from "./drive.ts";
import { FIRST_WORDS } from "./names.ts";
import { INVALID_FIELD, ScsiDrive } from "./scsi.ts";
import { framed, modePage, sense } from "./scsi_pages.ts";
import { claimedMinutes, type State, whole } from "./state.ts";

/** A SMART attribute. The defaults are those of a counter that cannot fail. */
export interface SimulatedAttribute {
  /** The raw value. */
  raw: number;
  /** The normalized value. The default is 100. */
  value?: number;
  /** The default is `value`. */
  worst?: number;
  /** The default is 0. */
  threshold?: number;
  /** The default is 32h. */
  flags?: number;
}

/** What a new SATA drive is given. */
export interface SataOptions extends DriveOptions {
  /** Words of the IDENTIFY data that replace the drive's own. */
  words?: Record<number, number>;
  /** By id, attributes that are added to the drive's own or replace them. Null removes one. */
  attributes?: Record<number, SimulatedAttribute | null>;
}

/** The input registers in an ATA PASS-THROUGH of 16 or 12 bytes. */
export function taskFile(cdb: Uint8Array) {
  const extend = cdb[0] === 0x85 && (cdb[1] & 1) === 1;
  const offsets = cdb[0] === 0x85 ? [4, 6, 8, 10, 12, 14] : [3, 4, 5, 6, 7, 9];
  const [features, count, low, mid, high, command] = offsets.map((offset) => cdb[offset]);
  const upper = (offset: number) => extend ? cdb[offset] : 0;
  return {
    command,
    features: features + 256 * upper(3),
    count: count + 256 * upper(5),
    lba: readLe(Uint8Array.of(low, mid, high, upper(7), upper(9), upper(11)), 0, 6),
    extend,
    checkCondition: (cdb[2] & 0x20) !== 0,
  };
}

const SECTOR = 512;
const SMART_PASSED = 0xc24f00;
const SMART_FAILED = 0x2cf400;

/** The bits of the error register, and the sense that libata makes of each. */
const ERRORS = {
  aborted: [0x04, sense(0xb, 0x00)],
  notFound: [0x10, sense(5, 0x21)],
  uncorrectable: [0x40, sense(3, 0x11, 0x04)],
} as const;

const ATA_COMMANDS: Record<number, string> = {
  0x24: "read-sectors",
  0x25: "read-sectors",
  0x42: "read-sectors",
  0xe0: "standby",
  0xe1: "idle",
  0xe5: "power-mode",
  0xec: "identify",
};

const SMART_COMMANDS: Record<number, string> = {
  0xd0: "smart-data",
  0xd1: "smart-thresholds",
  0xd4: "smart-self-test",
  0xda: "smart-status",
};

const KINDS = { short: 1, extended: 2 };
const RESULTS = { passed: 0, aborted: 1, interrupted: 2, failed: 7, unfinished: 0xf };
const ABORT = 127;
const POWER_MODES = { active: 0xff, idle: 0x80, standby: 0x00, stopped: 0x00 };

const isPassThrough = (cdb?: Uint8Array) => cdb![0] === 0x85 || cdb![0] === 0xa1;

/** A simulated SATA disk, by ACS-3, behind a translator that behaves as Linux's libata does. */
export class SataDrive extends ScsiDrive {
  /** A sound disk of 4 TB, but for the options. */
  constructor({ words = {}, attributes = {}, ...options }: SataOptions = {}) {
    super(options, FIRST_WORDS.sata);
    const pages = options.only ?? { ...this.#translated(), ...this.#pages(words, attributes) };
    Object.assign(this.pages, this.#commands(), pages, options.pages);
  }

  /** @internal */
  protected override nameOf(sent: AnyCommand): string {
    if (!isPassThrough(sent.cdb)) return super.nameOf(sent);
    const { command, features, lba } = taskFile(sent.cdb!);
    const log = hex(lba % 256);
    if (command === 0x2f || command === 0x47) return `gpl ${log}`;
    if (command !== 0xb0 || (lba % 2 ** 24 & 0xffff00) !== SMART_PASSED) {
      return ATA_COMMANDS[command] ?? `ata ${hex(command)}`;
    }
    if (features === 0xd5) return `smart-log ${log}`;
    return SMART_COMMANDS[features] ?? `smart ${hex(features)}`;
  }

  /** @internal */
  protected override deliver(whole: Uint8Array, sent: SentCommand): Reply {
    if (!isPassThrough(sent.cdb)) return super.deliver(whole, sent);
    const { count, lba } = taskFile(sent.cdb!);
    // Many disks keep SMART data and logs on the medium, so this one spins up for them.
    if (sent.name !== "identify") this.state.power = "active";
    if (!/^(gpl|smart-log) /.test(sent.name)) return { ...completed(sent), data: whole };
    const [, low, , , high] = le(lba, 6);
    const first = sent.name.startsWith("gpl") ? low + 256 * high : 0;
    if (count === 0 || first + count > Math.ceil(whole.length / SECTOR)) return this.refusal(sent);
    return { ...completed(sent), data: whole.subarray(first * SECTOR, (first + count) * SECTOR) };
  }

  /** @internal */
  protected override refusal(sent: SentCommand): Reply {
    return isPassThrough(sent.cdb) ? failed(sent, "aborted") : super.refusal(sent);
  }

  #commands(): Answers {
    const enter = (power: State["power"]) => (sent: SentCommand) => {
      if (power === "standby") this.state.endSelfTest("aborted");
      this.state.power = power;
      return completed(sent);
    };
    return {
      ...this.commands([0x11, 0x04], { sense: ERRORS.aborted[1] }),
      // libata keeps no sense data, and says so with CHECK CONDITION.
      "sense": { sense: sense(0, 0) },
      "start-stop": ({ cdb }) => {
        if (cdb![4] & 0xf2) return INVALID_FIELD;
        this.state.power = cdb![4] & 1 ? "active" : "standby";
        return {};
      },
      "standby": enter("standby"),
      "idle": enter("idle"),
      "power-mode": (sent) => completed(sent, { count: POWER_MODES[this.state.power] }),
      "read-sectors": (sent) => this.#readSectors(sent),
      "smart-status": (sent) => {
        this.state.power = "active";
        return completed(sent, { lba: this.state.failing ? SMART_FAILED : SMART_PASSED });
      },
      "smart-self-test": (sent) => this.#selfTest(sent),
      "gpl 00": (sent) => this.#directory("gpl", sent),
      "smart-log 00": (sent) => this.#directory("smart-log", sent),
    };
  }

  /** What libata makes up from the IDENTIFY data. It has no log pages. */
  #translated(): Answers {
    const serial = () => text(this.state.serial, 20);
    return {
      ...this.diskPages(),
      "inquiry": () => {
        const { model, firmware } = this.state;
        const revision = firmware.slice(4, 8).trim() ? firmware.slice(4) : firmware;
        const names = bytes(text("ATA", 8), text(model, 16), text(revision, 4));
        return page(96, { 0: "00 00 05 02 5b 00 00 02", 8: names, 58: "0060 0320 0300" });
      },
      "vpd 80": () => framed(0, 0x80, serial()),
      "vpd 83": () => {
        const { model, wwn } = this.state;
        const t10 = bytes(text("ATA", 8), text(model, 40), serial());
        return framed(0, 0x83, "02000014", serial(), "02010044", t10, "01030008", wwn);
      },
      "vpd 89": async (sent) => {
        const names = bytes(text("linux", 8), text("libata", 16), text("3.00", 4));
        const signature = page(24, { 0: "34 80 40 00 01", 12: "01", 20: "ec" });
        return framed(0, 0x89, page(4), names, signature, await this.bytesOf("identify", sent));
      },
      "mode 01": modePage(0x01, 0, page(10, { 0: "80" })),
      "mode 08": modePage(0x08, 0, page(18, { 0: "04" })),
      "mode 0a": modePage(0x0a, 0, "02 00 00 00 00 00 ff ff 00 1e"),
    };
  }

  #pages(words: Record<number, number>, given: Record<number, SimulatedAttribute | null>): Answers {
    const table = () =>
      Object.entries({ ...attributesOf(this.state), ...given })
        .filter(([, attribute]) => attribute).map(([id, attribute]) => ({
          id: Number(id),
          ...attribute!,
        }));
    return {
      "identify": () => identify({ ...identifyWords(this.state), ...words }, this.state.model),
      "smart-data": () => smartDataOf(this.state, table()),
      "smart-thresholds": () => thresholds(table().map(({ id, threshold = 0 }) => [id, threshold])),
      "smart-log 01": summed(block({ 0: [1] })),
      "smart-log 06": () => selfTestLog(...ring(this.state, 21)),
      "gpl 03": summed(block({ 0: [1] })),
      "gpl 04": () => statistics(this.state),
      "gpl 07": () => extendedSelfTestPage(...ring(this.state, 19)),
    };
  }

  async #directory(kind: string, sent: SentCommand): Promise<Uint8Array> {
    const directory = block({ 0: [1] });
    for (const [log] of this.listed(kind).filter(([log]) => log > 0)) {
      const { length } = await this.bytesOf(`${kind} ${hex(log)}`, sent);
      directory.set(le(Math.max(1, Math.ceil(length / SECTOR)), 2), 2 * log);
    }
    return directory;
  }

  async #readSectors(sent: SentCommand): Promise<Reply> {
    const { lba, count } = taskFile(sent.cdb!);
    const sectors = count || 0x10000;
    if (this.state.locked) return failed(sent, "aborted");
    if (lba + sectors > this.state.blocks) return failed(sent, "notFound", lba);
    const { data, bad } = await this.access(lba, sectors);
    return data ? { ...completed(sent), data } : failed(sent, "uncorrectable", bad);
  }

  /** Only the off-line tests are simulated. A new one aborts the one that is running. */
  #selfTest(sent: SentCommand): Answer {
    const code = taskFile(sent.cdb!).lba % 256;
    if (![KINDS.short, KINDS.extended, ABORT].includes(code)) return null;
    this.state.endSelfTest("aborted");
    if (code !== ABORT) this.state.startSelfTest(code === KINDS.short ? "short" : "extended");
    return completed(sent);
  }
}

/** Success. With CK_COND the output registers come back, always in descriptor sense data. */
export function completed({ cdb }: SentCommand, { count = 0, lba = 0 } = {}): Reply {
  const { extend, checkCondition } = taskFile(cdb!);
  if (!checkCondition) return {};
  const [a, b, c, d, e, f] = le(lba, 6);
  const registers = [Number(extend), 0, count >> 8, count & 0xff, d, a, e, b, f, c, 0, 0x50];
  return { sense: bytes("72 01 00 1d 00 00 00 0e 09 0c", registers) };
}

/** An ATA error. Its registers are in fixed sense data, which has room for 24 bits of the LBA. */
function failed({ cdb }: SentCommand, kind: keyof typeof ERRORS, lba = 0): Reply {
  const [error, translated] = ERRORS[kind];
  const flags = taskFile(cdb!).extend ? 0x80 | (lba >= 2 ** 24 ? 0x20 : 0) : 0;
  const data = translated.slice();
  data.set([error, 0x51, 0, 0, 10, flags, ...le(lba, 3)], 3);
  return { sense: data };
}

function identifyWords({ serial, firmware, wwn, blocks, blockSize, rpm, locked }: State) {
  const words: Record<number, number> = {
    0: 0x0040,
    49: 0x0f00, // LBA and DMA
    50: 0x4000,
    76: 0x010e, // NCQ, up to 6 Gb/s
    77: 0x0006, // at 6 Gb/s now
    80: 0x07f0, // up to ACS-3
    82: 0x0069, // SMART, power management, write cache and look-ahead
    83: 0x4400, // 48-bit addresses
    84: 0x4123, // error log, self-tests, GPL and a WWN
    85: 0x0069,
    86: 0x0400,
    87: 0x4123,
    106: blockSize === SECTOR ? 0x4000 : 0x5000,
    168: 2, // 3.5 inches
    217: rpm || 1,
    222: 0x107f, // up to SATA 3.1
  };
  // The security feature set is supported, enabled and locked.
  if (locked) Object.assign(words, { 82: words[82] | 2, 85: words[85] | 2, 128: 0x0007 });
  const put = (first: number, data: Uint8Array, read = readBe) => {
    for (let at = 0; at < data.length; at += 2) words[first + at / 2] = read(data, at, 2);
  };
  put(10, text(serial, 20));
  put(23, text(firmware, 8));
  put(60, bytes(le(Math.min(blocks, 0x0fffffff), 4)), readLe);
  put(100, bytes(le(blocks, 8)), readLe);
  put(108, bytes(wwn));
  if (blockSize !== SECTOR) put(117, bytes(le(blockSize / 2, 4)), readLe);
  return words;
}

function attributesOf(state: State): Record<number, SimulatedAttribute | null> {
  return {
    5: { raw: state.grownDefects, flags: 0x33, value: state.failing ? 1 : 100, threshold: 10 },
    9: { raw: state.hours },
    12: { raw: state.powerCycles },
    177: state.rpm ? null : { raw: 0, value: Math.max(1, 100 - whole(state.wear)) },
    187: { raw: state.mediaErrors },
    192: { raw: state.unsafeShutdowns },
    194: { raw: Math.max(0, state.temperature), flags: 0x22 },
    197: { raw: state.pendingSectors },
    199: { raw: state.linkErrors },
    241: { raw: state.bytesWritten / state.blockSize },
    242: { raw: state.bytesRead / state.blockSize },
  };
}

/** The execution status in the high half, and the tenths that remain in the low one. */
function statusByte(status: number, progress = 1): number {
  return status << 4 | Math.min(9, Math.ceil(10 * (1 - progress) - 1e-6));
}

function smartDataOf(state: State, table: (SimulatedAttribute & { id: number })[]): Uint8Array {
  const data = smartData(
    table.map(({ id, flags = 0x32, value = 100, worst = value, raw }) => {
      return [id, flags, value, worst, whole(raw)];
    }),
  );
  const { selfTest, selfTests: [last], selfTestMinutes: { short } } = state;
  const extended = claimedMinutes(state);
  if (selfTest) data[363] = statusByte(0xf, selfTest.progress);
  else if (last && last.result !== "unfinished") {
    data[363] = statusByte(RESULTS[last.result], last.progress);
  }
  data.set([short, Math.min(extended, 0xff), 0, ...le(extended, 2)], 372);
  return summed(data);
}

/** A self-test log is a ring: the index of its newest entry, and the entries by slot. */
function ring({ selfTests }: State, size: number): [number, SelfTestRow[]] {
  const slots: SelfTestRow[] = [];
  selfTests.toReversed().forEach(({ kind, result, hours, lba = 0, progress }, index) => {
    slots[index % size] = [KINDS[kind], statusByte(RESULTS[result], progress), hours, lba];
  });
  return [selfTests.length && (selfTests.length - 1) % size + 1, slots];
}

function statistics(state: State): Uint8Array {
  const { blockSize, temperature } = state;
  const pages: Record<number, Record<number, number>> = {
    1: {
      8: state.powerCycles,
      16: state.hours,
      24: state.bytesWritten / blockSize,
      40: state.bytesRead / blockSize,
    },
    ...state.rpm ? { 3: { 32: state.grownDefects } } : { 7: { 8: Math.min(state.wear, 255) } },
    4: { 8: state.mediaErrors },
    5: { 8: whole(temperature) & 0xff, 88: state.temperatureLimit },
    6: { 24: state.linkErrors },
  };
  const numbers = Object.keys(pages).map(Number);
  const log = page(8 * SECTOR, { 0: "01", 8: [numbers.length + 1, 0, ...numbers] });
  for (const number of numbers) {
    const entries = Object.entries(pages[number])
      .map(([at, value]): [number, number, number] => [Number(at), whole(value), 0xc0]);
    log.set(statisticsPage(number, entries), number * SECTOR);
  }
  return log;
}
