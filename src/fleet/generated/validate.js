// Generated from schemas/fleet.schema.json by `npm run generate`. Do not edit.
"use strict";export const validate=ue;export default ue;const l={$schema:"http://json-schema.org/draft-07/schema#",title:"F\
leetFile",description:"A qq2 fleet file, format version 1.",type:"object",additionalProperties:!1,required:["v\
ersion","name","templates"],patternProperties:{"^x-":{description:"Ignored: a place for YAML anchors."}},properties:{
version:{description:"The format's version.",const:1},name:{description:"What this file owns on a host. Clones\
 are named NAME-TEMPLATE-NUMBER.",type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"\
a name has up to 40 letters, digits, - and _, and begins with a letter or digit"},id:{description:"Tells this \
fleet from another of the same name. `qq2 init` and `qq2 import` write one.",type:"string",pattern:"^[A-Za-z0-\
9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"an id has up to 40 letters, digits, - and _, and begins with a l\
etter or digit"},migration:{description:"How the memory and disks of a running guest travel when its host is d\
rained.",enum:["tls","unencrypted"],default:"tls"},connection:{description:"A libvirt URI. The first of -c, th\
is, LIBVIRT_DEFAULT_URI and libvirt.conf counts.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},storage:{description:"A directory pool's name, or an absolute directory on the host.",type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},templates:{description:"\
Templates by name.",type:"object",minProperties:1,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9\
_-]*$",maxLength:40,errorMessage:"a name has up to 40 letters, digits, - and _, and begins with a letter or di\
git"},additionalProperties:{$ref:"#/definitions/template"}},networks:{description:"Networks by name.",type:"ob\
ject",maxProperties:1e3,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"\
a name has up to 40 letters, digits, - and _, and begins with a letter or digit"},additionalProperties:{title:"\
NetworkEntry",type:"object",additionalProperties:!1,properties:{mode:{description:"How it reaches the outside.",
enum:["nat","isolated","route"],default:"nat"},cidr:{description:"Its IPv4 range. The host takes the first add\
ress.",type:"string",pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}/[0-9]{1,2}$",errorMessage:"write an IPv4 range, as\
 in 10.10.0.0/24"},domain:{description:"The DNS domain of its guests.",type:"string",pattern:"^[A-Za-z0-9]([A-\
Za-z0-9.-]*[A-Za-z0-9])?$",maxLength:200,errorMessage:"write a DNS name, as in lab.test"},xml:{description:"A \
network XML file, in the place of the other keys.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"}}}},pools:{description:"Directory pools by name.",type:"object",maxProperties:1e3,propertyNames:{
type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"a name has up to 40 letters, di\
gits, - and _, and begins with a letter or digit"},additionalProperties:{title:"PoolEntry",type:"object",additionalProperties:!1,
required:["path"],properties:{path:{description:"An absolute directory on the host.",type:"string",pattern:"^/\
[^\\u0000-\\u001f]+$",errorMessage:"it must be an absolute directory on the host"}}}},secrets:{description:"Se\
crets by name. A value never stands in this file.",type:"object",maxProperties:1e3,propertyNames:{type:"string",
pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"a name has up to 40 letters, digits, - and _,\
 and begins with a letter or digit"},additionalProperties:{title:"SecretEntry",type:"object",additionalProperties:!1,
properties:{env:{description:"The environment variable that holds the value.",type:"string",pattern:"^[A-Za-z_\
][A-Za-z0-9_]*$",errorMessage:"it must be a variable's name, without a $"},file:{description:"The file that ho\
lds the value.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}},
filters:{description:"Network filters by name.",type:"object",maxProperties:1e3,propertyNames:{type:"string",pattern:"\
^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"a name has up to 40 letters, digits, - and _, and begi\
ns with a letter or digit"},additionalProperties:{title:"FilterEntry",type:"object",additionalProperties:!1,required:[
"xml"],properties:{xml:{description:"An nwfilter XML file.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001\
f]*$",errorMessage:"write it on one line"}}}},hosts:{description:"Hosts by name, in the place of `connection`.",
type:"object",minProperties:1,maxProperties:1e3,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-\
]*$",maxLength:40,errorMessage:"a name has up to 40 letters, digits, - and _, and begins with a letter or digi\
t"},additionalProperties:{anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"writ\
e it on one line"},{title:"HostEntry",type:"object",additionalProperties:!1,required:["connection"],properties:{
connection:{description:"A libvirt URI.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},storage:{description:"In the place of the fleet's, on this host.",type:"string",minLength:1,
pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},drain:{description:"Move its clones to th\
e other hosts, and place none on it.",type:"boolean",default:!1}}}]}}},definitions:{state:{description:"The po\
wer state to keep clones in. `any` leaves power alone.",enum:["running","off","paused","saved","any"],default:"\
running"},memory:{description:"Memory, with a unit as libvirt reads it: G and GiB are powers of 1024, GB of 10\
00.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"\
a size needs a unit, as in 512MiB or 2GiB"},vcpus:{description:"Virtual CPUs.",type:"integer",minimum:1,maximum:4096},
diskSize:{description:"Grows the first disk to this size. It never shrinks.",type:"string",pattern:"^\\s*[0-9]+\
(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB o\
r 2GiB"},disks:{description:"Blank disks by name, one of each per clone. The guest sees the name as the disk's\
 serial number.",type:"object",maxProperties:16,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-\
]*$",maxLength:20,errorMessage:"a disk's name has up to 20 letters, digits, - and _, and begins with a letter \
or digit"},additionalProperties:{description:"The disk's size.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s\
?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"}},nics:{
description:"One interface for each entry: a network's name, `user`, or a mapping.",type:"array",maxItems:16,items:{
anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"\
NicEntry",type:"object",additionalProperties:!1,properties:{network:{description:"A libvirt network's name.",type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},bridge:{description:"\
A bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one\
 line"},address:{description:"Clone 1's IPv4 address: on a network that this file declares, or with its prefix\
 on a bridge. Clone n gets this plus n \u2212 1.",type:"string",pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}(/[0-9]{1\
,2})?$",errorMessage:"write an IPv4 address, as in 10.10.0.10, or on a bridge 192.0.2.10/24"},filter:{description:"\
A filter of this file, or one that the host has.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},gateway:{description:"With an address on a bridge: the default route.",type:"string",pattern:"\
^[0-9]{1,3}(\\.[0-9]{1,3}){3}$",errorMessage:"write an IPv4 address, as in 192.0.2.1"},dns:{description:"With \
an address on a bridge: the name servers.",anyOf:[{type:"string",pattern:"^[0-9A-Fa-f.:]{2,45}$",errorMessage:"\
write IP addresses, as in [192.0.2.1, 192.0.2.2]"},{type:"array",maxItems:8,items:{type:"string",pattern:"^[0-\
9A-Fa-f.:]{2,45}$",errorMessage:"write IP addresses, as in [192.0.2.1, 192.0.2.2]"}}]},mac:{description:"Clone\
 1's MAC address. Clone n gets this plus n \u2212 1.",type:"string",pattern:"^[0-9A-Fa-f]{2}([:-][0-9A-Fa-f]{2\
}){5}$",errorMessage:'write a MAC address, as in "52:54:00:00:01:01"'}}}]}},firmware:{description:"`uefi` give\
s each clone its own NVRAM.",enum:["bios","uefi"]},tpm:{description:"An emulated TPM 2.0. The host needs swtpm\
.",type:"boolean"},graphics:{description:"A display that listens on loopback, with a password that only libvir\
t tells.",enum:["none","spice","vnc"]},autostart:{description:"Start clones when the host starts.",type:"boole\
an",default:!1},protect:{description:"Refuse to remove or replace clones. It is kept on the clone, so deleting\
 the template does not lift it.",type:"boolean",default:!1},shutdown:{description:"How guests are shut down.",
type:"object",additionalProperties:!1,properties:{timeout:{description:"How long a guest has to shut down.",type:"\
string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or 5m",default:"\
60s"},force:{description:"Power off a guest that has not shut down by then, instead of failing.",type:"boolean",
default:!1}}},override:{title:"SettingsEntry",type:"object",additionalProperties:!1,properties:{state:{$ref:"#\
/definitions/state"},memory:{$ref:"#/definitions/memory"},vcpus:{$ref:"#/definitions/vcpus"},diskSize:{$ref:"#\
/definitions/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{$ref:"#/definitions/nics"},firmware:{$ref:"\
#/definitions/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"#/definitions/graphics"},autostart:{$ref:"\
#/definitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{$ref:"#/definitions/shutdown"},cloudInit:{
$ref:"#/definitions/cloudInit"},ready:{$ref:"#/definitions/ready"},sshUser:{$ref:"#/definitions/sshUser"},encrypt:{
$ref:"#/definitions/encrypt"},cpu:{$ref:"#/definitions/cpu"},ports:{$ref:"#/definitions/ports"}}},template:{title:"\
TemplateEntry",type:"object",additionalProperties:!1,properties:{image:{description:"A qcow2 or raw file relat\
ive to the fleet file, which may be packed; or a built-in image, a download, an image in a registry, or a volu\
me on the host.",anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on o\
ne line"},{title:"ImageEntry",type:"object",additionalProperties:!1,properties:{os:{description:"A name from `\
qq2 image catalog`. It also gives sshUser and firmware, and turns on cloudInit.",type:"string",minLength:1,pattern:"\
^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},mirror:{description:"With `os`: a server that has \
a copy of the distribution's folder.",type:"string",pattern:"^https?://[^\\s?#]+$",errorMessage:"it must be th\
e http:// or https:// URL of a folder"},volume:{description:"The volume's name, or the absolute path of a disk\
 on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},
pool:{description:"Its pool. The default is the fleet's storage.",type:"string",minLength:1,pattern:"^[^\\u0000\
-\\u001f]*$",errorMessage:"write it on one line"},oci:{description:"A KubeVirt containerDisk in an OCI registr\
y, by tag or by digest.",type:"string",minLength:1,maxLength:600,examples:["registry.example.org/lab/web:v1"]},
url:{description:"Where to download the image from. It may be packed with gzip, xz, zstd or bzip2.",type:"stri\
ng",pattern:"^https?://\\S+$",errorMessage:"it must begin with http:// or https://, and have no spaces"},checksum:{
description:"Of the download: sha256:HEX, sha512:HEX, or the URL of a SUMS file that lists it.",type:"string",
pattern:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https?://\\S+)$",errorMessage:"it \
must be sha256: and 64 hex digits, sha512: and 128, or the URL of a SUMS file"}}}]},domain:{description:"A lib\
virt domain: its hardware and all of its writable disks.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]\
*$",errorMessage:"write it on one line"},xml:{description:"A domain XML file, relative to the fleet file. Its \
disk paths are the host's. Beside `image`, its first disk is the image.",type:"string",minLength:1,pattern:"^[\
^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},base:{description:"With `domain` or `xml`: qcow2 fil\
es on the host that take the place of its disks, by target device. `qq2 image commit` writes this.",type:"obje\
ct",propertyNames:{type:"string",pattern:"^[a-z]+$",errorMessage:"a disk is named by its target device, such a\
s vda"},additionalProperties:{type:"string",pattern:"^/[^\\u0000-\\u001f]*$",errorMessage:"give an absolute pa\
th on the host"}},copy:{description:"false backs clones by the host's disk itself, guarded by its fingerprint.",
type:"boolean",default:!0},count:{description:"Clones are numbered from 1 to this.",type:"integer",minimum:0,maximum:1e5,
default:1},overrides:{description:"Settings for some clones, by number set, such as 8-10 or 1-5,^3. A later en\
try wins.",type:"object",additionalProperties:{$ref:"#/definitions/override"}},state:{$ref:"#/definitions/stat\
e"},memory:{$ref:"#/definitions/memory"},vcpus:{$ref:"#/definitions/vcpus"},diskSize:{$ref:"#/definitions/disk\
Size"},disks:{$ref:"#/definitions/disks"},networks:{$ref:"#/definitions/nics"},firmware:{$ref:"#/definitions/f\
irmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"#/definitions/graphics"},autostart:{$ref:"#/definitio\
ns/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{$ref:"#/definitions/shutdown"},cloudInit:{$ref:"\
#/definitions/cloudInit"},ready:{$ref:"#/definitions/ready"},sshUser:{$ref:"#/definitions/sshUser"},rollout:{description:"\
How a change reaches clones that exist.",title:"RolloutEntry",type:"object",additionalProperties:!1,properties:{
strategy:{description:"`manual` lists outdated clones and pending restarts. `rolling` replaces or restarts the\
m.",enum:["manual","rolling"],default:"manual"},maxUnavailable:{description:"How many clones a rollout takes d\
own at a time.",type:"integer",minimum:1,default:1}}},boot:{description:"`fork` starts each new clone from the\
 saved memory of one guest that has booted. It needs the guest agent.",enum:["cold","fork"],default:"cold"},claims:{
description:"Its clones may be claimed with `qq2 claim`, and are wiped when a claim ends.",title:"ClaimsEntry",
type:"object",additionalProperties:!1,properties:{ttl:{description:"How long a claim lasts, unless it is given\
 another time or is renewed.",type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a ti\
me needs a unit, as in 90s or 5m",default:"1h"}}},encrypt:{$ref:"#/definitions/encrypt"},hosts:{description:"T\
he hosts that new clones may be placed on. The default is all.",type:"array",minItems:1,items:{type:"string",minLength:1,
pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}},cpu:{$ref:"#/definitions/cpu"},ports:{$ref:"\
#/definitions/ports"}}},cloudInit:{description:"Gives each clone a NoCloud seed.",type:"object",additionalProperties:!1,
properties:{userData:{description:"A file of user data for cloud-init.",type:"string",minLength:1,pattern:"^[^\
\\u0000-\\u001f]*$",errorMessage:"write it on one line"},networkConfig:{description:"A network-config file. Th\
e default is DHCP on every interface.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},sshKeys:{description:"Public keys for the image's default user: files, or the keys them\
selves.",type:"array",maxItems:100,items:{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"}}}},ready:{description:"What apply waits for after it starts a guest, and before it save\
s or pauses one.",type:"object",additionalProperties:!1,properties:{on:{description:"The guest has an address,\
 or its agent has connected.",enum:["address","agent"],default:"address"},port:{description:"It also accepts c\
onnections on this TCP port.",type:"integer",minimum:1,maximum:65535},timeout:{description:"How long to wait.",
type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or \
5m",default:"5m"}}},sshUser:{description:"The account that `qq2 ssh` and the inventories log in to.",type:"str\
ing",pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",maxLength:64,errorMessage:"a user name has letters, digits and .\
 _ @ -"},encrypt:{description:"The secret whose value is the passphrase of each clone's LUKS overlays and disk\
s.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},cpu:{description:"\
`host-passthrough`, `host-model`, `maximum`, or the name of a CPU model.",type:"string",pattern:"^(486|[A-Za-z\
])[\\w.-]*$",examples:["host-model","Skylake-Server"],errorMessage:"write host-passthrough, host-model or a mo\
del's name; the number of CPUs is vcpus"},ports:{description:"By TCP port of the guest: clone 1's port on the \
host's loopback. Clone n gets that plus n \u2212 1.",type:"object",maxProperties:64,propertyNames:{type:"strin\
g",pattern:"^([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5])$",errorMessage:"\
a guest's port is a number from 1 to 65535, as in { 22: 2201 }"},additionalProperties:{description:"The host's\
 port.",type:"integer",minimum:1,maximum:65535},examples:[{22:2201,80:8001}]}}},oe=Object.prototype.hasOwnProperty,
be=new RegExp("^x-","u"),M=new RegExp("^[A-Za-z0-9][A-Za-z0-9_-]*$","u"),S=new RegExp("^[^\\u0000-\\u001f]*$",
"u"),Se=new RegExp("^[0-9]{1,3}(\\.[0-9]{1,3}){3}/[0-9]{1,2}$","u"),$e=new RegExp("^[A-Za-z0-9]([A-Za-z0-9.-]*\
[A-Za-z0-9])?$","u"),ve=new RegExp("^/[^\\u0000-\\u001f]+$","u"),Ae=new RegExp("^[A-Za-z_][A-Za-z0-9_]*$","u"),
f={title:"TemplateEntry",type:"object",additionalProperties:!1,properties:{image:{description:"A qcow2 or raw \
file relative to the fleet file, which may be packed; or a built-in image, a download, an image in a registry,\
 or a volume on the host.",anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"wri\
te it on one line"},{title:"ImageEntry",type:"object",additionalProperties:!1,properties:{os:{description:"A n\
ame from `qq2 image catalog`. It also gives sshUser and firmware, and turns on cloudInit.",type:"string",minLength:1,
pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},mirror:{description:"With `os`: a server \
that has a copy of the distribution's folder.",type:"string",pattern:"^https?://[^\\s?#]+$",errorMessage:"it m\
ust be the http:// or https:// URL of a folder"},volume:{description:"The volume's name, or the absolute path \
of a disk on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on on\
e line"},pool:{description:"Its pool. The default is the fleet's storage.",type:"string",minLength:1,pattern:"\
^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},oci:{description:"A KubeVirt containerDisk in an O\
CI registry, by tag or by digest.",type:"string",minLength:1,maxLength:600,examples:["registry.example.org/lab\
/web:v1"]},url:{description:"Where to download the image from. It may be packed with gzip, xz, zstd or bzip2.",
type:"string",pattern:"^https?://\\S+$",errorMessage:"it must begin with http:// or https://, and have no spac\
es"},checksum:{description:"Of the download: sha256:HEX, sha512:HEX, or the URL of a SUMS file that lists it.",
type:"string",pattern:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https?://\\S+)$",errorMessage:"\
it must be sha256: and 64 hex digits, sha512: and 128, or the URL of a SUMS file"}}}]},domain:{description:"A \
libvirt domain: its hardware and all of its writable disks.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u00\
1f]*$",errorMessage:"write it on one line"},xml:{description:"A domain XML file, relative to the fleet file. I\
ts disk paths are the host's. Beside `image`, its first disk is the image.",type:"string",minLength:1,pattern:"\
^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},base:{description:"With `domain` or `xml`: qcow2 f\
iles on the host that take the place of its disks, by target device. `qq2 image commit` writes this.",type:"ob\
ject",propertyNames:{type:"string",pattern:"^[a-z]+$",errorMessage:"a disk is named by its target device, such\
 as vda"},additionalProperties:{type:"string",pattern:"^/[^\\u0000-\\u001f]*$",errorMessage:"give an absolute \
path on the host"}},copy:{description:"false backs clones by the host's disk itself, guarded by its fingerprin\
t.",type:"boolean",default:!0},count:{description:"Clones are numbered from 1 to this.",type:"integer",minimum:0,
maximum:1e5,default:1},overrides:{description:"Settings for some clones, by number set, such as 8-10 or 1-5,^3\
. A later entry wins.",type:"object",additionalProperties:{$ref:"#/definitions/override"}},state:{$ref:"#/defi\
nitions/state"},memory:{$ref:"#/definitions/memory"},vcpus:{$ref:"#/definitions/vcpus"},diskSize:{$ref:"#/defi\
nitions/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{$ref:"#/definitions/nics"},firmware:{$ref:"#/d\
efinitions/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"#/definitions/graphics"},autostart:{$ref:"\
#/definitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{$ref:"#/definitions/shutdown"},cloudInit:{
$ref:"#/definitions/cloudInit"},ready:{$ref:"#/definitions/ready"},sshUser:{$ref:"#/definitions/sshUser"},rollout:{
description:"How a change reaches clones that exist.",title:"RolloutEntry",type:"object",additionalProperties:!1,
properties:{strategy:{description:"`manual` lists outdated clones and pending restarts. `rolling` replaces or \
restarts them.",enum:["manual","rolling"],default:"manual"},maxUnavailable:{description:"How many clones a rol\
lout takes down at a time.",type:"integer",minimum:1,default:1}}},boot:{description:"`fork` starts each new cl\
one from the saved memory of one guest that has booted. It needs the guest agent.",enum:["cold","fork"],default:"\
cold"},claims:{description:"Its clones may be claimed with `qq2 claim`, and are wiped when a claim ends.",title:"\
ClaimsEntry",type:"object",additionalProperties:!1,properties:{ttl:{description:"How long a claim lasts, unles\
s it is given another time or is renewed.",type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"\
a time needs a unit, as in 90s or 5m",default:"1h"}}},encrypt:{$ref:"#/definitions/encrypt"},hosts:{description:"\
The hosts that new clones may be placed on. The default is all.",type:"array",minItems:1,items:{type:"string",
minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}},cpu:{$ref:"#/definitions/cpu"},
ports:{$ref:"#/definitions/ports"}}},Oe=new RegExp("^https?://[^\\s?#]+$","u"),xe=new RegExp("^https?://\\S+$",
"u"),Ne=new RegExp("^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https?://\\S+)$","u"),Le=new RegExp(
"^[a-z]+$","u"),ze=new RegExp("^/[^\\u0000-\\u001f]*$","u"),ne=new RegExp("^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+\
$","u"),te={title:"SettingsEntry",type:"object",additionalProperties:!1,properties:{state:{$ref:"#/definitions\
/state"},memory:{$ref:"#/definitions/memory"},vcpus:{$ref:"#/definitions/vcpus"},diskSize:{$ref:"#/definitions\
/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{$ref:"#/definitions/nics"},firmware:{$ref:"#/definiti\
ons/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"#/definitions/graphics"},autostart:{$ref:"#/defi\
nitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{$ref:"#/definitions/shutdown"},cloudInit:{
$ref:"#/definitions/cloudInit"},ready:{$ref:"#/definitions/ready"},sshUser:{$ref:"#/definitions/sshUser"},encrypt:{
$ref:"#/definitions/encrypt"},cpu:{$ref:"#/definitions/cpu"},ports:{$ref:"#/definitions/ports"}}},le={description:"\
The power state to keep clones in. `any` leaves power alone.",enum:["running","off","paused","saved","any"],default:"\
running"};function I(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(!(r===
"running"||r==="off"||r==="paused"||r==="saved"||r==="any")){const o={instancePath:s,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:le.enum},schema:le.enum,parentSchema:le,data:r};e===null?e=[o]:e.push(o),t++}return I.
errors=e,t===0}const me={description:"Memory, with a unit as libvirt reads it: G and GiB are powers of 1024, G\
B of 1000.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"\
a size needs a unit, as in 512MiB or 2GiB"},he=new RegExp("^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[\
bB]|bytes?)\\s*$","u");function _(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,
t=0;if(typeof r=="string"){if(!he.test(r)){const o={instancePath:s,schemaPath:"#/pattern",keyword:"pattern",params:{
pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)\
?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:me,data:r};e===null?e=[o]:e.push(o),t++}}else{const o={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:me.type,parentSchema:me,data:r};
e===null?e=[o]:e.push(o),t++}return _.errors=e,t===0}const re={description:"Virtual CPUs.",type:"integer",minimum:1,
maximum:4096};function E(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;
if(!(typeof r=="number"&&!(r%1)&&!isNaN(r)&&isFinite(r))){const o={instancePath:s,schemaPath:"#/type",keyword:"\
type",params:{type:"integer"},schema:re.type,parentSchema:re,data:r};e===null?e=[o]:e.push(o),t++}if(typeof r==
"number"&&isFinite(r)){if(r>4096||isNaN(r)){const o={instancePath:s,schemaPath:"#/maximum",keyword:"maximum",params:{
comparison:"<=",limit:4096},schema:4096,parentSchema:re,data:r};e===null?e=[o]:e.push(o),t++}if(r<1||isNaN(r)){
const o={instancePath:s,schemaPath:"#/minimum",keyword:"minimum",params:{comparison:">=",limit:1},schema:1,parentSchema:re,
data:r};e===null?e=[o]:e.push(o),t++}}return E.errors=e,t===0}const ce={description:"Grows the first disk to t\
his size. It never shrinks.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|byt\
es?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"};function T(r,{instancePath:s="",parentData:$,
parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(!he.test(r)){const o={instancePath:s,
schemaPath:"#/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[b\
B]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:ce,
data:r};e===null?e=[o]:e.push(o),t++}}else{const o={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"string"},schema:ce.type,parentSchema:ce,data:r};e===null?e=[o]:e.push(o),t++}return T.errors=e,t===0}const N={
description:"Blank disks by name, one of each per clone. The guest sees the name as the disk's serial number.",
type:"object",maxProperties:16,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:20,
errorMessage:"a disk's name has up to 20 letters, digits, - and _, and begins with a letter or digit"},additionalProperties:{
description:"The disk's size.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|b\
ytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"}};function U(r,{instancePath:s="",parentData:$,
parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){if(Object.keys(
r).length>16){const m={instancePath:s,schemaPath:"#/maxProperties",keyword:"maxProperties",params:{limit:16},schema:16,
parentSchema:N,data:r};e===null?e=[m]:e.push(m),t++}for(const m in r){const n=t;if(typeof m=="string"){if(m.length>
20){const p={instancePath:s,schemaPath:"#/propertyNames/maxLength",keyword:"maxLength",params:{limit:20},schema:20,
parentSchema:N.propertyNames,data:m,propertyName:m};e===null?e=[p]:e.push(p),t++}if(!M.test(m)){const p={instancePath:s,
schemaPath:"#/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"\
^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:N.propertyNames,data:m,propertyName:m};e===null?e=[p]:e.push(p),t++}}else{
const p={instancePath:s,schemaPath:"#/propertyNames/type",keyword:"type",params:{type:"string"},schema:N.propertyNames.
type,parentSchema:N.propertyNames,data:m,propertyName:m};e===null?e=[p]:e.push(p),t++}var o=n===t;if(!o){const p={
instancePath:s,schemaPath:"#/propertyNames",keyword:"propertyNames",params:{propertyName:m},schema:N.propertyNames,
parentSchema:N,data:r};e===null?e=[p]:e.push(p),t++}}for(const m in r){let n=r[m];if(typeof n=="string"){if(!he.
test(n)){const p={instancePath:s+"/"+m.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperti\
es/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\\
s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:N.additionalProperties,
data:n};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/"+m.replace(/~/g,"~0").replace(/\//g,"~1"),
schemaPath:"#/additionalProperties/type",keyword:"type",params:{type:"string"},schema:N.additionalProperties.type,
parentSchema:N.additionalProperties,data:n};e===null?e=[p]:e.push(p),t++}}}else{const m={instancePath:s,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:N.type,parentSchema:N,data:r};e===null?e=[m]:e.push(m),t++}
return U.errors=e,t===0}const g={description:"One interface for each entry: a network's name, `user`, or a map\
ping.",type:"array",maxItems:16,items:{anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},{title:"NicEntry",type:"object",additionalProperties:!1,properties:{network:{description:"\
A libvirt network's name.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on\
 one line"},bridge:{description:"A bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",
errorMessage:"write it on one line"},address:{description:"Clone 1's IPv4 address: on a network that this file\
 declares, or with its prefix on a bridge. Clone n gets this plus n \u2212 1.",type:"string",pattern:"^[0-9]{1\
,3}(\\.[0-9]{1,3}){3}(/[0-9]{1,2})?$",errorMessage:"write an IPv4 address, as in 10.10.0.10, or on a bridge 19\
2.0.2.10/24"},filter:{description:"A filter of this file, or one that the host has.",type:"string",minLength:1,
pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},gateway:{description:"With an address on \
a bridge: the default route.",type:"string",pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}$",errorMessage:"write an IP\
v4 address, as in 192.0.2.1"},dns:{description:"With an address on a bridge: the name servers.",anyOf:[{type:"\
string",pattern:"^[0-9A-Fa-f.:]{2,45}$",errorMessage:"write IP addresses, as in [192.0.2.1, 192.0.2.2]"},{type:"\
array",maxItems:8,items:{type:"string",pattern:"^[0-9A-Fa-f.:]{2,45}$",errorMessage:"write IP addresses, as in\
 [192.0.2.1, 192.0.2.2]"}}]},mac:{description:"Clone 1's MAC address. Clone n gets this plus n \u2212 1.",type:"\
string",pattern:"^[0-9A-Fa-f]{2}([:-][0-9A-Fa-f]{2}){5}$",errorMessage:'write a MAC address, as in "52:54:00:0\
0:01:01"'}}}]}},Me=new RegExp("^[0-9]{1,3}(\\.[0-9]{1,3}){3}(/[0-9]{1,2})?$","u"),De=new RegExp("^[0-9]{1,3}(\\\
.[0-9]{1,3}){3}$","u"),ge=new RegExp("^[0-9A-Fa-f.:]{2,45}$","u"),je=new RegExp("^[0-9A-Fa-f]{2}([:-][0-9A-Fa-\
f]{2}){5}$","u");function B(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,
t=0;if(Array.isArray(r)){if(r.length>16){const p={instancePath:s,schemaPath:"#/maxItems",keyword:"maxItems",params:{
limit:16},schema:16,parentSchema:g,data:r};e===null?e=[p]:e.push(p),t++}const n=r.length;for(let p=0;p<n;p++){
let y=r[p];const P=t;let w=!1;const d=t;if(typeof y=="string"){if(y.length<1){const a={instancePath:s+"/"+p,schemaPath:"\
#/items/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:g.items.anyOf[0],data:y};
e===null?e=[a]:e.push(a),t++}if(!S.test(y)){const a={instancePath:s+"/"+p,schemaPath:"#/items/anyOf/0/pattern",
keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:g.items.
anyOf[0],data:y};e===null?e=[a]:e.push(a),t++}}else{const a={instancePath:s+"/"+p,schemaPath:"#/items/anyOf/0/\
type",keyword:"type",params:{type:"string"},schema:g.items.anyOf[0].type,parentSchema:g.items.anyOf[0],data:y};
e===null?e=[a]:e.push(a),t++}var o=d===t;if(w=w||o,!w){const a=t;if(y&&typeof y=="object"&&!Array.isArray(y)){
for(const i in y)if(!(i==="network"||i==="bridge"||i==="address"||i==="filter"||i==="gateway"||i==="dns"||i===
"mac")){const c={instancePath:s+"/"+p,schemaPath:"#/items/anyOf/1/additionalProperties",keyword:"additionalPro\
perties",params:{additionalProperty:i},schema:!1,parentSchema:g.items.anyOf[1],data:y};e===null?e=[c]:e.push(c),
t++}if(y.network!==void 0){let i=y.network;if(typeof i=="string"){if(i.length<1){const c={instancePath:s+"/"+p+
"/network",schemaPath:"#/items/anyOf/1/properties/network/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:g.items.anyOf[1].properties.network,data:i};e===null?e=[c]:e.push(c),t++}if(!S.test(i)){const c={
instancePath:s+"/"+p+"/network",schemaPath:"#/items/anyOf/1/properties/network/pattern",keyword:"pattern",params:{
pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:g.items.anyOf[1].properties.network,
data:i};e===null?e=[c]:e.push(c),t++}}else{const c={instancePath:s+"/"+p+"/network",schemaPath:"#/items/anyOf/\
1/properties/network/type",keyword:"type",params:{type:"string"},schema:g.items.anyOf[1].properties.network.type,
parentSchema:g.items.anyOf[1].properties.network,data:i};e===null?e=[c]:e.push(c),t++}}if(y.bridge!==void 0){let i=y.
bridge;if(typeof i=="string"){if(i.length<1){const c={instancePath:s+"/"+p+"/bridge",schemaPath:"#/items/anyOf\
/1/properties/bridge/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:g.items.anyOf[1].properties.
bridge,data:i};e===null?e=[c]:e.push(c),t++}if(!S.test(i)){const c={instancePath:s+"/"+p+"/bridge",schemaPath:"\
#/items/anyOf/1/properties/bridge/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"\
^[^\\u0000-\\u001f]*$",parentSchema:g.items.anyOf[1].properties.bridge,data:i};e===null?e=[c]:e.push(c),t++}}else{
const c={instancePath:s+"/"+p+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/type",keyword:"type",params:{
type:"string"},schema:g.items.anyOf[1].properties.bridge.type,parentSchema:g.items.anyOf[1].properties.bridge,
data:i};e===null?e=[c]:e.push(c),t++}}if(y.address!==void 0){let i=y.address;if(typeof i=="string"){if(!Me.test(
i)){const c={instancePath:s+"/"+p+"/address",schemaPath:"#/items/anyOf/1/properties/address/pattern",keyword:"\
pattern",params:{pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}(/[0-9]{1,2})?$"},schema:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}(\
/[0-9]{1,2})?$",parentSchema:g.items.anyOf[1].properties.address,data:i};e===null?e=[c]:e.push(c),t++}}else{const c={
instancePath:s+"/"+p+"/address",schemaPath:"#/items/anyOf/1/properties/address/type",keyword:"type",params:{type:"\
string"},schema:g.items.anyOf[1].properties.address.type,parentSchema:g.items.anyOf[1].properties.address,data:i};
e===null?e=[c]:e.push(c),t++}}if(y.filter!==void 0){let i=y.filter;if(typeof i=="string"){if(i.length<1){const c={
instancePath:s+"/"+p+"/filter",schemaPath:"#/items/anyOf/1/properties/filter/minLength",keyword:"minLength",params:{
limit:1},schema:1,parentSchema:g.items.anyOf[1].properties.filter,data:i};e===null?e=[c]:e.push(c),t++}if(!S.test(
i)){const c={instancePath:s+"/"+p+"/filter",schemaPath:"#/items/anyOf/1/properties/filter/pattern",keyword:"pa\
ttern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:g.items.anyOf[1].properties.
filter,data:i};e===null?e=[c]:e.push(c),t++}}else{const c={instancePath:s+"/"+p+"/filter",schemaPath:"#/items/\
anyOf/1/properties/filter/type",keyword:"type",params:{type:"string"},schema:g.items.anyOf[1].properties.filter.
type,parentSchema:g.items.anyOf[1].properties.filter,data:i};e===null?e=[c]:e.push(c),t++}}if(y.gateway!==void 0){
let i=y.gateway;if(typeof i=="string"){if(!De.test(i)){const c={instancePath:s+"/"+p+"/gateway",schemaPath:"#/\
items/anyOf/1/properties/gateway/pattern",keyword:"pattern",params:{pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}$"},
schema:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}$",parentSchema:g.items.anyOf[1].properties.gateway,data:i};e===null?e=[c]:
e.push(c),t++}}else{const c={instancePath:s+"/"+p+"/gateway",schemaPath:"#/items/anyOf/1/properties/gateway/ty\
pe",keyword:"type",params:{type:"string"},schema:g.items.anyOf[1].properties.gateway.type,parentSchema:g.items.
anyOf[1].properties.gateway,data:i};e===null?e=[c]:e.push(c),t++}}if(y.dns!==void 0){let i=y.dns;const c=t;let D=!1;
const O=t;if(typeof i=="string"){if(!ge.test(i)){const z={instancePath:s+"/"+p+"/dns",schemaPath:"#/items/anyO\
f/1/properties/dns/anyOf/0/pattern",keyword:"pattern",params:{pattern:"^[0-9A-Fa-f.:]{2,45}$"},schema:"^[0-9A-\
Fa-f.:]{2,45}$",parentSchema:g.items.anyOf[1].properties.dns.anyOf[0],data:i};e===null?e=[z]:e.push(z),t++}}else{
const z={instancePath:s+"/"+p+"/dns",schemaPath:"#/items/anyOf/1/properties/dns/anyOf/0/type",keyword:"type",params:{
type:"string"},schema:g.items.anyOf[1].properties.dns.anyOf[0].type,parentSchema:g.items.anyOf[1].properties.dns.
anyOf[0],data:i};e===null?e=[z]:e.push(z),t++}var m=O===t;if(D=D||m,!D){const z=t;if(Array.isArray(i)){if(i.length>
8){const j={instancePath:s+"/"+p+"/dns",schemaPath:"#/items/anyOf/1/properties/dns/anyOf/1/maxItems",keyword:"\
maxItems",params:{limit:8},schema:8,parentSchema:g.items.anyOf[1].properties.dns.anyOf[1],data:i};e===null?e=[
j]:e.push(j),t++}const k=i.length;for(let j=0;j<k;j++){let ee=i[j];if(typeof ee=="string"){if(!ge.test(ee)){const Q={
instancePath:s+"/"+p+"/dns/"+j,schemaPath:"#/items/anyOf/1/properties/dns/anyOf/1/items/pattern",keyword:"patt\
ern",params:{pattern:"^[0-9A-Fa-f.:]{2,45}$"},schema:"^[0-9A-Fa-f.:]{2,45}$",parentSchema:g.items.anyOf[1].properties.
dns.anyOf[1].items,data:ee};e===null?e=[Q]:e.push(Q),t++}}else{const Q={instancePath:s+"/"+p+"/dns/"+j,schemaPath:"\
#/items/anyOf/1/properties/dns/anyOf/1/items/type",keyword:"type",params:{type:"string"},schema:g.items.anyOf[1].
properties.dns.anyOf[1].items.type,parentSchema:g.items.anyOf[1].properties.dns.anyOf[1].items,data:ee};e===null?
e=[Q]:e.push(Q),t++}}}else{const k={instancePath:s+"/"+p+"/dns",schemaPath:"#/items/anyOf/1/properties/dns/any\
Of/1/type",keyword:"type",params:{type:"array"},schema:g.items.anyOf[1].properties.dns.anyOf[1].type,parentSchema:g.
items.anyOf[1].properties.dns.anyOf[1],data:i};e===null?e=[k]:e.push(k),t++}var m=z===t;D=D||m}if(D)t=c,e!==null&&
(c?e.length=c:e=null);else{const z={instancePath:s+"/"+p+"/dns",schemaPath:"#/items/anyOf/1/properties/dns/any\
Of",keyword:"anyOf",params:{},schema:g.items.anyOf[1].properties.dns.anyOf,parentSchema:g.items.anyOf[1].properties.
dns,data:i};e===null?e=[z]:e.push(z),t++}}if(y.mac!==void 0){let i=y.mac;if(typeof i=="string"){if(!je.test(i)){
const c={instancePath:s+"/"+p+"/mac",schemaPath:"#/items/anyOf/1/properties/mac/pattern",keyword:"pattern",params:{
pattern:"^[0-9A-Fa-f]{2}([:-][0-9A-Fa-f]{2}){5}$"},schema:"^[0-9A-Fa-f]{2}([:-][0-9A-Fa-f]{2}){5}$",parentSchema:g.
items.anyOf[1].properties.mac,data:i};e===null?e=[c]:e.push(c),t++}}else{const c={instancePath:s+"/"+p+"/mac",
schemaPath:"#/items/anyOf/1/properties/mac/type",keyword:"type",params:{type:"string"},schema:g.items.anyOf[1].
properties.mac.type,parentSchema:g.items.anyOf[1].properties.mac,data:i};e===null?e=[c]:e.push(c),t++}}}else{const i={
instancePath:s+"/"+p,schemaPath:"#/items/anyOf/1/type",keyword:"type",params:{type:"object"},schema:g.items.anyOf[1].
type,parentSchema:g.items.anyOf[1],data:y};e===null?e=[i]:e.push(i),t++}var o=a===t;w=w||o}if(w)t=P,e!==null&&
(P?e.length=P:e=null);else{const a={instancePath:s+"/"+p,schemaPath:"#/items/anyOf",keyword:"anyOf",params:{},
schema:g.items.anyOf,parentSchema:g.items,data:y};e===null?e=[a]:e.push(a),t++}}}else{const n={instancePath:s,
schemaPath:"#/type",keyword:"type",params:{type:"array"},schema:g.type,parentSchema:g,data:r};e===null?e=[n]:e.
push(n),t++}return B.errors=e,t===0}const de={description:"`uefi` gives each clone its own NVRAM.",enum:["bios",
"uefi"]};function C(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(!(r===
"bios"||r==="uefi")){const o={instancePath:s,schemaPath:"#/enum",keyword:"enum",params:{allowedValues:de.enum},
schema:de.enum,parentSchema:de,data:r};e===null?e=[o]:e.push(o),t++}return C.errors=e,t===0}const we={description:"\
An emulated TPM 2.0. The host needs swtpm.",type:"boolean"};function q(r,{instancePath:s="",parentData:$,parentDataProperty:v,
rootData:u=r}={}){let e=null,t=0;if(typeof r!="boolean"){const o={instancePath:s,schemaPath:"#/type",keyword:"\
type",params:{type:"boolean"},schema:we.type,parentSchema:we,data:r};e===null?e=[o]:e.push(o),t++}return q.errors=
e,t===0}const fe={description:"A display that listens on loopback, with a password that only libvirt tells.",enum:[
"none","spice","vnc"]};function F(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,
t=0;if(!(r==="none"||r==="spice"||r==="vnc")){const o={instancePath:s,schemaPath:"#/enum",keyword:"enum",params:{
allowedValues:fe.enum},schema:fe.enum,parentSchema:fe,data:r};e===null?e=[o]:e.push(o),t++}return F.errors=e,t===
0}const Pe={description:"Start clones when the host starts.",type:"boolean",default:!1};function K(r,{instancePath:s="",
parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(typeof r!="boolean"){const o={instancePath:s,
schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:Pe.type,parentSchema:Pe,data:r};e===null?e=[
o]:e.push(o),t++}return K.errors=e,t===0}const ke={description:"Refuse to remove or replace clones. It is kept\
 on the clone, so deleting the template does not lift it.",type:"boolean",default:!1};function R(r,{instancePath:s="",
parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(typeof r!="boolean"){const o={instancePath:s,
schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:ke.type,parentSchema:ke,data:r};e===null?e=[
o]:e.push(o),t++}return R.errors=e,t===0}const Z={description:"How guests are shut down.",type:"object",additionalProperties:!1,
properties:{timeout:{description:"How long a guest has to shut down.",type:"string",pattern:"^([0-9]+(\\.[0-9]+\
)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or 5m",default:"60s"},force:{description:"Po\
wer off a guest that has not shut down by then, instead of failing.",type:"boolean",default:!1}}};function H(r,{
instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&
!Array.isArray(r)){for(const o in r)if(!(o==="timeout"||o==="force")){const m={instancePath:s,schemaPath:"#/ad\
ditionalProperties",keyword:"additionalProperties",params:{additionalProperty:o},schema:!1,parentSchema:Z,data:r};
e===null?e=[m]:e.push(m),t++}if(r.timeout!==void 0){let o=r.timeout;if(typeof o=="string"){if(!ne.test(o)){const m={
instancePath:s+"/timeout",schemaPath:"#/properties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]\
+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:Z.properties.timeout,
data:o};e===null?e=[m]:e.push(m),t++}}else{const m={instancePath:s+"/timeout",schemaPath:"#/properties/timeout\
/type",keyword:"type",params:{type:"string"},schema:Z.properties.timeout.type,parentSchema:Z.properties.timeout,
data:o};e===null?e=[m]:e.push(m),t++}}if(r.force!==void 0){let o=r.force;if(typeof o!="boolean"){const m={instancePath:s+
"/force",schemaPath:"#/properties/force/type",keyword:"type",params:{type:"boolean"},schema:Z.properties.force.
type,parentSchema:Z.properties.force,data:o};e===null?e=[m]:e.push(m),t++}}}else{const o={instancePath:s,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:Z.type,parentSchema:Z,data:r};e===null?e=[o]:e.push(o),t++}
return H.errors=e,t===0}const A={description:"Gives each clone a NoCloud seed.",type:"object",additionalProperties:!1,
properties:{userData:{description:"A file of user data for cloud-init.",type:"string",minLength:1,pattern:"^[^\
\\u0000-\\u001f]*$",errorMessage:"write it on one line"},networkConfig:{description:"A network-config file. Th\
e default is DHCP on every interface.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},sshKeys:{description:"Public keys for the image's default user: files, or the keys them\
selves.",type:"array",maxItems:100,items:{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"}}}};function G(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){
let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){for(const o in r)if(!(o==="userData"||o==="network\
Config"||o==="sshKeys")){const m={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additionalProper\
ties",params:{additionalProperty:o},schema:!1,parentSchema:A,data:r};e===null?e=[m]:e.push(m),t++}if(r.userData!==
void 0){let o=r.userData;if(typeof o=="string"){if(o.length<1){const m={instancePath:s+"/userData",schemaPath:"\
#/properties/userData/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:A.properties.userData,
data:o};e===null?e=[m]:e.push(m),t++}if(!S.test(o)){const m={instancePath:s+"/userData",schemaPath:"#/properti\
es/userData/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",
parentSchema:A.properties.userData,data:o};e===null?e=[m]:e.push(m),t++}}else{const m={instancePath:s+"/userDa\
ta",schemaPath:"#/properties/userData/type",keyword:"type",params:{type:"string"},schema:A.properties.userData.
type,parentSchema:A.properties.userData,data:o};e===null?e=[m]:e.push(m),t++}}if(r.networkConfig!==void 0){let o=r.
networkConfig;if(typeof o=="string"){if(o.length<1){const m={instancePath:s+"/networkConfig",schemaPath:"#/pro\
perties/networkConfig/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:A.properties.networkConfig,
data:o};e===null?e=[m]:e.push(m),t++}if(!S.test(o)){const m={instancePath:s+"/networkConfig",schemaPath:"#/pro\
perties/networkConfig/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u\
001f]*$",parentSchema:A.properties.networkConfig,data:o};e===null?e=[m]:e.push(m),t++}}else{const m={instancePath:s+
"/networkConfig",schemaPath:"#/properties/networkConfig/type",keyword:"type",params:{type:"string"},schema:A.properties.
networkConfig.type,parentSchema:A.properties.networkConfig,data:o};e===null?e=[m]:e.push(m),t++}}if(r.sshKeys!==
void 0){let o=r.sshKeys;if(Array.isArray(o)){if(o.length>100){const n={instancePath:s+"/sshKeys",schemaPath:"#\
/properties/sshKeys/maxItems",keyword:"maxItems",params:{limit:100},schema:100,parentSchema:A.properties.sshKeys,
data:o};e===null?e=[n]:e.push(n),t++}const m=o.length;for(let n=0;n<m;n++){let p=o[n];if(typeof p=="string"){if(p.
length<1){const y={instancePath:s+"/sshKeys/"+n,schemaPath:"#/properties/sshKeys/items/minLength",keyword:"min\
Length",params:{limit:1},schema:1,parentSchema:A.properties.sshKeys.items,data:p};e===null?e=[y]:e.push(y),t++}
if(!S.test(p)){const y={instancePath:s+"/sshKeys/"+n,schemaPath:"#/properties/sshKeys/items/pattern",keyword:"\
pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:A.properties.sshKeys.
items,data:p};e===null?e=[y]:e.push(y),t++}}else{const y={instancePath:s+"/sshKeys/"+n,schemaPath:"#/propertie\
s/sshKeys/items/type",keyword:"type",params:{type:"string"},schema:A.properties.sshKeys.items.type,parentSchema:A.
properties.sshKeys.items,data:p};e===null?e=[y]:e.push(y),t++}}}else{const m={instancePath:s+"/sshKeys",schemaPath:"\
#/properties/sshKeys/type",keyword:"type",params:{type:"array"},schema:A.properties.sshKeys.type,parentSchema:A.
properties.sshKeys,data:o};e===null?e=[m]:e.push(m),t++}}}else{const o={instancePath:s,schemaPath:"#/type",keyword:"\
type",params:{type:"object"},schema:A.type,parentSchema:A,data:r};e===null?e=[o]:e.push(o),t++}return G.errors=
e,t===0}const x={description:"What apply waits for after it starts a guest, and before it saves or pauses one.",
type:"object",additionalProperties:!1,properties:{on:{description:"The guest has an address, or its agent has \
connected.",enum:["address","agent"],default:"address"},port:{description:"It also accepts connections on this\
 TCP port.",type:"integer",minimum:1,maximum:65535},timeout:{description:"How long to wait.",type:"string",pattern:"\
^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or 5m",default:"5m"}}};function V(r,{
instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&
!Array.isArray(r)){for(const o in r)if(!(o==="on"||o==="port"||o==="timeout")){const m={instancePath:s,schemaPath:"\
#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:o},schema:!1,parentSchema:x,
data:r};e===null?e=[m]:e.push(m),t++}if(r.on!==void 0){let o=r.on;if(!(o==="address"||o==="agent")){const m={instancePath:s+
"/on",schemaPath:"#/properties/on/enum",keyword:"enum",params:{allowedValues:x.properties.on.enum},schema:x.properties.
on.enum,parentSchema:x.properties.on,data:o};e===null?e=[m]:e.push(m),t++}}if(r.port!==void 0){let o=r.port;if(!(typeof o==
"number"&&!(o%1)&&!isNaN(o)&&isFinite(o))){const m={instancePath:s+"/port",schemaPath:"#/properties/port/type",
keyword:"type",params:{type:"integer"},schema:x.properties.port.type,parentSchema:x.properties.port,data:o};e===
null?e=[m]:e.push(m),t++}if(typeof o=="number"&&isFinite(o)){if(o>65535||isNaN(o)){const m={instancePath:s+"/p\
ort",schemaPath:"#/properties/port/maximum",keyword:"maximum",params:{comparison:"<=",limit:65535},schema:65535,
parentSchema:x.properties.port,data:o};e===null?e=[m]:e.push(m),t++}if(o<1||isNaN(o)){const m={instancePath:s+
"/port",schemaPath:"#/properties/port/minimum",keyword:"minimum",params:{comparison:">=",limit:1},schema:1,parentSchema:x.
properties.port,data:o};e===null?e=[m]:e.push(m),t++}}}if(r.timeout!==void 0){let o=r.timeout;if(typeof o=="st\
ring"){if(!ne.test(o)){const m={instancePath:s+"/timeout",schemaPath:"#/properties/timeout/pattern",keyword:"p\
attern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",
parentSchema:x.properties.timeout,data:o};e===null?e=[m]:e.push(m),t++}}else{const m={instancePath:s+"/timeout",
schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},schema:x.properties.timeout.type,
parentSchema:x.properties.timeout,data:o};e===null?e=[m]:e.push(m),t++}}}else{const o={instancePath:s,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:x.type,parentSchema:x,data:r};e===null?e=[o]:e.push(o),t++}
return V.errors=e,t===0}const se={description:"The account that `qq2 ssh` and the inventories log in to.",type:"\
string",pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",maxLength:64,errorMessage:"a user name has letters, digits an\
d . _ @ -"},Ze=new RegExp("^[A-Za-z0-9_][A-Za-z0-9_.@-]*$","u");function W(r,{instancePath:s="",parentData:$,parentDataProperty:v,
rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(r.length>64){const o={instancePath:s,schemaPath:"#/\
maxLength",keyword:"maxLength",params:{limit:64},schema:64,parentSchema:se,data:r};e===null?e=[o]:e.push(o),t++}
if(!Ze.test(r)){const o={instancePath:s,schemaPath:"#/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9_\
][A-Za-z0-9_.@-]*$"},schema:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",parentSchema:se,data:r};e===null?e=[o]:e.push(o),
t++}}else{const o={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:se.type,parentSchema:se,
data:r};e===null?e=[o]:e.push(o),t++}return W.errors=e,t===0}const ae={description:"The secret whose value is \
the passphrase of each clone's LUKS overlays and disks.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*\
$",errorMessage:"write it on one line"};function X(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){
let e=null,t=0;if(typeof r=="string"){if(r.length<1){const o={instancePath:s,schemaPath:"#/minLength",keyword:"\
minLength",params:{limit:1},schema:1,parentSchema:ae,data:r};e===null?e=[o]:e.push(o),t++}if(!S.test(r)){const o={
instancePath:s,schemaPath:"#/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u\
0000-\\u001f]*$",parentSchema:ae,data:r};e===null?e=[o]:e.push(o),t++}}else{const o={instancePath:s,schemaPath:"\
#/type",keyword:"type",params:{type:"string"},schema:ae.type,parentSchema:ae,data:r};e===null?e=[o]:e.push(o),
t++}return X.errors=e,t===0}const ye={description:"`host-passthrough`, `host-model`, `maximum`, or the name of\
 a CPU model.",type:"string",pattern:"^(486|[A-Za-z])[\\w.-]*$",examples:["host-model","Skylake-Server"],errorMessage:"\
write host-passthrough, host-model or a model's name; the number of CPUs is vcpus"},Ie=new RegExp("^(486|[A-Za\
-z])[\\w.-]*$","u");function Y(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,
t=0;if(typeof r=="string"){if(!Ie.test(r)){const o={instancePath:s,schemaPath:"#/pattern",keyword:"pattern",params:{
pattern:"^(486|[A-Za-z])[\\w.-]*$"},schema:"^(486|[A-Za-z])[\\w.-]*$",parentSchema:ye,data:r};e===null?e=[o]:e.
push(o),t++}}else{const o={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:ye.
type,parentSchema:ye,data:r};e===null?e=[o]:e.push(o),t++}return Y.errors=e,t===0}const L={description:"By TCP\
 port of the guest: clone 1's port on the host's loopback. Clone n gets that plus n \u2212 1.",type:"object",maxProperties:64,
propertyNames:{type:"string",pattern:"^([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][\
0-9]|6553[0-5])$",errorMessage:"a guest's port is a number from 1 to 65535, as in { 22: 2201 }"},additionalProperties:{
description:"The host's port.",type:"integer",minimum:1,maximum:65535},examples:[{22:2201,80:8001}]},_e=new RegExp(
"^([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5])$","u");function J(r,{
instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&
!Array.isArray(r)){if(Object.keys(r).length>64){const m={instancePath:s,schemaPath:"#/maxProperties",keyword:"\
maxProperties",params:{limit:64},schema:64,parentSchema:L,data:r};e===null?e=[m]:e.push(m),t++}for(const m in r){
const n=t;if(typeof m=="string"){if(!_e.test(m)){const p={instancePath:s,schemaPath:"#/propertyNames/pattern",
keyword:"pattern",params:{pattern:"^([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9\
]|6553[0-5])$"},schema:"^([1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5]\
)$",parentSchema:L.propertyNames,data:m,propertyName:m};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s,
schemaPath:"#/propertyNames/type",keyword:"type",params:{type:"string"},schema:L.propertyNames.type,parentSchema:L.
propertyNames,data:m,propertyName:m};e===null?e=[p]:e.push(p),t++}var o=n===t;if(!o){const p={instancePath:s,schemaPath:"\
#/propertyNames",keyword:"propertyNames",params:{propertyName:m},schema:L.propertyNames,parentSchema:L,data:r};
e===null?e=[p]:e.push(p),t++}}for(const m in r){let n=r[m];if(!(typeof n=="number"&&!(n%1)&&!isNaN(n)&&isFinite(
n))){const p={instancePath:s+"/"+m.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperties/t\
ype",keyword:"type",params:{type:"integer"},schema:L.additionalProperties.type,parentSchema:L.additionalProperties,
data:n};e===null?e=[p]:e.push(p),t++}if(typeof n=="number"&&isFinite(n)){if(n>65535||isNaN(n)){const p={instancePath:s+
"/"+m.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperties/maximum",keyword:"maximum",params:{
comparison:"<=",limit:65535},schema:65535,parentSchema:L.additionalProperties,data:n};e===null?e=[p]:e.push(p),
t++}if(n<1||isNaN(n)){const p={instancePath:s+"/"+m.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/addit\
ionalProperties/minimum",keyword:"minimum",params:{comparison:">=",limit:1},schema:1,parentSchema:L.additionalProperties,
data:n};e===null?e=[p]:e.push(p),t++}}}}else{const m={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:L.type,parentSchema:L,data:r};e===null?e=[m]:e.push(m),t++}return J.errors=e,t===0}function ie(r,{
instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&
!Array.isArray(r)){for(const o in r)if(!oe.call(te.properties,o)){const m={instancePath:s,schemaPath:"#/additi\
onalProperties",keyword:"additionalProperties",params:{additionalProperty:o},schema:!1,parentSchema:te,data:r};
e===null?e=[m]:e.push(m),t++}r.state!==void 0&&(I(r.state,{instancePath:s+"/state",parentData:r,parentDataProperty:"\
state",rootData:u})||(e=e===null?I.errors:I.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.memory!==void 0&&
(_(r.memory,{instancePath:s+"/memory",parentData:r,parentDataProperty:"memory",rootData:u})||(e=e===null?_.errors:
_.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.vcpus!==void 0&&(E(r.vcpus,{instancePath:s+"/vcpus",parentData:r,
parentDataProperty:"vcpus",rootData:u})||(e=e===null?E.errors:E.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),
r.diskSize!==void 0&&(T(r.diskSize,{instancePath:s+"/diskSize",parentData:r,parentDataProperty:"diskSize",rootData:u})||
(e=e===null?T.errors:T.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.disks!==void 0&&(U(r.disks,{instancePath:s+
"/disks",parentData:r,parentDataProperty:"disks",rootData:u})||(e=e===null?U.errors:U.errors.reduce((o,m)=>(o.
push(m),o),e),t=e.length)),r.networks!==void 0&&(B(r.networks,{instancePath:s+"/networks",parentData:r,parentDataProperty:"\
networks",rootData:u})||(e=e===null?B.errors:B.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.firmware!==
void 0&&(C(r.firmware,{instancePath:s+"/firmware",parentData:r,parentDataProperty:"firmware",rootData:u})||(e=
e===null?C.errors:C.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.tpm!==void 0&&(q(r.tpm,{instancePath:s+
"/tpm",parentData:r,parentDataProperty:"tpm",rootData:u})||(e=e===null?q.errors:q.errors.reduce((o,m)=>(o.push(
m),o),e),t=e.length)),r.graphics!==void 0&&(F(r.graphics,{instancePath:s+"/graphics",parentData:r,parentDataProperty:"\
graphics",rootData:u})||(e=e===null?F.errors:F.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.autostart!==
void 0&&(K(r.autostart,{instancePath:s+"/autostart",parentData:r,parentDataProperty:"autostart",rootData:u})||
(e=e===null?K.errors:K.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.protect!==void 0&&(R(r.protect,{instancePath:s+
"/protect",parentData:r,parentDataProperty:"protect",rootData:u})||(e=e===null?R.errors:R.errors.reduce((o,m)=>(o.
push(m),o),e),t=e.length)),r.shutdown!==void 0&&(H(r.shutdown,{instancePath:s+"/shutdown",parentData:r,parentDataProperty:"\
shutdown",rootData:u})||(e=e===null?H.errors:H.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.cloudInit!==
void 0&&(G(r.cloudInit,{instancePath:s+"/cloudInit",parentData:r,parentDataProperty:"cloudInit",rootData:u})||
(e=e===null?G.errors:G.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.ready!==void 0&&(V(r.ready,{instancePath:s+
"/ready",parentData:r,parentDataProperty:"ready",rootData:u})||(e=e===null?V.errors:V.errors.reduce((o,m)=>(o.
push(m),o),e),t=e.length)),r.sshUser!==void 0&&(W(r.sshUser,{instancePath:s+"/sshUser",parentData:r,parentDataProperty:"\
sshUser",rootData:u})||(e=e===null?W.errors:W.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.encrypt!==void 0&&
(X(r.encrypt,{instancePath:s+"/encrypt",parentData:r,parentDataProperty:"encrypt",rootData:u})||(e=e===null?X.
errors:X.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),r.cpu!==void 0&&(Y(r.cpu,{instancePath:s+"/cpu",parentData:r,
parentDataProperty:"cpu",rootData:u})||(e=e===null?Y.errors:Y.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length)),
r.ports!==void 0&&(J(r.ports,{instancePath:s+"/ports",parentData:r,parentDataProperty:"ports",rootData:u})||(e=
e===null?J.errors:J.errors.reduce((o,m)=>(o.push(m),o),e),t=e.length))}else{const o={instancePath:s,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:te.type,parentSchema:te,data:r};e===null?e=[o]:e.push(o),
t++}return ie.errors=e,t===0}function pe(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){
let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){for(const n in r)if(!oe.call(f.properties,n)){const p={
instancePath:s,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:n},
schema:!1,parentSchema:f,data:r};e===null?e=[p]:e.push(p),t++}if(r.image!==void 0){let n=r.image;const p=t;let y=!1;
const P=t;if(typeof n=="string"){if(n.length<1){const w={instancePath:s+"/image",schemaPath:"#/properties/imag\
e/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:f.properties.image.anyOf[0],data:n};
e===null?e=[w]:e.push(w),t++}if(!S.test(n)){const w={instancePath:s+"/image",schemaPath:"#/properties/image/an\
yOf/0/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.
properties.image.anyOf[0],data:n};e===null?e=[w]:e.push(w),t++}}else{const w={instancePath:s+"/image",schemaPath:"\
#/properties/image/anyOf/0/type",keyword:"type",params:{type:"string"},schema:f.properties.image.anyOf[0].type,
parentSchema:f.properties.image.anyOf[0],data:n};e===null?e=[w]:e.push(w),t++}var o=P===t;if(y=y||o,!y){const w=t;
if(n&&typeof n=="object"&&!Array.isArray(n)){for(const a in n)if(!(a==="os"||a==="mirror"||a==="volume"||a==="\
pool"||a==="oci"||a==="url"||a==="checksum")){const h={instancePath:s+"/image",schemaPath:"#/properties/image/\
anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:a},schema:!1,parentSchema:f.
properties.image.anyOf[1],data:n};e===null?e=[h]:e.push(h),t++}if(n.os!==void 0){let a=n.os;if(typeof a=="stri\
ng"){if(a.length<1){const h={instancePath:s+"/image/os",schemaPath:"#/properties/image/anyOf/1/properties/os/m\
inLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:f.properties.image.anyOf[1].properties.os,
data:a};e===null?e=[h]:e.push(h),t++}if(!S.test(a)){const h={instancePath:s+"/image/os",schemaPath:"#/properti\
es/image/anyOf/1/properties/os/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\
\\u0000-\\u001f]*$",parentSchema:f.properties.image.anyOf[1].properties.os,data:a};e===null?e=[h]:e.push(h),t++}}else{
const h={instancePath:s+"/image/os",schemaPath:"#/properties/image/anyOf/1/properties/os/type",keyword:"type",
params:{type:"string"},schema:f.properties.image.anyOf[1].properties.os.type,parentSchema:f.properties.image.anyOf[1].
properties.os,data:a};e===null?e=[h]:e.push(h),t++}}if(n.mirror!==void 0){let a=n.mirror;if(typeof a=="string"){
if(!Oe.test(a)){const h={instancePath:s+"/image/mirror",schemaPath:"#/properties/image/anyOf/1/properties/mirr\
or/pattern",keyword:"pattern",params:{pattern:"^https?://[^\\s?#]+$"},schema:"^https?://[^\\s?#]+$",parentSchema:f.
properties.image.anyOf[1].properties.mirror,data:a};e===null?e=[h]:e.push(h),t++}}else{const h={instancePath:s+
"/image/mirror",schemaPath:"#/properties/image/anyOf/1/properties/mirror/type",keyword:"type",params:{type:"st\
ring"},schema:f.properties.image.anyOf[1].properties.mirror.type,parentSchema:f.properties.image.anyOf[1].properties.
mirror,data:a};e===null?e=[h]:e.push(h),t++}}if(n.volume!==void 0){let a=n.volume;if(typeof a=="string"){if(a.
length<1){const h={instancePath:s+"/image/volume",schemaPath:"#/properties/image/anyOf/1/properties/volume/min\
Length",keyword:"minLength",params:{limit:1},schema:1,parentSchema:f.properties.image.anyOf[1].properties.volume,
data:a};e===null?e=[h]:e.push(h),t++}if(!S.test(a)){const h={instancePath:s+"/image/volume",schemaPath:"#/prop\
erties/image/anyOf/1/properties/volume/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"\
^[^\\u0000-\\u001f]*$",parentSchema:f.properties.image.anyOf[1].properties.volume,data:a};e===null?e=[h]:e.push(
h),t++}}else{const h={instancePath:s+"/image/volume",schemaPath:"#/properties/image/anyOf/1/properties/volume/\
type",keyword:"type",params:{type:"string"},schema:f.properties.image.anyOf[1].properties.volume.type,parentSchema:f.
properties.image.anyOf[1].properties.volume,data:a};e===null?e=[h]:e.push(h),t++}}if(n.pool!==void 0){let a=n.
pool;if(typeof a=="string"){if(a.length<1){const h={instancePath:s+"/image/pool",schemaPath:"#/properties/imag\
e/anyOf/1/properties/pool/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:f.properties.image.
anyOf[1].properties.pool,data:a};e===null?e=[h]:e.push(h),t++}if(!S.test(a)){const h={instancePath:s+"/image/p\
ool",schemaPath:"#/properties/image/anyOf/1/properties/pool/pattern",keyword:"pattern",params:{pattern:"^[^\\u0\
000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.properties.image.anyOf[1].properties.pool,data:a};
e===null?e=[h]:e.push(h),t++}}else{const h={instancePath:s+"/image/pool",schemaPath:"#/properties/image/anyOf/\
1/properties/pool/type",keyword:"type",params:{type:"string"},schema:f.properties.image.anyOf[1].properties.pool.
type,parentSchema:f.properties.image.anyOf[1].properties.pool,data:a};e===null?e=[h]:e.push(h),t++}}if(n.oci!==
void 0){let a=n.oci;if(typeof a=="string"){if(a.length>600){const h={instancePath:s+"/image/oci",schemaPath:"#\
/properties/image/anyOf/1/properties/oci/maxLength",keyword:"maxLength",params:{limit:600},schema:600,parentSchema:f.
properties.image.anyOf[1].properties.oci,data:a};e===null?e=[h]:e.push(h),t++}if(a.length<1){const h={instancePath:s+
"/image/oci",schemaPath:"#/properties/image/anyOf/1/properties/oci/minLength",keyword:"minLength",params:{limit:1},
schema:1,parentSchema:f.properties.image.anyOf[1].properties.oci,data:a};e===null?e=[h]:e.push(h),t++}}else{const h={
instancePath:s+"/image/oci",schemaPath:"#/properties/image/anyOf/1/properties/oci/type",keyword:"type",params:{
type:"string"},schema:f.properties.image.anyOf[1].properties.oci.type,parentSchema:f.properties.image.anyOf[1].
properties.oci,data:a};e===null?e=[h]:e.push(h),t++}}if(n.url!==void 0){let a=n.url;if(typeof a=="string"){if(!xe.
test(a)){const h={instancePath:s+"/image/url",schemaPath:"#/properties/image/anyOf/1/properties/url/pattern",keyword:"\
pattern",params:{pattern:"^https?://\\S+$"},schema:"^https?://\\S+$",parentSchema:f.properties.image.anyOf[1].
properties.url,data:a};e===null?e=[h]:e.push(h),t++}}else{const h={instancePath:s+"/image/url",schemaPath:"#/p\
roperties/image/anyOf/1/properties/url/type",keyword:"type",params:{type:"string"},schema:f.properties.image.anyOf[1].
properties.url.type,parentSchema:f.properties.image.anyOf[1].properties.url,data:a};e===null?e=[h]:e.push(h),t++}}
if(n.checksum!==void 0){let a=n.checksum;if(typeof a=="string"){if(!Ne.test(a)){const h={instancePath:s+"/imag\
e/checksum",schemaPath:"#/properties/image/anyOf/1/properties/checksum/pattern",keyword:"pattern",params:{pattern:"\
^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https?://\\S+)$"},schema:"^([sS][hH][aA]256\
:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https?://\\S+)$",parentSchema:f.properties.image.anyOf[1].properties.
checksum,data:a};e===null?e=[h]:e.push(h),t++}}else{const h={instancePath:s+"/image/checksum",schemaPath:"#/pr\
operties/image/anyOf/1/properties/checksum/type",keyword:"type",params:{type:"string"},schema:f.properties.image.
anyOf[1].properties.checksum.type,parentSchema:f.properties.image.anyOf[1].properties.checksum,data:a};e===null?
e=[h]:e.push(h),t++}}}else{const a={instancePath:s+"/image",schemaPath:"#/properties/image/anyOf/1/type",keyword:"\
type",params:{type:"object"},schema:f.properties.image.anyOf[1].type,parentSchema:f.properties.image.anyOf[1],
data:n};e===null?e=[a]:e.push(a),t++}var o=w===t;y=y||o}if(y)t=p,e!==null&&(p?e.length=p:e=null);else{const w={
instancePath:s+"/image",schemaPath:"#/properties/image/anyOf",keyword:"anyOf",params:{},schema:f.properties.image.
anyOf,parentSchema:f.properties.image,data:n};e===null?e=[w]:e.push(w),t++}}if(r.domain!==void 0){let n=r.domain;
if(typeof n=="string"){if(n.length<1){const p={instancePath:s+"/domain",schemaPath:"#/properties/domain/minLen\
gth",keyword:"minLength",params:{limit:1},schema:1,parentSchema:f.properties.domain,data:n};e===null?e=[p]:e.push(
p),t++}if(!S.test(n)){const p={instancePath:s+"/domain",schemaPath:"#/properties/domain/pattern",keyword:"patt\
ern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.properties.domain,
data:n};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/domain",schemaPath:"#/properties/domain/t\
ype",keyword:"type",params:{type:"string"},schema:f.properties.domain.type,parentSchema:f.properties.domain,data:n};
e===null?e=[p]:e.push(p),t++}}if(r.xml!==void 0){let n=r.xml;if(typeof n=="string"){if(n.length<1){const p={instancePath:s+
"/xml",schemaPath:"#/properties/xml/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:f.properties.
xml,data:n};e===null?e=[p]:e.push(p),t++}if(!S.test(n)){const p={instancePath:s+"/xml",schemaPath:"#/propertie\
s/xml/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.
properties.xml,data:n};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/xml",schemaPath:"#/propert\
ies/xml/type",keyword:"type",params:{type:"string"},schema:f.properties.xml.type,parentSchema:f.properties.xml,
data:n};e===null?e=[p]:e.push(p),t++}}if(r.base!==void 0){let n=r.base;if(n&&typeof n=="object"&&!Array.isArray(
n)){for(const p in n){const y=t;if(typeof p=="string"){if(!Le.test(p)){const P={instancePath:s+"/base",schemaPath:"\
#/properties/base/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[a-z]+$"},schema:"^[a-z]+$",parentSchema:f.
properties.base.propertyNames,data:p,propertyName:p};e===null?e=[P]:e.push(P),t++}}else{const P={instancePath:s+
"/base",schemaPath:"#/properties/base/propertyNames/type",keyword:"type",params:{type:"string"},schema:f.properties.
base.propertyNames.type,parentSchema:f.properties.base.propertyNames,data:p,propertyName:p};e===null?e=[P]:e.push(
P),t++}var m=y===t;if(!m){const P={instancePath:s+"/base",schemaPath:"#/properties/base/propertyNames",keyword:"\
propertyNames",params:{propertyName:p},schema:f.properties.base.propertyNames,parentSchema:f.properties.base,data:n};
e===null?e=[P]:e.push(P),t++}}for(const p in n){let y=n[p];if(typeof y=="string"){if(!ze.test(y)){const P={instancePath:s+
"/base/"+p.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/base/additionalProperties/pattern",
keyword:"pattern",params:{pattern:"^/[^\\u0000-\\u001f]*$"},schema:"^/[^\\u0000-\\u001f]*$",parentSchema:f.properties.
base.additionalProperties,data:y};e===null?e=[P]:e.push(P),t++}}else{const P={instancePath:s+"/base/"+p.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/base/additionalProperties/type",keyword:"type",params:{
type:"string"},schema:f.properties.base.additionalProperties.type,parentSchema:f.properties.base.additionalProperties,
data:y};e===null?e=[P]:e.push(P),t++}}}else{const p={instancePath:s+"/base",schemaPath:"#/properties/base/type",
keyword:"type",params:{type:"object"},schema:f.properties.base.type,parentSchema:f.properties.base,data:n};e===
null?e=[p]:e.push(p),t++}}if(r.copy!==void 0){let n=r.copy;if(typeof n!="boolean"){const p={instancePath:s+"/c\
opy",schemaPath:"#/properties/copy/type",keyword:"type",params:{type:"boolean"},schema:f.properties.copy.type,
parentSchema:f.properties.copy,data:n};e===null?e=[p]:e.push(p),t++}}if(r.count!==void 0){let n=r.count;if(!(typeof n==
"number"&&!(n%1)&&!isNaN(n)&&isFinite(n))){const p={instancePath:s+"/count",schemaPath:"#/properties/count/typ\
e",keyword:"type",params:{type:"integer"},schema:f.properties.count.type,parentSchema:f.properties.count,data:n};
e===null?e=[p]:e.push(p),t++}if(typeof n=="number"&&isFinite(n)){if(n>1e5||isNaN(n)){const p={instancePath:s+"\
/count",schemaPath:"#/properties/count/maximum",keyword:"maximum",params:{comparison:"<=",limit:1e5},schema:1e5,
parentSchema:f.properties.count,data:n};e===null?e=[p]:e.push(p),t++}if(n<0||isNaN(n)){const p={instancePath:s+
"/count",schemaPath:"#/properties/count/minimum",keyword:"minimum",params:{comparison:">=",limit:0},schema:0,parentSchema:f.
properties.count,data:n};e===null?e=[p]:e.push(p),t++}}}if(r.overrides!==void 0){let n=r.overrides;if(n&&typeof n==
"object"&&!Array.isArray(n))for(const p in n)ie(n[p],{instancePath:s+"/overrides/"+p.replace(/~/g,"~0").replace(
/\//g,"~1"),parentData:n,parentDataProperty:p,rootData:u})||(e=e===null?ie.errors:ie.errors.reduce((y,P)=>(y.push(
P),y),e),t=e.length);else{const p={instancePath:s+"/overrides",schemaPath:"#/properties/overrides/type",keyword:"\
type",params:{type:"object"},schema:f.properties.overrides.type,parentSchema:f.properties.overrides,data:n};e===
null?e=[p]:e.push(p),t++}}if(r.state!==void 0&&(I(r.state,{instancePath:s+"/state",parentData:r,parentDataProperty:"\
state",rootData:u})||(e=e===null?I.errors:I.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.memory!==void 0&&
(_(r.memory,{instancePath:s+"/memory",parentData:r,parentDataProperty:"memory",rootData:u})||(e=e===null?_.errors:
_.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.vcpus!==void 0&&(E(r.vcpus,{instancePath:s+"/vcpus",parentData:r,
parentDataProperty:"vcpus",rootData:u})||(e=e===null?E.errors:E.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),
r.diskSize!==void 0&&(T(r.diskSize,{instancePath:s+"/diskSize",parentData:r,parentDataProperty:"diskSize",rootData:u})||
(e=e===null?T.errors:T.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.disks!==void 0&&(U(r.disks,{instancePath:s+
"/disks",parentData:r,parentDataProperty:"disks",rootData:u})||(e=e===null?U.errors:U.errors.reduce((n,p)=>(n.
push(p),n),e),t=e.length)),r.networks!==void 0&&(B(r.networks,{instancePath:s+"/networks",parentData:r,parentDataProperty:"\
networks",rootData:u})||(e=e===null?B.errors:B.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.firmware!==
void 0&&(C(r.firmware,{instancePath:s+"/firmware",parentData:r,parentDataProperty:"firmware",rootData:u})||(e=
e===null?C.errors:C.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.tpm!==void 0&&(q(r.tpm,{instancePath:s+
"/tpm",parentData:r,parentDataProperty:"tpm",rootData:u})||(e=e===null?q.errors:q.errors.reduce((n,p)=>(n.push(
p),n),e),t=e.length)),r.graphics!==void 0&&(F(r.graphics,{instancePath:s+"/graphics",parentData:r,parentDataProperty:"\
graphics",rootData:u})||(e=e===null?F.errors:F.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.autostart!==
void 0&&(K(r.autostart,{instancePath:s+"/autostart",parentData:r,parentDataProperty:"autostart",rootData:u})||
(e=e===null?K.errors:K.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.protect!==void 0&&(R(r.protect,{instancePath:s+
"/protect",parentData:r,parentDataProperty:"protect",rootData:u})||(e=e===null?R.errors:R.errors.reduce((n,p)=>(n.
push(p),n),e),t=e.length)),r.shutdown!==void 0&&(H(r.shutdown,{instancePath:s+"/shutdown",parentData:r,parentDataProperty:"\
shutdown",rootData:u})||(e=e===null?H.errors:H.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.cloudInit!==
void 0&&(G(r.cloudInit,{instancePath:s+"/cloudInit",parentData:r,parentDataProperty:"cloudInit",rootData:u})||
(e=e===null?G.errors:G.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.ready!==void 0&&(V(r.ready,{instancePath:s+
"/ready",parentData:r,parentDataProperty:"ready",rootData:u})||(e=e===null?V.errors:V.errors.reduce((n,p)=>(n.
push(p),n),e),t=e.length)),r.sshUser!==void 0&&(W(r.sshUser,{instancePath:s+"/sshUser",parentData:r,parentDataProperty:"\
sshUser",rootData:u})||(e=e===null?W.errors:W.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.rollout!==void 0){
let n=r.rollout;if(n&&typeof n=="object"&&!Array.isArray(n)){for(const p in n)if(!(p==="strategy"||p==="maxUna\
vailable")){const y={instancePath:s+"/rollout",schemaPath:"#/properties/rollout/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:p},schema:!1,parentSchema:f.properties.rollout,data:n};e===null?
e=[y]:e.push(y),t++}if(n.strategy!==void 0){let p=n.strategy;if(!(p==="manual"||p==="rolling")){const y={instancePath:s+
"/rollout/strategy",schemaPath:"#/properties/rollout/properties/strategy/enum",keyword:"enum",params:{allowedValues:f.
properties.rollout.properties.strategy.enum},schema:f.properties.rollout.properties.strategy.enum,parentSchema:f.
properties.rollout.properties.strategy,data:p};e===null?e=[y]:e.push(y),t++}}if(n.maxUnavailable!==void 0){let p=n.
maxUnavailable;if(!(typeof p=="number"&&!(p%1)&&!isNaN(p)&&isFinite(p))){const y={instancePath:s+"/rollout/max\
Unavailable",schemaPath:"#/properties/rollout/properties/maxUnavailable/type",keyword:"type",params:{type:"int\
eger"},schema:f.properties.rollout.properties.maxUnavailable.type,parentSchema:f.properties.rollout.properties.
maxUnavailable,data:p};e===null?e=[y]:e.push(y),t++}if(typeof p=="number"&&isFinite(p)&&(p<1||isNaN(p))){const y={
instancePath:s+"/rollout/maxUnavailable",schemaPath:"#/properties/rollout/properties/maxUnavailable/minimum",keyword:"\
minimum",params:{comparison:">=",limit:1},schema:1,parentSchema:f.properties.rollout.properties.maxUnavailable,
data:p};e===null?e=[y]:e.push(y),t++}}}else{const p={instancePath:s+"/rollout",schemaPath:"#/properties/rollou\
t/type",keyword:"type",params:{type:"object"},schema:f.properties.rollout.type,parentSchema:f.properties.rollout,
data:n};e===null?e=[p]:e.push(p),t++}}if(r.boot!==void 0){let n=r.boot;if(!(n==="cold"||n==="fork")){const p={
instancePath:s+"/boot",schemaPath:"#/properties/boot/enum",keyword:"enum",params:{allowedValues:f.properties.boot.
enum},schema:f.properties.boot.enum,parentSchema:f.properties.boot,data:n};e===null?e=[p]:e.push(p),t++}}if(r.
claims!==void 0){let n=r.claims;if(n&&typeof n=="object"&&!Array.isArray(n)){for(const p in n)if(p!=="ttl"){const y={
instancePath:s+"/claims",schemaPath:"#/properties/claims/additionalProperties",keyword:"additionalProperties",
params:{additionalProperty:p},schema:!1,parentSchema:f.properties.claims,data:n};e===null?e=[y]:e.push(y),t++}
if(n.ttl!==void 0){let p=n.ttl;if(typeof p=="string"){if(!ne.test(p)){const y={instancePath:s+"/claims/ttl",schemaPath:"\
#/properties/claims/properties/ttl/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h)\
 ?)+$"},schema:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:f.properties.claims.properties.ttl,data:p};
e===null?e=[y]:e.push(y),t++}}else{const y={instancePath:s+"/claims/ttl",schemaPath:"#/properties/claims/prope\
rties/ttl/type",keyword:"type",params:{type:"string"},schema:f.properties.claims.properties.ttl.type,parentSchema:f.
properties.claims.properties.ttl,data:p};e===null?e=[y]:e.push(y),t++}}}else{const p={instancePath:s+"/claims",
schemaPath:"#/properties/claims/type",keyword:"type",params:{type:"object"},schema:f.properties.claims.type,parentSchema:f.
properties.claims,data:n};e===null?e=[p]:e.push(p),t++}}if(r.encrypt!==void 0&&(X(r.encrypt,{instancePath:s+"/\
encrypt",parentData:r,parentDataProperty:"encrypt",rootData:u})||(e=e===null?X.errors:X.errors.reduce((n,p)=>(n.
push(p),n),e),t=e.length)),r.hosts!==void 0){let n=r.hosts;if(Array.isArray(n)){if(n.length<1){const y={instancePath:s+
"/hosts",schemaPath:"#/properties/hosts/minItems",keyword:"minItems",params:{limit:1},schema:1,parentSchema:f.
properties.hosts,data:n};e===null?e=[y]:e.push(y),t++}const p=n.length;for(let y=0;y<p;y++){let P=n[y];if(typeof P==
"string"){if(P.length<1){const w={instancePath:s+"/hosts/"+y,schemaPath:"#/properties/hosts/items/minLength",keyword:"\
minLength",params:{limit:1},schema:1,parentSchema:f.properties.hosts.items,data:P};e===null?e=[w]:e.push(w),t++}
if(!S.test(P)){const w={instancePath:s+"/hosts/"+y,schemaPath:"#/properties/hosts/items/pattern",keyword:"patt\
ern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.properties.hosts.items,
data:P};e===null?e=[w]:e.push(w),t++}}else{const w={instancePath:s+"/hosts/"+y,schemaPath:"#/properties/hosts/\
items/type",keyword:"type",params:{type:"string"},schema:f.properties.hosts.items.type,parentSchema:f.properties.
hosts.items,data:P};e===null?e=[w]:e.push(w),t++}}}else{const p={instancePath:s+"/hosts",schemaPath:"#/propert\
ies/hosts/type",keyword:"type",params:{type:"array"},schema:f.properties.hosts.type,parentSchema:f.properties.
hosts,data:n};e===null?e=[p]:e.push(p),t++}}r.cpu!==void 0&&(Y(r.cpu,{instancePath:s+"/cpu",parentData:r,parentDataProperty:"\
cpu",rootData:u})||(e=e===null?Y.errors:Y.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length)),r.ports!==void 0&&
(J(r.ports,{instancePath:s+"/ports",parentData:r,parentDataProperty:"ports",rootData:u})||(e=e===null?J.errors:
J.errors.reduce((n,p)=>(n.push(p),n),e),t=e.length))}else{const n={instancePath:s,schemaPath:"#/type",keyword:"\
type",params:{type:"object"},schema:f.type,parentSchema:f,data:r};e===null?e=[n]:e.push(n),t++}return pe.errors=
e,t===0}function ue(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&
typeof r=="object"&&!Array.isArray(r)){if(r.version===void 0){const d={instancePath:s,schemaPath:"#/required",
keyword:"required",params:{missingProperty:"version"},schema:l.required,parentSchema:l,data:r};e===null?e=[d]:
e.push(d),t++}if(r.name===void 0){const d={instancePath:s,schemaPath:"#/required",keyword:"required",params:{missingProperty:"\
name"},schema:l.required,parentSchema:l,data:r};e===null?e=[d]:e.push(d),t++}if(r.templates===void 0){const d={
instancePath:s,schemaPath:"#/required",keyword:"required",params:{missingProperty:"templates"},schema:l.required,
parentSchema:l,data:r};e===null?e=[d]:e.push(d),t++}for(const d in r)if(!(oe.call(l.properties,d)||be.test(d))){
const a={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:d},
schema:!1,parentSchema:l,data:r};e===null?e=[a]:e.push(a),t++}if(r.version!==void 0){let d=r.version;if(d!==1){
const a={instancePath:s+"/version",schemaPath:"#/properties/version/const",keyword:"const",params:{allowedValue:1},
schema:1,parentSchema:l.properties.version,data:d};e===null?e=[a]:e.push(a),t++}}if(r.name!==void 0){let d=r.name;
if(typeof d=="string"){if(d.length>40){const a={instancePath:s+"/name",schemaPath:"#/properties/name/maxLength",
keyword:"maxLength",params:{limit:40},schema:40,parentSchema:l.properties.name,data:d};e===null?e=[a]:e.push(a),
t++}if(!M.test(d)){const a={instancePath:s+"/name",schemaPath:"#/properties/name/pattern",keyword:"pattern",params:{
pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:l.properties.name,data:d};
e===null?e=[a]:e.push(a),t++}}else{const a={instancePath:s+"/name",schemaPath:"#/properties/name/type",keyword:"\
type",params:{type:"string"},schema:l.properties.name.type,parentSchema:l.properties.name,data:d};e===null?e=[
a]:e.push(a),t++}}if(r.id!==void 0){let d=r.id;if(typeof d=="string"){if(d.length>40){const a={instancePath:s+
"/id",schemaPath:"#/properties/id/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:l.properties.
id,data:d};e===null?e=[a]:e.push(a),t++}if(!M.test(d)){const a={instancePath:s+"/id",schemaPath:"#/properties/\
id/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]\
*$",parentSchema:l.properties.id,data:d};e===null?e=[a]:e.push(a),t++}}else{const a={instancePath:s+"/id",schemaPath:"\
#/properties/id/type",keyword:"type",params:{type:"string"},schema:l.properties.id.type,parentSchema:l.properties.
id,data:d};e===null?e=[a]:e.push(a),t++}}if(r.migration!==void 0){let d=r.migration;if(!(d==="tls"||d==="unenc\
rypted")){const a={instancePath:s+"/migration",schemaPath:"#/properties/migration/enum",keyword:"enum",params:{
allowedValues:l.properties.migration.enum},schema:l.properties.migration.enum,parentSchema:l.properties.migration,
data:d};e===null?e=[a]:e.push(a),t++}}if(r.connection!==void 0){let d=r.connection;if(typeof d=="string"){if(d.
length<1){const a={instancePath:s+"/connection",schemaPath:"#/properties/connection/minLength",keyword:"minLen\
gth",params:{limit:1},schema:1,parentSchema:l.properties.connection,data:d};e===null?e=[a]:e.push(a),t++}if(!S.
test(d)){const a={instancePath:s+"/connection",schemaPath:"#/properties/connection/pattern",keyword:"pattern",
params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:l.properties.connection,data:d};
e===null?e=[a]:e.push(a),t++}}else{const a={instancePath:s+"/connection",schemaPath:"#/properties/connection/t\
ype",keyword:"type",params:{type:"string"},schema:l.properties.connection.type,parentSchema:l.properties.connection,
data:d};e===null?e=[a]:e.push(a),t++}}if(r.storage!==void 0){let d=r.storage;if(typeof d=="string"){if(d.length<
1){const a={instancePath:s+"/storage",schemaPath:"#/properties/storage/minLength",keyword:"minLength",params:{
limit:1},schema:1,parentSchema:l.properties.storage,data:d};e===null?e=[a]:e.push(a),t++}if(!S.test(d)){const a={
instancePath:s+"/storage",schemaPath:"#/properties/storage/pattern",keyword:"pattern",params:{pattern:"^[^\\u00\
00-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:l.properties.storage,data:d};e===null?e=[a]:e.push(
a),t++}}else{const a={instancePath:s+"/storage",schemaPath:"#/properties/storage/type",keyword:"type",params:{
type:"string"},schema:l.properties.storage.type,parentSchema:l.properties.storage,data:d};e===null?e=[a]:e.push(
a),t++}}if(r.templates!==void 0){let d=r.templates;if(d&&typeof d=="object"&&!Array.isArray(d)){if(Object.keys(
d).length<1){const a={instancePath:s+"/templates",schemaPath:"#/properties/templates/minProperties",keyword:"m\
inProperties",params:{limit:1},schema:1,parentSchema:l.properties.templates,data:d};e===null?e=[a]:e.push(a),t++}
for(const a in d){const h=t;if(typeof a=="string"){if(a.length>40){const i={instancePath:s+"/templates",schemaPath:"\
#/properties/templates/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:l.
properties.templates.propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}if(!M.test(a)){const i={
instancePath:s+"/templates",schemaPath:"#/properties/templates/propertyNames/pattern",keyword:"pattern",params:{
pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:l.properties.templates.
propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}}else{const i={instancePath:s+"/templates",schemaPath:"\
#/properties/templates/propertyNames/type",keyword:"type",params:{type:"string"},schema:l.properties.templates.
propertyNames.type,parentSchema:l.properties.templates.propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(
i),t++}var o=h===t;if(!o){const i={instancePath:s+"/templates",schemaPath:"#/properties/templates/propertyName\
s",keyword:"propertyNames",params:{propertyName:a},schema:l.properties.templates.propertyNames,parentSchema:l.
properties.templates,data:d};e===null?e=[i]:e.push(i),t++}}for(const a in d)pe(d[a],{instancePath:s+"/template\
s/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),parentData:d,parentDataProperty:a,rootData:u})||(e=e===null?pe.errors:
pe.errors.reduce((h,i)=>(h.push(i),h),e),t=e.length)}else{const a={instancePath:s+"/templates",schemaPath:"#/p\
roperties/templates/type",keyword:"type",params:{type:"object"},schema:l.properties.templates.type,parentSchema:l.
properties.templates,data:d};e===null?e=[a]:e.push(a),t++}}if(r.networks!==void 0){let d=r.networks;if(d&&typeof d==
"object"&&!Array.isArray(d)){if(Object.keys(d).length>1e3){const a={instancePath:s+"/networks",schemaPath:"#/p\
roperties/networks/maxProperties",keyword:"maxProperties",params:{limit:1e3},schema:1e3,parentSchema:l.properties.
networks,data:d};e===null?e=[a]:e.push(a),t++}for(const a in d){const h=t;if(typeof a=="string"){if(a.length>40){
const i={instancePath:s+"/networks",schemaPath:"#/properties/networks/propertyNames/maxLength",keyword:"maxLen\
gth",params:{limit:40},schema:40,parentSchema:l.properties.networks.propertyNames,data:a,propertyName:a};e===null?
e=[i]:e.push(i),t++}if(!M.test(a)){const i={instancePath:s+"/networks",schemaPath:"#/properties/networks/prope\
rtyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z\
0-9_-]*$",parentSchema:l.properties.networks.propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}}else{
const i={instancePath:s+"/networks",schemaPath:"#/properties/networks/propertyNames/type",keyword:"type",params:{
type:"string"},schema:l.properties.networks.propertyNames.type,parentSchema:l.properties.networks.propertyNames,
data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}var m=h===t;if(!m){const i={instancePath:s+"/networks",schemaPath:"\
#/properties/networks/propertyNames",keyword:"propertyNames",params:{propertyName:a},schema:l.properties.networks.
propertyNames,parentSchema:l.properties.networks,data:d};e===null?e=[i]:e.push(i),t++}}for(const a in d){let h=d[a];
if(h&&typeof h=="object"&&!Array.isArray(h)){for(const i in h)if(!(i==="mode"||i==="cidr"||i==="domain"||i==="\
xml")){const c={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/\
networks/additionalProperties/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:i},
schema:!1,parentSchema:l.properties.networks.additionalProperties,data:h};e===null?e=[c]:e.push(c),t++}if(h.mode!==
void 0){let i=h.mode;if(!(i==="nat"||i==="isolated"||i==="route")){const c={instancePath:s+"/networks/"+a.replace(
/~/g,"~0").replace(/\//g,"~1")+"/mode",schemaPath:"#/properties/networks/additionalProperties/properties/mode/\
enum",keyword:"enum",params:{allowedValues:l.properties.networks.additionalProperties.properties.mode.enum},schema:l.
properties.networks.additionalProperties.properties.mode.enum,parentSchema:l.properties.networks.additionalProperties.
properties.mode,data:i};e===null?e=[c]:e.push(c),t++}}if(h.cidr!==void 0){let i=h.cidr;if(typeof i=="string"){
if(!Se.test(i)){const c={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/cidr",schemaPath:"\
#/properties/networks/additionalProperties/properties/cidr/pattern",keyword:"pattern",params:{pattern:"^[0-9]{\
1,3}(\\.[0-9]{1,3}){3}/[0-9]{1,2}$"},schema:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}/[0-9]{1,2}$",parentSchema:l.properties.
networks.additionalProperties.properties.cidr,data:i};e===null?e=[c]:e.push(c),t++}}else{const c={instancePath:s+
"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/cidr",schemaPath:"#/properties/networks/additionalProp\
erties/properties/cidr/type",keyword:"type",params:{type:"string"},schema:l.properties.networks.additionalProperties.
properties.cidr.type,parentSchema:l.properties.networks.additionalProperties.properties.cidr,data:i};e===null?
e=[c]:e.push(c),t++}}if(h.domain!==void 0){let i=h.domain;if(typeof i=="string"){if(i.length>200){const c={instancePath:s+
"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/domain",schemaPath:"#/properties/networks/additionalPr\
operties/properties/domain/maxLength",keyword:"maxLength",params:{limit:200},schema:200,parentSchema:l.properties.
networks.additionalProperties.properties.domain,data:i};e===null?e=[c]:e.push(c),t++}if(!$e.test(i)){const c={
instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/domain",schemaPath:"#/properties/networ\
ks/additionalProperties/properties/domain/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9]([A-Za-z0-9.\
-]*[A-Za-z0-9])?$"},schema:"^[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$",parentSchema:l.properties.networks.additionalProperties.
properties.domain,data:i};e===null?e=[c]:e.push(c),t++}}else{const c={instancePath:s+"/networks/"+a.replace(/~/g,
"~0").replace(/\//g,"~1")+"/domain",schemaPath:"#/properties/networks/additionalProperties/properties/domain/t\
ype",keyword:"type",params:{type:"string"},schema:l.properties.networks.additionalProperties.properties.domain.
type,parentSchema:l.properties.networks.additionalProperties.properties.domain,data:i};e===null?e=[c]:e.push(c),
t++}}if(h.xml!==void 0){let i=h.xml;if(typeof i=="string"){if(i.length<1){const c={instancePath:s+"/networks/"+
a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/networks/additionalProperties/propert\
ies/xml/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:l.properties.networks.additionalProperties.
properties.xml,data:i};e===null?e=[c]:e.push(c),t++}if(!S.test(i)){const c={instancePath:s+"/networks/"+a.replace(
/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/networks/additionalProperties/properties/xml/pa\
ttern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:l.
properties.networks.additionalProperties.properties.xml,data:i};e===null?e=[c]:e.push(c),t++}}else{const c={instancePath:s+
"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/networks/additionalPrope\
rties/properties/xml/type",keyword:"type",params:{type:"string"},schema:l.properties.networks.additionalProperties.
properties.xml.type,parentSchema:l.properties.networks.additionalProperties.properties.xml,data:i};e===null?e=
[c]:e.push(c),t++}}}else{const i={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/networks/additionalProperties/type",keyword:"type",params:{type:"object"},schema:l.properties.networks.
additionalProperties.type,parentSchema:l.properties.networks.additionalProperties,data:h};e===null?e=[i]:e.push(
i),t++}}}else{const a={instancePath:s+"/networks",schemaPath:"#/properties/networks/type",keyword:"type",params:{
type:"object"},schema:l.properties.networks.type,parentSchema:l.properties.networks,data:d};e===null?e=[a]:e.push(
a),t++}}if(r.pools!==void 0){let d=r.pools;if(d&&typeof d=="object"&&!Array.isArray(d)){if(Object.keys(d).length>
1e3){const a={instancePath:s+"/pools",schemaPath:"#/properties/pools/maxProperties",keyword:"maxProperties",params:{
limit:1e3},schema:1e3,parentSchema:l.properties.pools,data:d};e===null?e=[a]:e.push(a),t++}for(const a in d){const h=t;
if(typeof a=="string"){if(a.length>40){const i={instancePath:s+"/pools",schemaPath:"#/properties/pools/propert\
yNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:l.properties.pools.propertyNames,
data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}if(!M.test(a)){const i={instancePath:s+"/pools",schemaPath:"\
#/properties/pools/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"\
^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:l.properties.pools.propertyNames,data:a,propertyName:a};e===null?e=[
i]:e.push(i),t++}}else{const i={instancePath:s+"/pools",schemaPath:"#/properties/pools/propertyNames/type",keyword:"\
type",params:{type:"string"},schema:l.properties.pools.propertyNames.type,parentSchema:l.properties.pools.propertyNames,
data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}var n=h===t;if(!n){const i={instancePath:s+"/pools",schemaPath:"\
#/properties/pools/propertyNames",keyword:"propertyNames",params:{propertyName:a},schema:l.properties.pools.propertyNames,
parentSchema:l.properties.pools,data:d};e===null?e=[i]:e.push(i),t++}}for(const a in d){let h=d[a];if(h&&typeof h==
"object"&&!Array.isArray(h)){if(h.path===void 0){const i={instancePath:s+"/pools/"+a.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/pools/additionalProperties/required",keyword:"required",params:{missingProperty:"\
path"},schema:l.properties.pools.additionalProperties.required,parentSchema:l.properties.pools.additionalProperties,
data:h};e===null?e=[i]:e.push(i),t++}for(const i in h)if(i!=="path"){const c={instancePath:s+"/pools/"+a.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/pools/additionalProperties/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:i},schema:!1,parentSchema:l.properties.pools.additionalProperties,
data:h};e===null?e=[c]:e.push(c),t++}if(h.path!==void 0){let i=h.path;if(typeof i=="string"){if(!ve.test(i)){const c={
instancePath:s+"/pools/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/path",schemaPath:"#/properties/pools/addit\
ionalProperties/properties/path/pattern",keyword:"pattern",params:{pattern:"^/[^\\u0000-\\u001f]+$"},schema:"^\
/[^\\u0000-\\u001f]+$",parentSchema:l.properties.pools.additionalProperties.properties.path,data:i};e===null?e=
[c]:e.push(c),t++}}else{const c={instancePath:s+"/pools/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/path",schemaPath:"\
#/properties/pools/additionalProperties/properties/path/type",keyword:"type",params:{type:"string"},schema:l.properties.
pools.additionalProperties.properties.path.type,parentSchema:l.properties.pools.additionalProperties.properties.
path,data:i};e===null?e=[c]:e.push(c),t++}}}else{const i={instancePath:s+"/pools/"+a.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/pools/additionalProperties/type",keyword:"type",params:{type:"object"},schema:l.
properties.pools.additionalProperties.type,parentSchema:l.properties.pools.additionalProperties,data:h};e===null?
e=[i]:e.push(i),t++}}}else{const a={instancePath:s+"/pools",schemaPath:"#/properties/pools/type",keyword:"type",
params:{type:"object"},schema:l.properties.pools.type,parentSchema:l.properties.pools,data:d};e===null?e=[a]:e.
push(a),t++}}if(r.secrets!==void 0){let d=r.secrets;if(d&&typeof d=="object"&&!Array.isArray(d)){if(Object.keys(
d).length>1e3){const a={instancePath:s+"/secrets",schemaPath:"#/properties/secrets/maxProperties",keyword:"max\
Properties",params:{limit:1e3},schema:1e3,parentSchema:l.properties.secrets,data:d};e===null?e=[a]:e.push(a),t++}
for(const a in d){const h=t;if(typeof a=="string"){if(a.length>40){const i={instancePath:s+"/secrets",schemaPath:"\
#/properties/secrets/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:l.properties.
secrets.propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}if(!M.test(a)){const i={instancePath:s+
"/secrets",schemaPath:"#/properties/secrets/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z\
0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:l.properties.secrets.propertyNames,data:a,
propertyName:a};e===null?e=[i]:e.push(i),t++}}else{const i={instancePath:s+"/secrets",schemaPath:"#/properties\
/secrets/propertyNames/type",keyword:"type",params:{type:"string"},schema:l.properties.secrets.propertyNames.type,
parentSchema:l.properties.secrets.propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}var p=h===
t;if(!p){const i={instancePath:s+"/secrets",schemaPath:"#/properties/secrets/propertyNames",keyword:"propertyN\
ames",params:{propertyName:a},schema:l.properties.secrets.propertyNames,parentSchema:l.properties.secrets,data:d};
e===null?e=[i]:e.push(i),t++}}for(const a in d){let h=d[a];if(h&&typeof h=="object"&&!Array.isArray(h)){for(const i in h)
if(!(i==="env"||i==="file")){const c={instancePath:s+"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/secrets/additionalProperties/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:i},
schema:!1,parentSchema:l.properties.secrets.additionalProperties,data:h};e===null?e=[c]:e.push(c),t++}if(h.env!==
void 0){let i=h.env;if(typeof i=="string"){if(!Ae.test(i)){const c={instancePath:s+"/secrets/"+a.replace(/~/g,
"~0").replace(/\//g,"~1")+"/env",schemaPath:"#/properties/secrets/additionalProperties/properties/env/pattern",
keyword:"pattern",params:{pattern:"^[A-Za-z_][A-Za-z0-9_]*$"},schema:"^[A-Za-z_][A-Za-z0-9_]*$",parentSchema:l.
properties.secrets.additionalProperties.properties.env,data:i};e===null?e=[c]:e.push(c),t++}}else{const c={instancePath:s+
"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/env",schemaPath:"#/properties/secrets/additionalPropert\
ies/properties/env/type",keyword:"type",params:{type:"string"},schema:l.properties.secrets.additionalProperties.
properties.env.type,parentSchema:l.properties.secrets.additionalProperties.properties.env,data:i};e===null?e=[
c]:e.push(c),t++}}if(h.file!==void 0){let i=h.file;if(typeof i=="string"){if(i.length<1){const c={instancePath:s+
"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/file",schemaPath:"#/properties/secrets/additionalProper\
ties/properties/file/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:l.properties.secrets.
additionalProperties.properties.file,data:i};e===null?e=[c]:e.push(c),t++}if(!S.test(i)){const c={instancePath:s+
"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/file",schemaPath:"#/properties/secrets/additionalProper\
ties/properties/file/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u0\
01f]*$",parentSchema:l.properties.secrets.additionalProperties.properties.file,data:i};e===null?e=[c]:e.push(c),
t++}}else{const c={instancePath:s+"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/file",schemaPath:"#/p\
roperties/secrets/additionalProperties/properties/file/type",keyword:"type",params:{type:"string"},schema:l.properties.
secrets.additionalProperties.properties.file.type,parentSchema:l.properties.secrets.additionalProperties.properties.
file,data:i};e===null?e=[c]:e.push(c),t++}}}else{const i={instancePath:s+"/secrets/"+a.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/secrets/additionalProperties/type",keyword:"type",params:{type:"object"},
schema:l.properties.secrets.additionalProperties.type,parentSchema:l.properties.secrets.additionalProperties,data:h};
e===null?e=[i]:e.push(i),t++}}}else{const a={instancePath:s+"/secrets",schemaPath:"#/properties/secrets/type",
keyword:"type",params:{type:"object"},schema:l.properties.secrets.type,parentSchema:l.properties.secrets,data:d};
e===null?e=[a]:e.push(a),t++}}if(r.filters!==void 0){let d=r.filters;if(d&&typeof d=="object"&&!Array.isArray(
d)){if(Object.keys(d).length>1e3){const a={instancePath:s+"/filters",schemaPath:"#/properties/filters/maxPrope\
rties",keyword:"maxProperties",params:{limit:1e3},schema:1e3,parentSchema:l.properties.filters,data:d};e===null?
e=[a]:e.push(a),t++}for(const a in d){const h=t;if(typeof a=="string"){if(a.length>40){const i={instancePath:s+
"/filters",schemaPath:"#/properties/filters/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,
parentSchema:l.properties.filters.propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}if(!M.test(
a)){const i={instancePath:s+"/filters",schemaPath:"#/properties/filters/propertyNames/pattern",keyword:"patter\
n",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:l.properties.
filters.propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}}else{const i={instancePath:s+"/filt\
ers",schemaPath:"#/properties/filters/propertyNames/type",keyword:"type",params:{type:"string"},schema:l.properties.
filters.propertyNames.type,parentSchema:l.properties.filters.propertyNames,data:a,propertyName:a};e===null?e=[
i]:e.push(i),t++}var y=h===t;if(!y){const i={instancePath:s+"/filters",schemaPath:"#/properties/filters/proper\
tyNames",keyword:"propertyNames",params:{propertyName:a},schema:l.properties.filters.propertyNames,parentSchema:l.
properties.filters,data:d};e===null?e=[i]:e.push(i),t++}}for(const a in d){let h=d[a];if(h&&typeof h=="object"&&
!Array.isArray(h)){if(h.xml===void 0){const i={instancePath:s+"/filters/"+a.replace(/~/g,"~0").replace(/\//g,"\
~1"),schemaPath:"#/properties/filters/additionalProperties/required",keyword:"required",params:{missingProperty:"\
xml"},schema:l.properties.filters.additionalProperties.required,parentSchema:l.properties.filters.additionalProperties,
data:h};e===null?e=[i]:e.push(i),t++}for(const i in h)if(i!=="xml"){const c={instancePath:s+"/filters/"+a.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/filters/additionalProperties/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:i},schema:!1,parentSchema:l.properties.filters.additionalProperties,
data:h};e===null?e=[c]:e.push(c),t++}if(h.xml!==void 0){let i=h.xml;if(typeof i=="string"){if(i.length<1){const c={
instancePath:s+"/filters/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/filters/ad\
ditionalProperties/properties/xml/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:l.properties.
filters.additionalProperties.properties.xml,data:i};e===null?e=[c]:e.push(c),t++}if(!S.test(i)){const c={instancePath:s+
"/filters/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/filters/additionalPropert\
ies/properties/xml/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001\
f]*$",parentSchema:l.properties.filters.additionalProperties.properties.xml,data:i};e===null?e=[c]:e.push(c),t++}}else{
const c={instancePath:s+"/filters/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/f\
ilters/additionalProperties/properties/xml/type",keyword:"type",params:{type:"string"},schema:l.properties.filters.
additionalProperties.properties.xml.type,parentSchema:l.properties.filters.additionalProperties.properties.xml,
data:i};e===null?e=[c]:e.push(c),t++}}}else{const i={instancePath:s+"/filters/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/filters/additionalProperties/type",keyword:"type",params:{type:"object"},schema:l.
properties.filters.additionalProperties.type,parentSchema:l.properties.filters.additionalProperties,data:h};e===
null?e=[i]:e.push(i),t++}}}else{const a={instancePath:s+"/filters",schemaPath:"#/properties/filters/type",keyword:"\
type",params:{type:"object"},schema:l.properties.filters.type,parentSchema:l.properties.filters,data:d};e===null?
e=[a]:e.push(a),t++}}if(r.hosts!==void 0){let d=r.hosts;if(d&&typeof d=="object"&&!Array.isArray(d)){if(Object.
keys(d).length>1e3){const a={instancePath:s+"/hosts",schemaPath:"#/properties/hosts/maxProperties",keyword:"ma\
xProperties",params:{limit:1e3},schema:1e3,parentSchema:l.properties.hosts,data:d};e===null?e=[a]:e.push(a),t++}
if(Object.keys(d).length<1){const a={instancePath:s+"/hosts",schemaPath:"#/properties/hosts/minProperties",keyword:"\
minProperties",params:{limit:1},schema:1,parentSchema:l.properties.hosts,data:d};e===null?e=[a]:e.push(a),t++}
for(const a in d){const h=t;if(typeof a=="string"){if(a.length>40){const i={instancePath:s+"/hosts",schemaPath:"\
#/properties/hosts/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:l.properties.
hosts.propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}if(!M.test(a)){const i={instancePath:s+
"/hosts",schemaPath:"#/properties/hosts/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9]\
[A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:l.properties.hosts.propertyNames,data:a,propertyName:a};
e===null?e=[i]:e.push(i),t++}}else{const i={instancePath:s+"/hosts",schemaPath:"#/properties/hosts/propertyNam\
es/type",keyword:"type",params:{type:"string"},schema:l.properties.hosts.propertyNames.type,parentSchema:l.properties.
hosts.propertyNames,data:a,propertyName:a};e===null?e=[i]:e.push(i),t++}var P=h===t;if(!P){const i={instancePath:s+
"/hosts",schemaPath:"#/properties/hosts/propertyNames",keyword:"propertyNames",params:{propertyName:a},schema:l.
properties.hosts.propertyNames,parentSchema:l.properties.hosts,data:d};e===null?e=[i]:e.push(i),t++}}for(const a in d){
let h=d[a];const i=t;let c=!1;const D=t;if(typeof h=="string"){if(h.length<1){const O={instancePath:s+"/hosts/"+
a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/hosts/additionalProperties/anyOf/0/minLength",
keyword:"minLength",params:{limit:1},schema:1,parentSchema:l.properties.hosts.additionalProperties.anyOf[0],data:h};
e===null?e=[O]:e.push(O),t++}if(!S.test(h)){const O={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/hosts/additionalProperties/anyOf/0/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:l.properties.hosts.additionalProperties.anyOf[0],
data:h};e===null?e=[O]:e.push(O),t++}}else{const O={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/hosts/additionalProperties/anyOf/0/type",keyword:"type",params:{type:"string"},
schema:l.properties.hosts.additionalProperties.anyOf[0].type,parentSchema:l.properties.hosts.additionalProperties.
anyOf[0],data:h};e===null?e=[O]:e.push(O),t++}var w=D===t;if(c=c||w,!c){const O=t;if(h&&typeof h=="object"&&!Array.
isArray(h)){if(h.connection===void 0){const b={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),
schemaPath:"#/properties/hosts/additionalProperties/anyOf/1/required",keyword:"required",params:{missingProperty:"\
connection"},schema:l.properties.hosts.additionalProperties.anyOf[1].required,parentSchema:l.properties.hosts.
additionalProperties.anyOf[1],data:h};e===null?e=[b]:e.push(b),t++}for(const b in h)if(!(b==="connection"||b===
"storage"||b==="drain")){const k={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/hosts/additionalProperties/anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:b},
schema:!1,parentSchema:l.properties.hosts.additionalProperties.anyOf[1],data:h};e===null?e=[k]:e.push(k),t++}if(h.
connection!==void 0){let b=h.connection;if(typeof b=="string"){if(b.length<1){const k={instancePath:s+"/hosts/"+
a.replace(/~/g,"~0").replace(/\//g,"~1")+"/connection",schemaPath:"#/properties/hosts/additionalProperties/any\
Of/1/properties/connection/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:l.properties.
hosts.additionalProperties.anyOf[1].properties.connection,data:b};e===null?e=[k]:e.push(k),t++}if(!S.test(b)){
const k={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/connection",schemaPath:"#/propert\
ies/hosts/additionalProperties/anyOf/1/properties/connection/pattern",keyword:"pattern",params:{pattern:"^[^\\u\
0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:l.properties.hosts.additionalProperties.anyOf[1].
properties.connection,data:b};e===null?e=[k]:e.push(k),t++}}else{const k={instancePath:s+"/hosts/"+a.replace(/~/g,
"~0").replace(/\//g,"~1")+"/connection",schemaPath:"#/properties/hosts/additionalProperties/anyOf/1/properties\
/connection/type",keyword:"type",params:{type:"string"},schema:l.properties.hosts.additionalProperties.anyOf[1].
properties.connection.type,parentSchema:l.properties.hosts.additionalProperties.anyOf[1].properties.connection,
data:b};e===null?e=[k]:e.push(k),t++}}if(h.storage!==void 0){let b=h.storage;if(typeof b=="string"){if(b.length<
1){const k={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/storage",schemaPath:"#/propert\
ies/hosts/additionalProperties/anyOf/1/properties/storage/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:l.properties.hosts.additionalProperties.anyOf[1].properties.storage,data:b};e===null?e=[k]:e.push(
k),t++}if(!S.test(b)){const k={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/storage",schemaPath:"\
#/properties/hosts/additionalProperties/anyOf/1/properties/storage/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:l.properties.hosts.additionalProperties.anyOf[1].
properties.storage,data:b};e===null?e=[k]:e.push(k),t++}}else{const k={instancePath:s+"/hosts/"+a.replace(/~/g,
"~0").replace(/\//g,"~1")+"/storage",schemaPath:"#/properties/hosts/additionalProperties/anyOf/1/properties/st\
orage/type",keyword:"type",params:{type:"string"},schema:l.properties.hosts.additionalProperties.anyOf[1].properties.
storage.type,parentSchema:l.properties.hosts.additionalProperties.anyOf[1].properties.storage,data:b};e===null?
e=[k]:e.push(k),t++}}if(h.drain!==void 0){let b=h.drain;if(typeof b!="boolean"){const k={instancePath:s+"/host\
s/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/drain",schemaPath:"#/properties/hosts/additionalProperties/anyO\
f/1/properties/drain/type",keyword:"type",params:{type:"boolean"},schema:l.properties.hosts.additionalProperties.
anyOf[1].properties.drain.type,parentSchema:l.properties.hosts.additionalProperties.anyOf[1].properties.drain,
data:b};e===null?e=[k]:e.push(k),t++}}}else{const b={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/hosts/additionalProperties/anyOf/1/type",keyword:"type",params:{type:"object"},
schema:l.properties.hosts.additionalProperties.anyOf[1].type,parentSchema:l.properties.hosts.additionalProperties.
anyOf[1],data:h};e===null?e=[b]:e.push(b),t++}var w=O===t;c=c||w}if(c)t=i,e!==null&&(i?e.length=i:e=null);else{
const O={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/hosts/addi\
tionalProperties/anyOf",keyword:"anyOf",params:{},schema:l.properties.hosts.additionalProperties.anyOf,parentSchema:l.
properties.hosts.additionalProperties,data:h};e===null?e=[O]:e.push(O),t++}}}else{const a={instancePath:s+"/ho\
sts",schemaPath:"#/properties/hosts/type",keyword:"type",params:{type:"object"},schema:l.properties.hosts.type,
parentSchema:l.properties.hosts,data:d};e===null?e=[a]:e.push(a),t++}}}else{const d={instancePath:s,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:l.type,parentSchema:l,data:r};e===null?e=[d]:e.push(d),t++}
return ue.errors=e,t===0}
