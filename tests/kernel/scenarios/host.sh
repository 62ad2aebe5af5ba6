# list and disk, beside the peer tools, /proc, stat -f and df.
disk=$(block_node "$DEBUG")
printf 'n\np\n1\n\n\nw\n' | fdisk "$disk" >/dev/null
wait_for "[ -e ${disk}1 ]"
mke2fs -m 10 "${disk}1" >/dev/null
load_modules ext4
place='/tmp/a b\c'
mkdir "$place"
mount -t ext4 "${disk}1" "$place"
dd if=/dev/zero of="$place/file" bs=1k count=3000 2>/dev/null
mount -o remount,ro "$place"
dual_port bind
wait_for '[ $(ls -d /sys/class/block/nvme*c*n1 2>/dev/null | wc -l) = 2 ]'

record list su nobody -c 'bitframe list --json'
record table bitframe list
record nodes sh -c 'ls /dev/sg* /dev/sd? /dev/sr* /dev/nvme* /dev/ng*'
record sg_map sg_map
for node in "$DISK" "$CDROM" "$SATA" "$DEBUG"; do
  record "inquiry-${node##*/}" sg_inq "$node"
  record "capacity-${node##*/}" sg_readcap --16 "$node"
done
record nvme nvme list -o json

record io bitframe disk io
record diskstats cat /proc/diskstats
record partitions bitframe disk partitions
record mounts bitframe disk partitions --all
record proc-mounts cat /proc/mounts
record usage bitframe disk usage "$place/file" /proc /absent
record stat stat -f -c '%S %b %f %a %c %d' "$place"
record df df -P "$place"

# A FUSE mount without a server never answers, like a dead network mount.
load_modules fuse
mkdir /tmp/dead
exec 9<>/dev/fuse
mount -t fuse -o fd=9,rootmode=40000,user_id=0,group_id=0 dead /tmp/dead
record dead bitframe disk usage --timeout 2 /tmp/dead "$place"
exec 9>&-
umount /tmp/dead

dual_port unbind
umount "$place"
scsi_debug ptype=1
load_modules st
record tape bitframe list --json
rmmod st
