# Hardware that a fleet file has no words for goes in libvirt's own XML, and is reviewed like the rest.
version: 1
name: legacy

templates:
  old:
    xml: old-pc.xml
    count: 2
