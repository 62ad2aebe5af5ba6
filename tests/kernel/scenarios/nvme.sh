# Every NVMe query beside nvme-cli, on the nodes of a controller, a namespace and a generic device.
GENERIC=/dev/ng${NVME#/dev/nvme}
NODES="$NVME ${NVME}n1 ${GENERIC}n1 ${NVME}n2 ${GENERIC}n2 $SICK_NVME"
NAMESPACES="${NVME}n1 ${GENERIC}n1 ${NVME}n2 ${GENERIC}n2 ${SICK_NVME}n1"
ZONED="${NVME}n2 ${GENERIC}n2"

# both NAME NODES OURS THEIRS: one run of ours for all the nodes, and one of nvme-cli for each.
both() {
  local node
  record "$1" bitframe $3 $2
  for node in $2; do record "$1.${node##*/}" nvme $4 "$node"; done
}

# So that counters are not zero, and zones are not all alike: full, open and empty.
dd if="${NVME}n1" of=/dev/null bs=64k count=40 iflag=direct
dd if=/dev/zero of="${NVME}n1" bs=64k count=20 oflag=direct
nvme zns finish-zone "${NVME}n2" --start-lba 0x8000
dd if=/dev/zero of="${NVME}n2" bs=4k count=3 seek=$((0x10000)) oflag=direct
nvme set-feature "$NVME" --feature-id 4 --value $((1 << 20 | 260))

for query in id-ctrl list-ns smart-log error-log fw-log; do
  both $query "$NODES" $query "$query -o json"
done
both id-ns "$NAMESPACES" id-ns "id-ns -o json"
both ns-descs "$NAMESPACES" ns-descs "ns-descs -o json"
both id-ns-2 "$NVME ${NVME}n1" "id-ns --nsid 2" "id-ns -o json -n 2"
both smart-log-2 "$NVME" "smart-log --nsid 2" "smart-log -o json -n 2"
both effects-log "$NODES" effects-log "effects-log -o json --csi 0"
both effects-log-zoned "$NVME" "effects-log --csi 2" "effects-log -o json --csi 2"
both zoned-id-ctrl "$NVME" "id-ctrl --zoned" "zns id-ctrl -o json"
both zoned-id-ns "$ZONED" "id-ns --zoned" "zns id-ns -o json"
both zones "$ZONED" zones "zns report-zones -o json"
both zones-range "$ZONED" "zones --start 0x8001 --limit 2" "zns report-zones -o json -s 0x8001 -d 2"
record get-log bitframe get-log --all --raw "$NVME"
for log in 1:64 2:512 3:512 5:4096; do
  record "get-log.${log%:*}" nvme get-log "$NVME" -b -i "${log%:*}" -l "${log#*:}"
done

record features.0 bitframe get-feature --all "${NVME}n1" "${GENERIC}n1"
record features.1 bitframe get-feature --all --select default "${NVME}n1"
record features.3 bitframe get-feature --all --select capabilities "${NVME}n1"
for select in 0 1 3; do
  for id in 1 2 4 5 6 7 8 9 10 11 14; do
    record "feature.$select.$id" nvme get-feature "${NVME}n1" -f $id -s $select
  done
  record "feature.$select.4.under" nvme get-feature "${NVME}n1" -f 4 -s $select -c $((1 << 20))
done
record timestamp nvme get-feature "$NVME" -H -f 14

record self-test-log bitframe self-test-log "$NVME"
record self-test-log.peer nvme self-test-log "$NVME"
record refused bitframe get-log --page 0xca "$NVME"
record refused.peer nvme get-log -i 0xca -l 512 "$NVME"
record no-zones bitframe zones "${NVME}n1" "$NVME"
record zones-elsewhere bitframe zones --nsid 2 "$NVME"
