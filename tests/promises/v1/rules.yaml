# Every key of format version 1. Later releases must read this file as it is.
version: 1
defaults: true
rules:
  - { name: named, query: health, path: verdict, equals: passed }
  - { query: health, path: serial, notEquals: "" }
  - { query: id-ctrl, path: ver.mjr, oneOf: [1, 2] }
  - { query: smart-log, path: compositeTemperature, min: 273, max: 373, above: 0, below: 0x400 }
  - { query: smart-log, path: mediaAndDataIntegrityErrors, below: "18446744073709551616" }
  - { query: id-ctrl, path: sn, matches: "^NVME\\d{4}$", model: QEMU, protocol: [nvme] }
  - { query: id-ns, options: { nsid: 2 }, path: nsze, present: true }
  - { query: health, path: lastSelfTest.result, equals: passed, optional: true }
  - { query: inquiry, path: vendor, equals: ATA, protocol: sata }
