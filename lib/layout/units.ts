/** The units that the bundled layouts use, and that rules can convert. */

/** What one step of a value is worth. */
export interface Unit {
  /** What it measures. Units with the same base convert into each other. */
  readonly base: string;
  /** How many of the base one step is. */
  readonly scale: number;
}

const SCALES: { readonly [base: string]: { readonly [unit: string]: number } } = {
  "bytes": {
    "bytes": 1,
    "× 4 bytes": 4,
    "× 16 bytes": 16,
    "× 64 bytes": 64,
    "× 512 bytes": 512,
    "× 512,000 bytes": 512_000,
    "KiB": 2 ** 10,
    "× 4 KiB": 2 ** 12,
    "× 64 KiB": 2 ** 16,
    "× 128 KiB": 2 ** 17,
    "MiB": 2 ** 20,
    "MB": 1e6,
    "GB": 1e9,
  },
  "µs": {
    "µs": 1,
    "× 10 µs": 10,
    "× 100 µs": 100,
    "ms": 1e3,
    "× 5 ms": 5e3,
    "× 100 ms": 1e5,
    "s": 1e6,
    "min": 60e6,
    "× 5 min": 300e6,
    "h": 3600e6,
  },
  "mV": { "mV": 1, "× 10 mV": 10 },
  "°C": { "°C": 1, "× 0.1 °C": 0.1 },
  "mA": { "mA": 1, "× 10 mA": 10 },
  "%": { "%": 1, "× 0.5 %": 0.5, "× 0.1 %": 0.1, "× 0.01 %": 0.01, "1/65536": 100 / 65536 },
};

/** A block's size is the drive's own, and kelvins differ from °C by more than a factor. */
const UNSCALED = ["blocks", "K", "rpm", "MT/s", "cycles", "intervals", "threshold sets"];

function allUnits(): Map<string, Unit> {
  const units = new Map<string, Unit>();
  for (const [base, scales] of Object.entries(SCALES)) {
    for (const [unit, scale] of Object.entries(scales)) units.set(unit, { base, scale });
  }
  for (const base of UNSCALED) units.set(base, { base, scale: 1 });
  return units;
}

/** The known units, by the text that a field's `unit` has. */
export const UNITS: ReadonlyMap<string, Unit> = /* @__PURE__ */ allUnits();
