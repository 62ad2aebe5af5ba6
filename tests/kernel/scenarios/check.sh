# health beside smartctl, check on sound and failing drives, and diff over some use.
for drive in DISK SATA DEBUG NVME SICK_NVME; do
  eval "node=\$$drive"
  [ "$drive" != SATA ] || smartctl -t short "$node" >/dev/null
  record "smartctl-$drive" smartctl -j -P ignore -a "$node"
done
record health bitframe health --json "$DISK" "$SATA" "$DEBUG" "$NVME" "$SICK_NVME" "${NVME}n1"
record smartctl-namespace smartctl -j -i "${NVME}n1"

record sound bitframe check --json --defaults --conformance "$SATA" "$NVME"
record failing bitframe check "$SICK_NVME"
record mute bitframe check --json "$DISK" "$CDROM"

files="deno run --allow-all cli.ts"
namespace="${NVME}n1"
$files capture "$namespace" -o /tmp/before.json
dd if=/dev/zero of="$namespace" bs=1M count=4 conv=fsync 2>/dev/null
record used $files diff --json /tmp/before.json "$namespace"
record swapped $files diff --json /tmp/before.json "$SICK_NVME"

# Every command times out, while its SCSI status says GOOD.
scsi_debug_set opts=4 every_nth=1
record timeout bitframe check --json --timeout 1 "$DEBUG"
scsi_debug_set every_nth=0 opts=0
