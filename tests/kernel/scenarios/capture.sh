# A capture of each drive, and every query of it beside the same query of the drive.
for node in "$NVME" "$SICK_NVME"; do record "errors-before-${node##*/}" nvme smart-log "$node" -o json; done
record scsi-disk bitframe capture "$DISK"
record sata-disk bitframe capture "$SATA"
record scsi-debug bitframe capture "$DEBUG"
record nvme bitframe capture "$NVME"
DENO_FLAGS="--allow-read --allow-write" record nvme-failing-written bitframe capture "$SICK_NVME" -o /tmp/sick.json
record nvme-failing cat /tmp/sick.json
for node in "$NVME" "$SICK_NVME"; do record "errors-after-${node##*/}" nvme smart-log "$node" -o json; done

record live bitframe smart-log "$SICK_NVME"
record replayed deno run --allow-read cli.ts smart-log /tmp/sick.json

RECORD_SECONDS=400
compare="deno run --allow-ffi tests/kernel/scenarios/capture_compare.ts"
record compare $compare "$DISK" "$CDROM" "$SATA" "$DEBUG" "$NVME" "${NVME}n1" "${NVME}n2" "$SICK_NVME"
scsi_debug zbc=managed dev_size_mb=64 zone_size_mb=4
record compare-zoned $compare "$DEBUG"
scsi_debug ptype=1
record compare-tape $compare "$DEBUG"
