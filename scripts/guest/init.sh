#!/bin/busybox sh
# The initramfs: loads the drivers and hands over to the root filesystem on the disk.
busybox mount -t devtmpfs dev /dev
for module in /modules/*; do busybox insmod "$module"; done

for partition in /dev/vd?2; do
  busybox mount -t ext4 -o noatime "$partition" /root || continue
  busybox mount --move /dev /root/dev
  exec busybox switch_root /root /bin/init
done
echo 'qq2-guest: no root filesystem; attach this image as a virtio disk'
exec busybox sh
