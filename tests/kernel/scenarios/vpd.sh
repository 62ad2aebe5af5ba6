# INQUIRY, VPD pages, capacities and lists on every SCSI drive, by the CLI and by sg3_utils.

# both NAME 'OUR ARGUMENTS' 'PEER COMMAND' NODE...: ours on all nodes at once, the peer on each.
both() {
  local name="$1" ours="$2" peer="$3" node
  shift 3
  record "$name" bitframe $ours "$@"
  for node; do record "$name.${node##*/}" $peer "$node"; done
}

# pages NAME NODE...: every VPD page. The peer records each under its decimal code.
pages() {
  local name="$1" node code
  shift
  record "$name" bitframe vpd --all "$@"
  for node; do
    for code in $(sg_vpd --raw "$node" | od -An -v -j4 -tu1); do
      record "$name.${node##*/}.$code" sg_vpd --page="${code/131/di_asis}" "$node"
    done
  done
}

scsi_debug lbpws=1 physblk_exp=3 lowest_aligned=7 dif=1
both inquiry.all inquiry 'sg_inq --descriptors' /dev/sg* /dev/sd* /dev/sr0
pages vpd.all /dev/sg*
both capacity.all capacity 'sg_readcap --16 --readonly' /dev/sg*
both short 'capacity --ten' 'sg_readcap --readonly' /dev/sg*
both luns.all 'luns --select 2' 'sg_luns --select=2 --quiet --readonly' /dev/sg*
both opcodes 'opcodes --rctd' 'sg_opcodes --rctd --unsorted' /dev/sg*

# Two islands of mapped blocks. scsi_debug gives one extent for each command.
for block in 64 4096; do
  dd if=/dev/zero of="$(block_node "$DEBUG")" bs=512 seek=$block count=64 conv=fsync
done
both extents lba-status 'sg_get_lba_status --readonly' /dev/sg*
for block in 64 128 4096 4160; do
  record "extents.from.$block" sg_get_lba_status --readonly --lba=$block "$DEBUG"
done

# 2048 zones, which take three commands.
scsi_debug zbc=managed zone_size_mb=1 zone_nr_conv=2 lbpu=0 virtual_gb=2
sg_zone --open --zone=8192 "$DEBUG"
sg_zone --finish --zone=$((1500 * 2048)) "$DEBUG"
both inquiry.zoned inquiry 'sg_inq --descriptors' "$DEBUG"
pages vpd.zoned "$DEBUG"
both capacity.zoned capacity 'sg_readcap --16 --readonly' "$DEBUG"
both zones.all zones 'sg_rep_zones --readonly --maxlen=262144' /dev/sg*
both zones.range 'zones --start 8200 --limit 2' 'sg_rep_zones --readonly --start=8200 --num=2' "$DEBUG"

# Tapes, and more of them than the first REPORT LUNS has room for.
scsi_debug ptype=1 max_luns=65 no_uld=1
both inquiry.tape inquiry 'sg_inq --descriptors' "$DEBUG"
pages vpd.tape "$DEBUG"
both luns.many luns 'sg_luns --quiet --readonly' "$DEBUG"
