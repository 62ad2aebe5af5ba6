# The rig itself: each name stands for the drive that it promises, and records are faithful.
record disk sg_inq "$DISK"
record cdrom sg_inq "$CDROM"
record sata sg_inq "$SATA"
record debug sg_inq "$(block_node "$DEBUG")"
record nvme nvme id-ctrl -o json "$NVME"
record sick nvme smart-log -o json "$SICK_NVME"
record failure sh -c 'printf "\377\000\r\n"; echo oh >&2; exit 7'
record interfaces ls /sys/class/net
scsi_debug ptype=1
record tape sg_inq "$DEBUG"
record deno deno eval "console.log(Deno.version.deno)"
cached() { find /deno_dir/gen -type f -exec cat {} + | md5sum; }
before=$(cached)
record inquiry bitframe inquiry "$DEBUG"
record transpiled test "$before" != "$(cached)"
