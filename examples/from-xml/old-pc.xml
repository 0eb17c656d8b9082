<domain type='qemu'>
  <name>old-pc</name>
  <memory unit='MiB'>256</memory>
  <os>
    <type arch='x86_64' machine='pc'>hvm</type>
  </os>
  <features>
    <acpi/>
  </features>
  <clock offset='localtime'/>
  <devices>
    <disk type='file' device='disk'>
      <driver name='qemu' type='qcow2'/>
      <source file='/var/lib/libvirt/images/old-pc.qcow2'/>
      <target dev='hda' bus='ide'/>
    </disk>
    <interface type='user'>
      <model type='e1000'/>
    </interface>
    <graphics type='vnc'/>
  </devices>
</domain>
