# Every kind of node, and every way in which opening one can fail.

nodes=$(echo /dev/sg* /dev/sd? /dev/sr0)
record inquiry bitframe inquiry $nodes
for node in $nodes; do record "sg_inq-${node##*/}" sg_inq -d "$node"; done
record raw bitframe inquiry "$DEBUG" --raw
record sg_raw sg_inq --only --raw "$DEBUG"
record hex bitframe inquiry "$DEBUG" --hex

generic=/dev/ng${NVME#/dev/nvme}n2
record nvme-nodes bitframe id-ctrl "$NVME" "${NVME}n1" "$generic"
record nvme-namespace bitframe id-ns "${NVME}n1" "$generic"
dual_port bind
wait_for '[ $(ls -d /sys/class/block/nvme*c*n1 2>/dev/null | wc -l) = 2 ]'
shared=$(ls -d /sys/class/nvme-subsystem/*/nvme*n1 | while read -r block; do
  if grep -q NVME0003 "$block/../serial"; then echo "/dev/${block##*/}"; fi
done)
record multipath bitframe id-ctrl "$shared"
dual_port unbind
record other-protocol bitframe inquiry "$NVME"

disk=$(block_node "$DISK")
record unusable bitframe inquiry /dev/sg99 /dev/null /dev/ttyS0 /dev/.
record no-ffi deno run cli.ts inquiry "$DISK"
record no-root su nobody -c "DENO_FLAGS=--quiet bitframe inquiry $DISK $disk"
chmod o+r "$SICK_NVME"
record no-capability su nobody -c "DENO_FLAGS=--quiet bitframe smart-log $SICK_NVME"
chmod o-r "$SICK_NVME"

scsi_debug max_luns=32 no_uld=1
many=$(sg_node scsi_debug)
record many-nodes echo "$many"
record many bitframe vpd --page sn $many
for node in $many; do
  tail -c +5 "/sys/class/scsi_generic/${node##*/}/device/vpd_pg80"
  echo
done >/tmp/serials
record many-serials cat /tmp/serials

scsi_debug
record own deno run --allow-ffi tests/kernel/scenarios/transport_own.ts "$DEBUG" "$NVME" "$SATA"

# Closing a tape's node would rewind it. The driver counts every command that it sends.
load_modules st
scsi_debug ptype=1
tape=$(ls /sys/class/scsi_generic/${DEBUG##*/}/device/scsi_tape | grep -x 'st[0-9]*')
record tape-before cat "/sys/class/scsi_tape/$tape/stats/other_cnt"
record tape bitframe inquiry "/dev/$tape"
record tape-after cat "/sys/class/scsi_tape/$tape/stats/other_cnt"
: <"/dev/$tape"
record tape-opened cat "/sys/class/scsi_tape/$tape/stats/other_cnt"

# Without the sg driver a disk is reached through its block node, and a tape not at all.
wait_for 'rmmod sg'
record without-sg bitframe inquiry "$disk" /dev/sr0 "/dev/$tape"
insmod /modules/sg.ko*
rmmod st
# Later scenarios rely on the numbers.
[ "$(sg_node 'QEMU QEMU HARDDISK') $(sg_node 'ATA ')" = "$DISK $SATA" ]
