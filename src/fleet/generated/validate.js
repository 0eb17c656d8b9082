// Generated from schemas/fleet.schema.json by `npm run generate`. Do not edit.
"use strict";export const validate=pe;export default pe;const m={$schema:"http://json-schema.org/draft-07/schema#",title:"F\
leetFile",description:"A qq2 fleet file, format version 1.",type:"object",additionalProperties:!1,required:["v\
ersion","name","templates"],patternProperties:{"^x-":{description:"Ignored: a place for YAML anchors."}},properties:{
version:{description:"The format's version.",const:1},name:{description:"What this file owns on a host. Clones\
 are named NAME-TEMPLATE-NUMBER.",type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"\
a name has up to 40 letters, digits, - and _, and begins with a letter or digit"},connection:{description:"A l\
ibvirt URI. The first of -c, this, LIBVIRT_DEFAULT_URI and libvirt.conf counts.",type:"string",minLength:1,pattern:"\
^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},storage:{description:"A directory pool's name, or \
an absolute directory on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"wr\
ite it on one line"},templates:{description:"Templates by name.",type:"object",minProperties:1,propertyNames:{
type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"a name has up to 40 letters, di\
gits, - and _, and begins with a letter or digit"},additionalProperties:{$ref:"#/definitions/template"}},networks:{
description:"Networks by name.",type:"object",maxProperties:1e3,propertyNames:{type:"string",pattern:"^[A-Za-z\
0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"a name has up to 40 letters, digits, - and _, and begins with \
a letter or digit"},additionalProperties:{title:"NetworkEntry",type:"object",additionalProperties:!1,properties:{
mode:{description:"How it reaches the outside.",enum:["nat","isolated","route"],default:"nat"},cidr:{description:"\
Its IPv4 range. The host takes the first address.",type:"string",pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}/[0-9]{1\
,2}$",errorMessage:"write an IPv4 range, as in 10.10.0.0/24"},domain:{description:"The DNS domain of its guest\
s.",type:"string",pattern:"^[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$",maxLength:200,errorMessage:"write a DNS \
name, as in lab.test"},xml:{description:"A network XML file, in the place of the other keys.",type:"string",minLength:1,
pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}},pools:{description:"Directory pools by\
 name.",type:"object",maxProperties:1e3,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,
errorMessage:"a name has up to 40 letters, digits, - and _, and begins with a letter or digit"},additionalProperties:{
title:"PoolEntry",type:"object",additionalProperties:!1,required:["path"],properties:{path:{description:"An ab\
solute directory on the host.",type:"string",pattern:"^/[^\\u0000-\\u001f]+$",errorMessage:"it must be an abso\
lute directory on the host"}}}},secrets:{description:"Secrets by name. A value never stands in this file.",type:"\
object",maxProperties:1e3,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"\
a name has up to 40 letters, digits, - and _, and begins with a letter or digit"},additionalProperties:{title:"\
SecretEntry",type:"object",additionalProperties:!1,properties:{env:{description:"The environment variable that\
 holds the value.",type:"string",pattern:"^[A-Za-z_][A-Za-z0-9_]*$",errorMessage:"it must be a variable's name\
, without a $"},file:{description:"The file that holds the value.",type:"string",minLength:1,pattern:"^[^\\u000\
0-\\u001f]*$",errorMessage:"write it on one line"}}}},filters:{description:"Network filters by name.",type:"ob\
ject",maxProperties:1e3,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"\
a name has up to 40 letters, digits, - and _, and begins with a letter or digit"},additionalProperties:{title:"\
FilterEntry",type:"object",additionalProperties:!1,required:["xml"],properties:{xml:{description:"An nwfilter \
XML file.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}},hosts:{
description:"Hosts by name, in the place of `connection`.",type:"object",minProperties:1,maxProperties:1e3,propertyNames:{
type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"a name has up to 40 letters, di\
gits, - and _, and begins with a letter or digit"},additionalProperties:{anyOf:[{type:"string",minLength:1,pattern:"\
^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"HostEntry",type:"object",additionalProperties:!1,
required:["connection"],properties:{connection:{description:"A libvirt URI.",type:"string",minLength:1,pattern:"\
^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},storage:{description:"In the place of the fleet's,\
 on this host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},
drain:{description:"Move its clones to the other hosts, and place none on it.",type:"boolean",default:!1}}}]}}},
definitions:{state:{description:"The power state to keep clones in. `any` leaves power alone.",enum:["running",
"off","paused","saved","any"],default:"running"},memory:{description:"Memory, with a unit as libvirt reads it:\
 G and GiB are powers of 1024, GB of 1000.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?\
[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"},vcpus:{description:"Virtua\
l CPUs.",type:"integer",minimum:1,maximum:4096},diskSize:{description:"Grows the first disk to this size. It n\
ever shrinks.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",
errorMessage:"a size needs a unit, as in 512MiB or 2GiB"},disks:{description:"Blank disks by name, one of each\
 per clone. The guest sees the name as the disk's serial number.",type:"object",maxProperties:16,propertyNames:{
type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:20,errorMessage:"a disk's name has up to 20 lett\
ers, digits, - and _, and begins with a letter or digit"},additionalProperties:{description:"The disk's size.",
type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a\
 size needs a unit, as in 512MiB or 2GiB"}},nics:{description:"One interface for each entry: a network's name,\
 `user`, or a mapping.",type:"array",maxItems:16,items:{anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\\
u001f]*$",errorMessage:"write it on one line"},{title:"NicEntry",type:"object",additionalProperties:!1,properties:{
network:{description:"A libvirt network's name.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},bridge:{description:"A bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u000\
0-\\u001f]*$",errorMessage:"write it on one line"},address:{description:"Clone 1's IPv4 address on a network t\
hat this file declares. Clone n gets this plus n \u2212 1.",type:"string",pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3\
}$",errorMessage:"write an IPv4 address, as in 10.10.0.10"},filter:{description:"A filter of this file, or one\
 that the host has.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one l\
ine"}}}]}},firmware:{description:"`uefi` gives each clone its own NVRAM.",enum:["bios","uefi"]},tpm:{description:"\
An emulated TPM 2.0. The host needs swtpm.",type:"boolean"},graphics:{description:"A display that listens on l\
oopback.",enum:["none","spice","vnc"]},autostart:{description:"Start clones when the host starts.",type:"boole\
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
$ref:"#/definitions/encrypt"}}},template:{title:"TemplateEntry",type:"object",additionalProperties:!1,properties:{
image:{description:"A qcow2 or raw file relative to the fleet file, a download, or a volume on the host.",anyOf:[
{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"ImageE\
ntry",type:"object",additionalProperties:!1,properties:{volume:{description:"The volume's name, or the absolut\
e path of a disk on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write i\
t on one line"},pool:{description:"Its pool. The default is the fleet's storage.",type:"string",minLength:1,pattern:"\
^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},url:{description:"Where to download the image from\
. It may be packed with gzip.",type:"string",pattern:"^https?://\\S+$",errorMessage:"it must begin with http:/\
/ or https://, and have no spaces"},checksum:{description:"Of the download: sha256:HEX, sha512:HEX, or the URL\
 of a SUMS file that lists it.",type:"string",pattern:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a\
-fA-F]{128}|https?://\\S+)$",errorMessage:"it must be sha256: and 64 hex digits, sha512: and 128, or the URL o\
f a SUMS file"}}}]},domain:{description:"A libvirt domain: its hardware and all of its writable disks.",type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},xml:{description:"A d\
omain XML file, relative to the fleet file. Its disk paths are the host's.",type:"string",minLength:1,pattern:"\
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
lout takes down at a time.",type:"integer",minimum:1,default:1}}},encrypt:{$ref:"#/definitions/encrypt"},hosts:{
description:"The hosts that new clones may be placed on. The default is all.",type:"array",minItems:1,items:{type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}},cloudInit:{description:"\
Gives each clone a NoCloud seed.",type:"object",additionalProperties:!1,properties:{userData:{description:"A f\
ile that reaches cloud-init untouched.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},networkConfig:{description:"A network-config file. The default is DHCP on every interfa\
ce.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},sshKeys:{description:"\
Public keys for the image's default user: files, or the keys themselves.",type:"array",maxItems:100,items:{type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}},ready:{description:"\
What apply waits for after it starts a guest, and before it saves or pauses one.",type:"object",additionalProperties:!1,
properties:{on:{description:"The guest has an address, or its agent has connected.",enum:["address","agent"],default:"\
address"},port:{description:"It also accepts connections on this TCP port.",type:"integer",minimum:1,maximum:65535},
timeout:{description:"How long to wait.",type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"\
a time needs a unit, as in 90s or 5m",default:"5m"}}},sshUser:{description:"The account that `qq2 ssh` and the\
 inventories log in to.",type:"string",pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",maxLength:64,errorMessage:"a u\
ser name has letters, digits and . _ @ -"},encrypt:{description:"The secret whose value is the passphrase of e\
ach clone's LUKS overlays and disks.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"}}},Q=Object.prototype.hasOwnProperty,ce=new RegExp("^x-","u"),L=new RegExp("^[A-Za-z0-9]\
[A-Za-z0-9_-]*$","u"),S=new RegExp("^[^\\u0000-\\u001f]*$","u"),de=new RegExp("^[0-9]{1,3}(\\.[0-9]{1,3}){3}/[0\
-9]{1,2}$","u"),fe=new RegExp("^[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$","u"),ye=new RegExp("^/[^\\u0000-\\u001\
f]+$","u"),ue=new RegExp("^[A-Za-z_][A-Za-z0-9_]*$","u"),f={title:"TemplateEntry",type:"object",additionalProperties:!1,
properties:{image:{description:"A qcow2 or raw file relative to the fleet file, a download, or a volume on the\
 host.",anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},
{title:"ImageEntry",type:"object",additionalProperties:!1,properties:{volume:{description:"The volume's name, \
or the absolute path of a disk on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},pool:{description:"Its pool. The default is the fleet's storage.",type:"string",minLength:1,
pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},url:{description:"Where to download the i\
mage from. It may be packed with gzip.",type:"string",pattern:"^https?://\\S+$",errorMessage:"it must begin wi\
th http:// or https://, and have no spaces"},checksum:{description:"Of the download: sha256:HEX, sha512:HEX, o\
r the URL of a SUMS file that lists it.",type:"string",pattern:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]\
512:[0-9a-fA-F]{128}|https?://\\S+)$",errorMessage:"it must be sha256: and 64 hex digits, sha512: and 128, or \
the URL of a SUMS file"}}}]},domain:{description:"A libvirt domain: its hardware and all of its writable disks\
.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},xml:{description:"\
A domain XML file, relative to the fleet file. Its disk paths are the host's.",type:"string",minLength:1,pattern:"\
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
lout takes down at a time.",type:"integer",minimum:1,default:1}}},encrypt:{$ref:"#/definitions/encrypt"},hosts:{
description:"The hosts that new clones may be placed on. The default is all.",type:"array",minItems:1,items:{type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}},ge=new RegExp("^ht\
tps?://\\S+$","u"),we=new RegExp("^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https?://\
\\S+)$","u"),Pe=new RegExp("^[a-z]+$","u"),ke=new RegExp("^/[^\\u0000-\\u001f]*$","u"),F={title:"SettingsEntry",
type:"object",additionalProperties:!1,properties:{state:{$ref:"#/definitions/state"},memory:{$ref:"#/definitio\
ns/memory"},vcpus:{$ref:"#/definitions/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/definit\
ions/disks"},networks:{$ref:"#/definitions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/defini\
tions/tpm"},graphics:{$ref:"#/definitions/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{$ref:"\
#/definitions/protect"},shutdown:{$ref:"#/definitions/shutdown"},cloudInit:{$ref:"#/definitions/cloudInit"},ready:{
$ref:"#/definitions/ready"},sshUser:{$ref:"#/definitions/sshUser"},encrypt:{$ref:"#/definitions/encrypt"}}},ee={
description:"The power state to keep clones in. `any` leaves power alone.",enum:["running","off","paused","sav\
ed","any"],default:"running"};function D(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){
let e=null,t=0;if(!(r==="running"||r==="off"||r==="paused"||r==="saved"||r==="any")){const i={instancePath:s,schemaPath:"\
#/enum",keyword:"enum",params:{allowedValues:ee.enum},schema:ee.enum,parentSchema:ee,data:r};e===null?e=[i]:e.
push(i),t++}return D.errors=e,t===0}const te={description:"Memory, with a unit as libvirt reads it: G and GiB \
are powers of 1024, GB of 1000.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]\
|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"},re=new RegExp("^\\s*[0-9]+(\\.[0-9]+)?\\\
s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$","u");function M(r,{instancePath:s="",parentData:$,parentDataProperty:v,
rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(!re.test(r)){const i={instancePath:s,schemaPath:"#/\
pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},
schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:te,data:r};e===null?
e=[i]:e.push(i),t++}}else{const i={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:te.
type,parentSchema:te,data:r};e===null?e=[i]:e.push(i),t++}return M.errors=e,t===0}const V={description:"Virtua\
l CPUs.",type:"integer",minimum:1,maximum:4096};function j(r,{instancePath:s="",parentData:$,parentDataProperty:v,
rootData:u=r}={}){let e=null,t=0;if(!(typeof r=="number"&&!(r%1)&&!isNaN(r)&&isFinite(r))){const i={instancePath:s,
schemaPath:"#/type",keyword:"type",params:{type:"integer"},schema:V.type,parentSchema:V,data:r};e===null?e=[i]:
e.push(i),t++}if(typeof r=="number"&&isFinite(r)){if(r>4096||isNaN(r)){const i={instancePath:s,schemaPath:"#/m\
aximum",keyword:"maximum",params:{comparison:"<=",limit:4096},schema:4096,parentSchema:V,data:r};e===null?e=[i]:
e.push(i),t++}if(r<1||isNaN(r)){const i={instancePath:s,schemaPath:"#/minimum",keyword:"minimum",params:{comparison:"\
>=",limit:1},schema:1,parentSchema:V,data:r};e===null?e=[i]:e.push(i),t++}}return j.errors=e,t===0}const se={description:"\
Grows the first disk to this size. It never shrinks.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkm\
gtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"};function Z(r,{instancePath:s="",
parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(!re.test(r)){const i={
instancePath:s,schemaPath:"#/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]\
([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",
parentSchema:se,data:r};e===null?e=[i]:e.push(i),t++}}else{const i={instancePath:s,schemaPath:"#/type",keyword:"\
type",params:{type:"string"},schema:se.type,parentSchema:se,data:r};e===null?e=[i]:e.push(i),t++}return Z.errors=
e,t===0}const O={description:"Blank disks by name, one of each per clone. The guest sees the name as the disk'\
s serial number.",type:"object",maxProperties:16,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_\
-]*$",maxLength:20,errorMessage:"a disk's name has up to 20 letters, digits, - and _, and begins with a letter\
 or digit"},additionalProperties:{description:"The disk's size.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\\
s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"}};function _(r,{
instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&
!Array.isArray(r)){if(Object.keys(r).length>16){const h={instancePath:s,schemaPath:"#/maxProperties",keyword:"\
maxProperties",params:{limit:16},schema:16,parentSchema:O,data:r};e===null?e=[h]:e.push(h),t++}for(const h in r){
const o=t;if(typeof h=="string"){if(h.length>20){const n={instancePath:s,schemaPath:"#/propertyNames/maxLength",
keyword:"maxLength",params:{limit:20},schema:20,parentSchema:O.propertyNames,data:h,propertyName:h};e===null?e=
[n]:e.push(n),t++}if(!L.test(h)){const n={instancePath:s,schemaPath:"#/propertyNames/pattern",keyword:"pattern",
params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:O.propertyNames,
data:h,propertyName:h};e===null?e=[n]:e.push(n),t++}}else{const n={instancePath:s,schemaPath:"#/propertyNames/\
type",keyword:"type",params:{type:"string"},schema:O.propertyNames.type,parentSchema:O.propertyNames,data:h,propertyName:h};
e===null?e=[n]:e.push(n),t++}var i=o===t;if(!i){const n={instancePath:s,schemaPath:"#/propertyNames",keyword:"\
propertyNames",params:{propertyName:h},schema:O.propertyNames,parentSchema:O,data:r};e===null?e=[n]:e.push(n),
t++}}for(const h in r){let o=r[h];if(typeof o=="string"){if(!re.test(o)){const n={instancePath:s+"/"+h.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperties/pattern",keyword:"pattern",params:{pattern:"\
^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMG\
TPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:O.additionalProperties,data:o};e===null?e=[n]:e.push(n),t++}}else{
const n={instancePath:s+"/"+h.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperties/type",
keyword:"type",params:{type:"string"},schema:O.additionalProperties.type,parentSchema:O.additionalProperties,data:o};
e===null?e=[n]:e.push(n),t++}}}else{const h={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"o\
bject"},schema:O.type,parentSchema:O,data:r};e===null?e=[h]:e.push(h),t++}return _.errors=e,t===0}const k={description:"\
One interface for each entry: a network's name, `user`, or a mapping.",type:"array",maxItems:16,items:{anyOf:[
{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"NicEnt\
ry",type:"object",additionalProperties:!1,properties:{network:{description:"A libvirt network's name.",type:"s\
tring",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},bridge:{description:"A\
 bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one \
line"},address:{description:"Clone 1's IPv4 address on a network that this file declares. Clone n gets this pl\
us n \u2212 1.",type:"string",pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}$",errorMessage:"write an IPv4 address, as\
 in 10.10.0.10"},filter:{description:"A filter of this file, or one that the host has.",type:"string",minLength:1,
pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}]}},be=new RegExp("^[0-9]{1,3}(\\.[0-9]{1\
,3}){3}$","u");function I(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,
t=0;if(Array.isArray(r)){if(r.length>16){const o={instancePath:s,schemaPath:"#/maxItems",keyword:"maxItems",params:{
limit:16},schema:16,parentSchema:k,data:r};e===null?e=[o]:e.push(o),t++}const h=r.length;for(let o=0;o<h;o++){
let n=r[o];const y=t;let g=!1;const w=t;if(typeof n=="string"){if(n.length<1){const c={instancePath:s+"/"+o,schemaPath:"\
#/items/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:k.items.anyOf[0],data:n};
e===null?e=[c]:e.push(c),t++}if(!S.test(n)){const c={instancePath:s+"/"+o,schemaPath:"#/items/anyOf/0/pattern",
keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:k.items.
anyOf[0],data:n};e===null?e=[c]:e.push(c),t++}}else{const c={instancePath:s+"/"+o,schemaPath:"#/items/anyOf/0/\
type",keyword:"type",params:{type:"string"},schema:k.items.anyOf[0].type,parentSchema:k.items.anyOf[0],data:n};
e===null?e=[c]:e.push(c),t++}var i=w===t;if(g=g||i,!g){const c=t;if(n&&typeof n=="object"&&!Array.isArray(n)){
for(const l in n)if(!(l==="network"||l==="bridge"||l==="address"||l==="filter")){const p={instancePath:s+"/"+o,
schemaPath:"#/items/anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:l},
schema:!1,parentSchema:k.items.anyOf[1],data:n};e===null?e=[p]:e.push(p),t++}if(n.network!==void 0){let l=n.network;
if(typeof l=="string"){if(l.length<1){const p={instancePath:s+"/"+o+"/network",schemaPath:"#/items/anyOf/1/pro\
perties/network/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:k.items.anyOf[1].properties.
network,data:l};e===null?e=[p]:e.push(p),t++}if(!S.test(l)){const p={instancePath:s+"/"+o+"/network",schemaPath:"\
#/items/anyOf/1/properties/network/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"\
^[^\\u0000-\\u001f]*$",parentSchema:k.items.anyOf[1].properties.network,data:l};e===null?e=[p]:e.push(p),t++}}else{
const p={instancePath:s+"/"+o+"/network",schemaPath:"#/items/anyOf/1/properties/network/type",keyword:"type",params:{
type:"string"},schema:k.items.anyOf[1].properties.network.type,parentSchema:k.items.anyOf[1].properties.network,
data:l};e===null?e=[p]:e.push(p),t++}}if(n.bridge!==void 0){let l=n.bridge;if(typeof l=="string"){if(l.length<
1){const p={instancePath:s+"/"+o+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/minLength",keyword:"m\
inLength",params:{limit:1},schema:1,parentSchema:k.items.anyOf[1].properties.bridge,data:l};e===null?e=[p]:e.push(
p),t++}if(!S.test(l)){const p={instancePath:s+"/"+o+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/pa\
ttern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:k.
items.anyOf[1].properties.bridge,data:l};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/"+o+"/br\
idge",schemaPath:"#/items/anyOf/1/properties/bridge/type",keyword:"type",params:{type:"string"},schema:k.items.
anyOf[1].properties.bridge.type,parentSchema:k.items.anyOf[1].properties.bridge,data:l};e===null?e=[p]:e.push(
p),t++}}if(n.address!==void 0){let l=n.address;if(typeof l=="string"){if(!be.test(l)){const p={instancePath:s+
"/"+o+"/address",schemaPath:"#/items/anyOf/1/properties/address/pattern",keyword:"pattern",params:{pattern:"^[\
0-9]{1,3}(\\.[0-9]{1,3}){3}$"},schema:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}$",parentSchema:k.items.anyOf[1].properties.
address,data:l};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/"+o+"/address",schemaPath:"#/item\
s/anyOf/1/properties/address/type",keyword:"type",params:{type:"string"},schema:k.items.anyOf[1].properties.address.
type,parentSchema:k.items.anyOf[1].properties.address,data:l};e===null?e=[p]:e.push(p),t++}}if(n.filter!==void 0){
let l=n.filter;if(typeof l=="string"){if(l.length<1){const p={instancePath:s+"/"+o+"/filter",schemaPath:"#/ite\
ms/anyOf/1/properties/filter/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:k.items.anyOf[1].
properties.filter,data:l};e===null?e=[p]:e.push(p),t++}if(!S.test(l)){const p={instancePath:s+"/"+o+"/filter",
schemaPath:"#/items/anyOf/1/properties/filter/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},
schema:"^[^\\u0000-\\u001f]*$",parentSchema:k.items.anyOf[1].properties.filter,data:l};e===null?e=[p]:e.push(p),
t++}}else{const p={instancePath:s+"/"+o+"/filter",schemaPath:"#/items/anyOf/1/properties/filter/type",keyword:"\
type",params:{type:"string"},schema:k.items.anyOf[1].properties.filter.type,parentSchema:k.items.anyOf[1].properties.
filter,data:l};e===null?e=[p]:e.push(p),t++}}}else{const l={instancePath:s+"/"+o,schemaPath:"#/items/anyOf/1/t\
ype",keyword:"type",params:{type:"object"},schema:k.items.anyOf[1].type,parentSchema:k.items.anyOf[1],data:n};
e===null?e=[l]:e.push(l),t++}var i=c===t;g=g||i}if(g)t=y,e!==null&&(y?e.length=y:e=null);else{const c={instancePath:s+
"/"+o,schemaPath:"#/items/anyOf",keyword:"anyOf",params:{},schema:k.items.anyOf,parentSchema:k.items,data:n};e===
null?e=[c]:e.push(c),t++}}}else{const h={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"array"},
schema:k.type,parentSchema:k,data:r};e===null?e=[h]:e.push(h),t++}return I.errors=e,t===0}const ae={description:"\
`uefi` gives each clone its own NVRAM.",enum:["bios","uefi"]};function E(r,{instancePath:s="",parentData:$,parentDataProperty:v,
rootData:u=r}={}){let e=null,t=0;if(!(r==="bios"||r==="uefi")){const i={instancePath:s,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:ae.enum},schema:ae.enum,parentSchema:ae,data:r};e===null?e=[i]:e.push(i),t++}return E.
errors=e,t===0}const oe={description:"An emulated TPM 2.0. The host needs swtpm.",type:"boolean"};function T(r,{
instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(typeof r!="boolean"){const i={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:oe.type,parentSchema:oe,data:r};
e===null?e=[i]:e.push(i),t++}return T.errors=e,t===0}const ie={description:"A display that listens on loopback\
.",enum:["none","spice","vnc"]};function B(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){
let e=null,t=0;if(!(r==="none"||r==="spice"||r==="vnc")){const i={instancePath:s,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:ie.enum},schema:ie.enum,parentSchema:ie,data:r};e===null?e=[i]:e.push(i),t++}return B.
errors=e,t===0}const ne={description:"Start clones when the host starts.",type:"boolean",default:!1};function U(r,{
instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(typeof r!="boolean"){const i={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:ne.type,parentSchema:ne,data:r};
e===null?e=[i]:e.push(i),t++}return U.errors=e,t===0}const le={description:"Refuse to remove or replace clones\
. It is kept on the clone, so deleting the template does not lift it.",type:"boolean",default:!1};function K(r,{
instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(typeof r!="boolean"){const i={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:le.type,parentSchema:le,data:r};
e===null?e=[i]:e.push(i),t++}return K.errors=e,t===0}const z={description:"How guests are shut down.",type:"ob\
ject",additionalProperties:!1,properties:{timeout:{description:"How long a guest has to shut down.",type:"stri\
ng",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or 5m",default:"\
60s"},force:{description:"Power off a guest that has not shut down by then, instead of failing.",type:"boolean",
default:!1}}},me=new RegExp("^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$","u");function q(r,{instancePath:s="",parentData:$,
parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){for(const i in r)
if(!(i==="timeout"||i==="force")){const h={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additio\
nalProperties",params:{additionalProperty:i},schema:!1,parentSchema:z,data:r};e===null?e=[h]:e.push(h),t++}if(r.
timeout!==void 0){let i=r.timeout;if(typeof i=="string"){if(!me.test(i)){const h={instancePath:s+"/timeout",schemaPath:"\
#/properties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"\
^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:z.properties.timeout,data:i};e===null?e=[h]:e.push(h),t++}}else{
const h={instancePath:s+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:z.properties.timeout.type,parentSchema:z.properties.timeout,data:i};e===null?e=[h]:e.push(h),t++}}if(r.
force!==void 0){let i=r.force;if(typeof i!="boolean"){const h={instancePath:s+"/force",schemaPath:"#/propertie\
s/force/type",keyword:"type",params:{type:"boolean"},schema:z.properties.force.type,parentSchema:z.properties.
force,data:i};e===null?e=[h]:e.push(h),t++}}}else{const i={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:z.type,parentSchema:z,data:r};e===null?e=[i]:e.push(i),t++}return q.errors=e,t===0}const A={
description:"Gives each clone a NoCloud seed.",type:"object",additionalProperties:!1,properties:{userData:{description:"\
A file that reaches cloud-init untouched.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},networkConfig:{description:"A network-config file. The default is DHCP on every interfa\
ce.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},sshKeys:{description:"\
Public keys for the image's default user: files, or the keys themselves.",type:"array",maxItems:100,items:{type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}};function C(r,{instancePath:s="",
parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){
for(const i in r)if(!(i==="userData"||i==="networkConfig"||i==="sshKeys")){const h={instancePath:s,schemaPath:"\
#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:i},schema:!1,parentSchema:A,
data:r};e===null?e=[h]:e.push(h),t++}if(r.userData!==void 0){let i=r.userData;if(typeof i=="string"){if(i.length<
1){const h={instancePath:s+"/userData",schemaPath:"#/properties/userData/minLength",keyword:"minLength",params:{
limit:1},schema:1,parentSchema:A.properties.userData,data:i};e===null?e=[h]:e.push(h),t++}if(!S.test(i)){const h={
instancePath:s+"/userData",schemaPath:"#/properties/userData/pattern",keyword:"pattern",params:{pattern:"^[^\\u\
0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:A.properties.userData,data:i};e===null?e=[h]:e.push(
h),t++}}else{const h={instancePath:s+"/userData",schemaPath:"#/properties/userData/type",keyword:"type",params:{
type:"string"},schema:A.properties.userData.type,parentSchema:A.properties.userData,data:i};e===null?e=[h]:e.push(
h),t++}}if(r.networkConfig!==void 0){let i=r.networkConfig;if(typeof i=="string"){if(i.length<1){const h={instancePath:s+
"/networkConfig",schemaPath:"#/properties/networkConfig/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:A.properties.networkConfig,data:i};e===null?e=[h]:e.push(h),t++}if(!S.test(i)){const h={instancePath:s+
"/networkConfig",schemaPath:"#/properties/networkConfig/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\
\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:A.properties.networkConfig,data:i};e===null?e=[h]:e.push(
h),t++}}else{const h={instancePath:s+"/networkConfig",schemaPath:"#/properties/networkConfig/type",keyword:"ty\
pe",params:{type:"string"},schema:A.properties.networkConfig.type,parentSchema:A.properties.networkConfig,data:i};
e===null?e=[h]:e.push(h),t++}}if(r.sshKeys!==void 0){let i=r.sshKeys;if(Array.isArray(i)){if(i.length>100){const o={
instancePath:s+"/sshKeys",schemaPath:"#/properties/sshKeys/maxItems",keyword:"maxItems",params:{limit:100},schema:100,
parentSchema:A.properties.sshKeys,data:i};e===null?e=[o]:e.push(o),t++}const h=i.length;for(let o=0;o<h;o++){let n=i[o];
if(typeof n=="string"){if(n.length<1){const y={instancePath:s+"/sshKeys/"+o,schemaPath:"#/properties/sshKeys/i\
tems/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:A.properties.sshKeys.items,data:n};
e===null?e=[y]:e.push(y),t++}if(!S.test(n)){const y={instancePath:s+"/sshKeys/"+o,schemaPath:"#/properties/ssh\
Keys/items/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",
parentSchema:A.properties.sshKeys.items,data:n};e===null?e=[y]:e.push(y),t++}}else{const y={instancePath:s+"/s\
shKeys/"+o,schemaPath:"#/properties/sshKeys/items/type",keyword:"type",params:{type:"string"},schema:A.properties.
sshKeys.items.type,parentSchema:A.properties.sshKeys.items,data:n};e===null?e=[y]:e.push(y),t++}}}else{const h={
instancePath:s+"/sshKeys",schemaPath:"#/properties/sshKeys/type",keyword:"type",params:{type:"array"},schema:A.
properties.sshKeys.type,parentSchema:A.properties.sshKeys,data:i};e===null?e=[h]:e.push(h),t++}}}else{const i={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:A.type,parentSchema:A,data:r};
e===null?e=[i]:e.push(i),t++}return C.errors=e,t===0}const x={description:"What apply waits for after it start\
s a guest, and before it saves or pauses one.",type:"object",additionalProperties:!1,properties:{on:{description:"\
The guest has an address, or its agent has connected.",enum:["address","agent"],default:"address"},port:{description:"\
It also accepts connections on this TCP port.",type:"integer",minimum:1,maximum:65535},timeout:{description:"H\
ow long to wait.",type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a u\
nit, as in 90s or 5m",default:"5m"}}};function R(r,{instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){
let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){for(const i in r)if(!(i==="on"||i==="port"||i==="t\
imeout")){const h={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:i},
schema:!1,parentSchema:x,data:r};e===null?e=[h]:e.push(h),t++}if(r.on!==void 0){let i=r.on;if(!(i==="address"||
i==="agent")){const h={instancePath:s+"/on",schemaPath:"#/properties/on/enum",keyword:"enum",params:{allowedValues:x.
properties.on.enum},schema:x.properties.on.enum,parentSchema:x.properties.on,data:i};e===null?e=[h]:e.push(h),
t++}}if(r.port!==void 0){let i=r.port;if(!(typeof i=="number"&&!(i%1)&&!isNaN(i)&&isFinite(i))){const h={instancePath:s+
"/port",schemaPath:"#/properties/port/type",keyword:"type",params:{type:"integer"},schema:x.properties.port.type,
parentSchema:x.properties.port,data:i};e===null?e=[h]:e.push(h),t++}if(typeof i=="number"&&isFinite(i)){if(i>65535||
isNaN(i)){const h={instancePath:s+"/port",schemaPath:"#/properties/port/maximum",keyword:"maximum",params:{comparison:"\
<=",limit:65535},schema:65535,parentSchema:x.properties.port,data:i};e===null?e=[h]:e.push(h),t++}if(i<1||isNaN(
i)){const h={instancePath:s+"/port",schemaPath:"#/properties/port/minimum",keyword:"minimum",params:{comparison:"\
>=",limit:1},schema:1,parentSchema:x.properties.port,data:i};e===null?e=[h]:e.push(h),t++}}}if(r.timeout!==void 0){
let i=r.timeout;if(typeof i=="string"){if(!me.test(i)){const h={instancePath:s+"/timeout",schemaPath:"#/proper\
ties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"^([0-\
9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:x.properties.timeout,data:i};e===null?e=[h]:e.push(h),t++}}else{
const h={instancePath:s+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:x.properties.timeout.type,parentSchema:x.properties.timeout,data:i};e===null?e=[h]:e.push(h),t++}}}else{
const i={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:x.type,parentSchema:x,
data:r};e===null?e=[i]:e.push(i),t++}return R.errors=e,t===0}const X={description:"The account that `qq2 ssh` \
and the inventories log in to.",type:"string",pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",maxLength:64,errorMessage:"\
a user name has letters, digits and . _ @ -"},Se=new RegExp("^[A-Za-z0-9_][A-Za-z0-9_.@-]*$","u");function G(r,{
instancePath:s="",parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(r.
length>64){const i={instancePath:s,schemaPath:"#/maxLength",keyword:"maxLength",params:{limit:64},schema:64,parentSchema:X,
data:r};e===null?e=[i]:e.push(i),t++}if(!Se.test(r)){const i={instancePath:s,schemaPath:"#/pattern",keyword:"p\
attern",params:{pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$"},schema:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",parentSchema:X,
data:r};e===null?e=[i]:e.push(i),t++}}else{const i={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"string"},schema:X.type,parentSchema:X,data:r};e===null?e=[i]:e.push(i),t++}return G.errors=e,t===0}const W={
description:"The secret whose value is the passphrase of each clone's LUKS overlays and disks.",type:"string",
minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"};function H(r,{instancePath:s="",
parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(r.length<1){const i={
instancePath:s,schemaPath:"#/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:W,data:r};e===
null?e=[i]:e.push(i),t++}if(!S.test(r)){const i={instancePath:s,schemaPath:"#/pattern",keyword:"pattern",params:{
pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:W,data:r};e===null?e=[i]:e.push(i),
t++}}else{const i={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:W.type,parentSchema:W,
data:r};e===null?e=[i]:e.push(i),t++}return H.errors=e,t===0}function Y(r,{instancePath:s="",parentData:$,parentDataProperty:v,
rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){for(const i in r)if(!Q.call(F.properties,
i)){const h={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:i},
schema:!1,parentSchema:F,data:r};e===null?e=[h]:e.push(h),t++}r.state!==void 0&&(D(r.state,{instancePath:s+"/s\
tate",parentData:r,parentDataProperty:"state",rootData:u})||(e=e===null?D.errors:D.errors.reduce((i,h)=>(i.push(
h),i),e),t=e.length)),r.memory!==void 0&&(M(r.memory,{instancePath:s+"/memory",parentData:r,parentDataProperty:"\
memory",rootData:u})||(e=e===null?M.errors:M.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.vcpus!==void 0&&
(j(r.vcpus,{instancePath:s+"/vcpus",parentData:r,parentDataProperty:"vcpus",rootData:u})||(e=e===null?j.errors:
j.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.diskSize!==void 0&&(Z(r.diskSize,{instancePath:s+"/disk\
Size",parentData:r,parentDataProperty:"diskSize",rootData:u})||(e=e===null?Z.errors:Z.errors.reduce((i,h)=>(i.
push(h),i),e),t=e.length)),r.disks!==void 0&&(_(r.disks,{instancePath:s+"/disks",parentData:r,parentDataProperty:"\
disks",rootData:u})||(e=e===null?_.errors:_.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.networks!==void 0&&
(I(r.networks,{instancePath:s+"/networks",parentData:r,parentDataProperty:"networks",rootData:u})||(e=e===null?
I.errors:I.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.firmware!==void 0&&(E(r.firmware,{instancePath:s+
"/firmware",parentData:r,parentDataProperty:"firmware",rootData:u})||(e=e===null?E.errors:E.errors.reduce((i,h)=>(i.
push(h),i),e),t=e.length)),r.tpm!==void 0&&(T(r.tpm,{instancePath:s+"/tpm",parentData:r,parentDataProperty:"tp\
m",rootData:u})||(e=e===null?T.errors:T.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.graphics!==void 0&&
(B(r.graphics,{instancePath:s+"/graphics",parentData:r,parentDataProperty:"graphics",rootData:u})||(e=e===null?
B.errors:B.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.autostart!==void 0&&(U(r.autostart,{instancePath:s+
"/autostart",parentData:r,parentDataProperty:"autostart",rootData:u})||(e=e===null?U.errors:U.errors.reduce((i,h)=>(i.
push(h),i),e),t=e.length)),r.protect!==void 0&&(K(r.protect,{instancePath:s+"/protect",parentData:r,parentDataProperty:"\
protect",rootData:u})||(e=e===null?K.errors:K.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.shutdown!==
void 0&&(q(r.shutdown,{instancePath:s+"/shutdown",parentData:r,parentDataProperty:"shutdown",rootData:u})||(e=
e===null?q.errors:q.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.cloudInit!==void 0&&(C(r.cloudInit,{instancePath:s+
"/cloudInit",parentData:r,parentDataProperty:"cloudInit",rootData:u})||(e=e===null?C.errors:C.errors.reduce((i,h)=>(i.
push(h),i),e),t=e.length)),r.ready!==void 0&&(R(r.ready,{instancePath:s+"/ready",parentData:r,parentDataProperty:"\
ready",rootData:u})||(e=e===null?R.errors:R.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.sshUser!==void 0&&
(G(r.sshUser,{instancePath:s+"/sshUser",parentData:r,parentDataProperty:"sshUser",rootData:u})||(e=e===null?G.
errors:G.errors.reduce((i,h)=>(i.push(h),i),e),t=e.length)),r.encrypt!==void 0&&(H(r.encrypt,{instancePath:s+"\
/encrypt",parentData:r,parentDataProperty:"encrypt",rootData:u})||(e=e===null?H.errors:H.errors.reduce((i,h)=>(i.
push(h),i),e),t=e.length))}else{const i={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"objec\
t"},schema:F.type,parentSchema:F,data:r};e===null?e=[i]:e.push(i),t++}return Y.errors=e,t===0}function J(r,{instancePath:s="",
parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){
for(const o in r)if(!Q.call(f.properties,o)){const n={instancePath:s,schemaPath:"#/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:o},schema:!1,parentSchema:f,data:r};e===null?e=[n]:e.push(n),
t++}if(r.image!==void 0){let o=r.image;const n=t;let y=!1;const g=t;if(typeof o=="string"){if(o.length<1){const w={
instancePath:s+"/image",schemaPath:"#/properties/image/anyOf/0/minLength",keyword:"minLength",params:{limit:1},
schema:1,parentSchema:f.properties.image.anyOf[0],data:o};e===null?e=[w]:e.push(w),t++}if(!S.test(o)){const w={
instancePath:s+"/image",schemaPath:"#/properties/image/anyOf/0/pattern",keyword:"pattern",params:{pattern:"^[^\
\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.properties.image.anyOf[0],data:o};e===null?
e=[w]:e.push(w),t++}}else{const w={instancePath:s+"/image",schemaPath:"#/properties/image/anyOf/0/type",keyword:"\
type",params:{type:"string"},schema:f.properties.image.anyOf[0].type,parentSchema:f.properties.image.anyOf[0],
data:o};e===null?e=[w]:e.push(w),t++}var i=g===t;if(y=y||i,!y){const w=t;if(o&&typeof o=="object"&&!Array.isArray(
o)){for(const a in o)if(!(a==="volume"||a==="pool"||a==="url"||a==="checksum")){const l={instancePath:s+"/imag\
e",schemaPath:"#/properties/image/anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:a},
schema:!1,parentSchema:f.properties.image.anyOf[1],data:o};e===null?e=[l]:e.push(l),t++}if(o.volume!==void 0){
let a=o.volume;if(typeof a=="string"){if(a.length<1){const l={instancePath:s+"/image/volume",schemaPath:"#/pro\
perties/image/anyOf/1/properties/volume/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:f.
properties.image.anyOf[1].properties.volume,data:a};e===null?e=[l]:e.push(l),t++}if(!S.test(a)){const l={instancePath:s+
"/image/volume",schemaPath:"#/properties/image/anyOf/1/properties/volume/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.properties.image.anyOf[1].properties.volume,
data:a};e===null?e=[l]:e.push(l),t++}}else{const l={instancePath:s+"/image/volume",schemaPath:"#/properties/im\
age/anyOf/1/properties/volume/type",keyword:"type",params:{type:"string"},schema:f.properties.image.anyOf[1].properties.
volume.type,parentSchema:f.properties.image.anyOf[1].properties.volume,data:a};e===null?e=[l]:e.push(l),t++}}if(o.
pool!==void 0){let a=o.pool;if(typeof a=="string"){if(a.length<1){const l={instancePath:s+"/image/pool",schemaPath:"\
#/properties/image/anyOf/1/properties/pool/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:f.
properties.image.anyOf[1].properties.pool,data:a};e===null?e=[l]:e.push(l),t++}if(!S.test(a)){const l={instancePath:s+
"/image/pool",schemaPath:"#/properties/image/anyOf/1/properties/pool/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.properties.image.anyOf[1].properties.pool,
data:a};e===null?e=[l]:e.push(l),t++}}else{const l={instancePath:s+"/image/pool",schemaPath:"#/properties/imag\
e/anyOf/1/properties/pool/type",keyword:"type",params:{type:"string"},schema:f.properties.image.anyOf[1].properties.
pool.type,parentSchema:f.properties.image.anyOf[1].properties.pool,data:a};e===null?e=[l]:e.push(l),t++}}if(o.
url!==void 0){let a=o.url;if(typeof a=="string"){if(!ge.test(a)){const l={instancePath:s+"/image/url",schemaPath:"\
#/properties/image/anyOf/1/properties/url/pattern",keyword:"pattern",params:{pattern:"^https?://\\S+$"},schema:"\
^https?://\\S+$",parentSchema:f.properties.image.anyOf[1].properties.url,data:a};e===null?e=[l]:e.push(l),t++}}else{
const l={instancePath:s+"/image/url",schemaPath:"#/properties/image/anyOf/1/properties/url/type",keyword:"type",
params:{type:"string"},schema:f.properties.image.anyOf[1].properties.url.type,parentSchema:f.properties.image.
anyOf[1].properties.url,data:a};e===null?e=[l]:e.push(l),t++}}if(o.checksum!==void 0){let a=o.checksum;if(typeof a==
"string"){if(!we.test(a)){const l={instancePath:s+"/image/checksum",schemaPath:"#/properties/image/anyOf/1/pro\
perties/checksum/pattern",keyword:"pattern",params:{pattern:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512\
:[0-9a-fA-F]{128}|https?://\\S+)$"},schema:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}\
|https?://\\S+)$",parentSchema:f.properties.image.anyOf[1].properties.checksum,data:a};e===null?e=[l]:e.push(l),
t++}}else{const l={instancePath:s+"/image/checksum",schemaPath:"#/properties/image/anyOf/1/properties/checksum\
/type",keyword:"type",params:{type:"string"},schema:f.properties.image.anyOf[1].properties.checksum.type,parentSchema:f.
properties.image.anyOf[1].properties.checksum,data:a};e===null?e=[l]:e.push(l),t++}}}else{const a={instancePath:s+
"/image",schemaPath:"#/properties/image/anyOf/1/type",keyword:"type",params:{type:"object"},schema:f.properties.
image.anyOf[1].type,parentSchema:f.properties.image.anyOf[1],data:o};e===null?e=[a]:e.push(a),t++}var i=w===t;
y=y||i}if(y)t=n,e!==null&&(n?e.length=n:e=null);else{const w={instancePath:s+"/image",schemaPath:"#/properties\
/image/anyOf",keyword:"anyOf",params:{},schema:f.properties.image.anyOf,parentSchema:f.properties.image,data:o};
e===null?e=[w]:e.push(w),t++}}if(r.domain!==void 0){let o=r.domain;if(typeof o=="string"){if(o.length<1){const n={
instancePath:s+"/domain",schemaPath:"#/properties/domain/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:f.properties.domain,data:o};e===null?e=[n]:e.push(n),t++}if(!S.test(o)){const n={instancePath:s+"\
/domain",schemaPath:"#/properties/domain/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"\
^[^\\u0000-\\u001f]*$",parentSchema:f.properties.domain,data:o};e===null?e=[n]:e.push(n),t++}}else{const n={instancePath:s+
"/domain",schemaPath:"#/properties/domain/type",keyword:"type",params:{type:"string"},schema:f.properties.domain.
type,parentSchema:f.properties.domain,data:o};e===null?e=[n]:e.push(n),t++}}if(r.xml!==void 0){let o=r.xml;if(typeof o==
"string"){if(o.length<1){const n={instancePath:s+"/xml",schemaPath:"#/properties/xml/minLength",keyword:"minLe\
ngth",params:{limit:1},schema:1,parentSchema:f.properties.xml,data:o};e===null?e=[n]:e.push(n),t++}if(!S.test(
o)){const n={instancePath:s+"/xml",schemaPath:"#/properties/xml/pattern",keyword:"pattern",params:{pattern:"^[\
^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.properties.xml,data:o};e===null?e=[n]:e.push(
n),t++}}else{const n={instancePath:s+"/xml",schemaPath:"#/properties/xml/type",keyword:"type",params:{type:"st\
ring"},schema:f.properties.xml.type,parentSchema:f.properties.xml,data:o};e===null?e=[n]:e.push(n),t++}}if(r.base!==
void 0){let o=r.base;if(o&&typeof o=="object"&&!Array.isArray(o)){for(const n in o){const y=t;if(typeof n=="st\
ring"){if(!Pe.test(n)){const g={instancePath:s+"/base",schemaPath:"#/properties/base/propertyNames/pattern",keyword:"\
pattern",params:{pattern:"^[a-z]+$"},schema:"^[a-z]+$",parentSchema:f.properties.base.propertyNames,data:n,propertyName:n};
e===null?e=[g]:e.push(g),t++}}else{const g={instancePath:s+"/base",schemaPath:"#/properties/base/propertyNames\
/type",keyword:"type",params:{type:"string"},schema:f.properties.base.propertyNames.type,parentSchema:f.properties.
base.propertyNames,data:n,propertyName:n};e===null?e=[g]:e.push(g),t++}var h=y===t;if(!h){const g={instancePath:s+
"/base",schemaPath:"#/properties/base/propertyNames",keyword:"propertyNames",params:{propertyName:n},schema:f.
properties.base.propertyNames,parentSchema:f.properties.base,data:o};e===null?e=[g]:e.push(g),t++}}for(const n in o){
let y=o[n];if(typeof y=="string"){if(!ke.test(y)){const g={instancePath:s+"/base/"+n.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/base/additionalProperties/pattern",keyword:"pattern",params:{pattern:"^/[\
^\\u0000-\\u001f]*$"},schema:"^/[^\\u0000-\\u001f]*$",parentSchema:f.properties.base.additionalProperties,data:y};
e===null?e=[g]:e.push(g),t++}}else{const g={instancePath:s+"/base/"+n.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/base/additionalProperties/type",keyword:"type",params:{type:"string"},schema:f.properties.base.additionalProperties.
type,parentSchema:f.properties.base.additionalProperties,data:y};e===null?e=[g]:e.push(g),t++}}}else{const n={
instancePath:s+"/base",schemaPath:"#/properties/base/type",keyword:"type",params:{type:"object"},schema:f.properties.
base.type,parentSchema:f.properties.base,data:o};e===null?e=[n]:e.push(n),t++}}if(r.copy!==void 0){let o=r.copy;
if(typeof o!="boolean"){const n={instancePath:s+"/copy",schemaPath:"#/properties/copy/type",keyword:"type",params:{
type:"boolean"},schema:f.properties.copy.type,parentSchema:f.properties.copy,data:o};e===null?e=[n]:e.push(n),
t++}}if(r.count!==void 0){let o=r.count;if(!(typeof o=="number"&&!(o%1)&&!isNaN(o)&&isFinite(o))){const n={instancePath:s+
"/count",schemaPath:"#/properties/count/type",keyword:"type",params:{type:"integer"},schema:f.properties.count.
type,parentSchema:f.properties.count,data:o};e===null?e=[n]:e.push(n),t++}if(typeof o=="number"&&isFinite(o)){
if(o>1e5||isNaN(o)){const n={instancePath:s+"/count",schemaPath:"#/properties/count/maximum",keyword:"maximum",
params:{comparison:"<=",limit:1e5},schema:1e5,parentSchema:f.properties.count,data:o};e===null?e=[n]:e.push(n),
t++}if(o<0||isNaN(o)){const n={instancePath:s+"/count",schemaPath:"#/properties/count/minimum",keyword:"minimu\
m",params:{comparison:">=",limit:0},schema:0,parentSchema:f.properties.count,data:o};e===null?e=[n]:e.push(n),
t++}}}if(r.overrides!==void 0){let o=r.overrides;if(o&&typeof o=="object"&&!Array.isArray(o))for(const n in o)
Y(o[n],{instancePath:s+"/overrides/"+n.replace(/~/g,"~0").replace(/\//g,"~1"),parentData:o,parentDataProperty:n,
rootData:u})||(e=e===null?Y.errors:Y.errors.reduce((y,g)=>(y.push(g),y),e),t=e.length);else{const n={instancePath:s+
"/overrides",schemaPath:"#/properties/overrides/type",keyword:"type",params:{type:"object"},schema:f.properties.
overrides.type,parentSchema:f.properties.overrides,data:o};e===null?e=[n]:e.push(n),t++}}if(r.state!==void 0&&
(D(r.state,{instancePath:s+"/state",parentData:r,parentDataProperty:"state",rootData:u})||(e=e===null?D.errors:
D.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.memory!==void 0&&(M(r.memory,{instancePath:s+"/memory",
parentData:r,parentDataProperty:"memory",rootData:u})||(e=e===null?M.errors:M.errors.reduce((o,n)=>(o.push(n),
o),e),t=e.length)),r.vcpus!==void 0&&(j(r.vcpus,{instancePath:s+"/vcpus",parentData:r,parentDataProperty:"vcpu\
s",rootData:u})||(e=e===null?j.errors:j.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.diskSize!==void 0&&
(Z(r.diskSize,{instancePath:s+"/diskSize",parentData:r,parentDataProperty:"diskSize",rootData:u})||(e=e===null?
Z.errors:Z.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.disks!==void 0&&(_(r.disks,{instancePath:s+"/d\
isks",parentData:r,parentDataProperty:"disks",rootData:u})||(e=e===null?_.errors:_.errors.reduce((o,n)=>(o.push(
n),o),e),t=e.length)),r.networks!==void 0&&(I(r.networks,{instancePath:s+"/networks",parentData:r,parentDataProperty:"\
networks",rootData:u})||(e=e===null?I.errors:I.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.firmware!==
void 0&&(E(r.firmware,{instancePath:s+"/firmware",parentData:r,parentDataProperty:"firmware",rootData:u})||(e=
e===null?E.errors:E.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.tpm!==void 0&&(T(r.tpm,{instancePath:s+
"/tpm",parentData:r,parentDataProperty:"tpm",rootData:u})||(e=e===null?T.errors:T.errors.reduce((o,n)=>(o.push(
n),o),e),t=e.length)),r.graphics!==void 0&&(B(r.graphics,{instancePath:s+"/graphics",parentData:r,parentDataProperty:"\
graphics",rootData:u})||(e=e===null?B.errors:B.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.autostart!==
void 0&&(U(r.autostart,{instancePath:s+"/autostart",parentData:r,parentDataProperty:"autostart",rootData:u})||
(e=e===null?U.errors:U.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.protect!==void 0&&(K(r.protect,{instancePath:s+
"/protect",parentData:r,parentDataProperty:"protect",rootData:u})||(e=e===null?K.errors:K.errors.reduce((o,n)=>(o.
push(n),o),e),t=e.length)),r.shutdown!==void 0&&(q(r.shutdown,{instancePath:s+"/shutdown",parentData:r,parentDataProperty:"\
shutdown",rootData:u})||(e=e===null?q.errors:q.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.cloudInit!==
void 0&&(C(r.cloudInit,{instancePath:s+"/cloudInit",parentData:r,parentDataProperty:"cloudInit",rootData:u})||
(e=e===null?C.errors:C.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.ready!==void 0&&(R(r.ready,{instancePath:s+
"/ready",parentData:r,parentDataProperty:"ready",rootData:u})||(e=e===null?R.errors:R.errors.reduce((o,n)=>(o.
push(n),o),e),t=e.length)),r.sshUser!==void 0&&(G(r.sshUser,{instancePath:s+"/sshUser",parentData:r,parentDataProperty:"\
sshUser",rootData:u})||(e=e===null?G.errors:G.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),r.rollout!==void 0){
let o=r.rollout;if(o&&typeof o=="object"&&!Array.isArray(o)){for(const n in o)if(!(n==="strategy"||n==="maxUna\
vailable")){const y={instancePath:s+"/rollout",schemaPath:"#/properties/rollout/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:n},schema:!1,parentSchema:f.properties.rollout,data:o};e===null?
e=[y]:e.push(y),t++}if(o.strategy!==void 0){let n=o.strategy;if(!(n==="manual"||n==="rolling")){const y={instancePath:s+
"/rollout/strategy",schemaPath:"#/properties/rollout/properties/strategy/enum",keyword:"enum",params:{allowedValues:f.
properties.rollout.properties.strategy.enum},schema:f.properties.rollout.properties.strategy.enum,parentSchema:f.
properties.rollout.properties.strategy,data:n};e===null?e=[y]:e.push(y),t++}}if(o.maxUnavailable!==void 0){let n=o.
maxUnavailable;if(!(typeof n=="number"&&!(n%1)&&!isNaN(n)&&isFinite(n))){const y={instancePath:s+"/rollout/max\
Unavailable",schemaPath:"#/properties/rollout/properties/maxUnavailable/type",keyword:"type",params:{type:"int\
eger"},schema:f.properties.rollout.properties.maxUnavailable.type,parentSchema:f.properties.rollout.properties.
maxUnavailable,data:n};e===null?e=[y]:e.push(y),t++}if(typeof n=="number"&&isFinite(n)&&(n<1||isNaN(n))){const y={
instancePath:s+"/rollout/maxUnavailable",schemaPath:"#/properties/rollout/properties/maxUnavailable/minimum",keyword:"\
minimum",params:{comparison:">=",limit:1},schema:1,parentSchema:f.properties.rollout.properties.maxUnavailable,
data:n};e===null?e=[y]:e.push(y),t++}}}else{const n={instancePath:s+"/rollout",schemaPath:"#/properties/rollou\
t/type",keyword:"type",params:{type:"object"},schema:f.properties.rollout.type,parentSchema:f.properties.rollout,
data:o};e===null?e=[n]:e.push(n),t++}}if(r.encrypt!==void 0&&(H(r.encrypt,{instancePath:s+"/encrypt",parentData:r,
parentDataProperty:"encrypt",rootData:u})||(e=e===null?H.errors:H.errors.reduce((o,n)=>(o.push(n),o),e),t=e.length)),
r.hosts!==void 0){let o=r.hosts;if(Array.isArray(o)){if(o.length<1){const y={instancePath:s+"/hosts",schemaPath:"\
#/properties/hosts/minItems",keyword:"minItems",params:{limit:1},schema:1,parentSchema:f.properties.hosts,data:o};
e===null?e=[y]:e.push(y),t++}const n=o.length;for(let y=0;y<n;y++){let g=o[y];if(typeof g=="string"){if(g.length<
1){const w={instancePath:s+"/hosts/"+y,schemaPath:"#/properties/hosts/items/minLength",keyword:"minLength",params:{
limit:1},schema:1,parentSchema:f.properties.hosts.items,data:g};e===null?e=[w]:e.push(w),t++}if(!S.test(g)){const w={
instancePath:s+"/hosts/"+y,schemaPath:"#/properties/hosts/items/pattern",keyword:"pattern",params:{pattern:"^[\
^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.properties.hosts.items,data:g};e===null?e=
[w]:e.push(w),t++}}else{const w={instancePath:s+"/hosts/"+y,schemaPath:"#/properties/hosts/items/type",keyword:"\
type",params:{type:"string"},schema:f.properties.hosts.items.type,parentSchema:f.properties.hosts.items,data:g};
e===null?e=[w]:e.push(w),t++}}}else{const n={instancePath:s+"/hosts",schemaPath:"#/properties/hosts/type",keyword:"\
type",params:{type:"array"},schema:f.properties.hosts.type,parentSchema:f.properties.hosts,data:o};e===null?e=
[n]:e.push(n),t++}}}else{const o={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:f.
type,parentSchema:f,data:r};e===null?e=[o]:e.push(o),t++}return J.errors=e,t===0}function pe(r,{instancePath:s="",
parentData:$,parentDataProperty:v,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){
if(r.version===void 0){const c={instancePath:s,schemaPath:"#/required",keyword:"required",params:{missingProperty:"\
version"},schema:m.required,parentSchema:m,data:r};e===null?e=[c]:e.push(c),t++}if(r.name===void 0){const c={instancePath:s,
schemaPath:"#/required",keyword:"required",params:{missingProperty:"name"},schema:m.required,parentSchema:m,data:r};
e===null?e=[c]:e.push(c),t++}if(r.templates===void 0){const c={instancePath:s,schemaPath:"#/required",keyword:"\
required",params:{missingProperty:"templates"},schema:m.required,parentSchema:m,data:r};e===null?e=[c]:e.push(
c),t++}for(const c in r)if(!(Q.call(m.properties,c)||ce.test(c))){const a={instancePath:s,schemaPath:"#/additi\
onalProperties",keyword:"additionalProperties",params:{additionalProperty:c},schema:!1,parentSchema:m,data:r};
e===null?e=[a]:e.push(a),t++}if(r.version!==void 0){let c=r.version;if(c!==1){const a={instancePath:s+"/versio\
n",schemaPath:"#/properties/version/const",keyword:"const",params:{allowedValue:1},schema:1,parentSchema:m.properties.
version,data:c};e===null?e=[a]:e.push(a),t++}}if(r.name!==void 0){let c=r.name;if(typeof c=="string"){if(c.length>
40){const a={instancePath:s+"/name",schemaPath:"#/properties/name/maxLength",keyword:"maxLength",params:{limit:40},
schema:40,parentSchema:m.properties.name,data:c};e===null?e=[a]:e.push(a),t++}if(!L.test(c)){const a={instancePath:s+
"/name",schemaPath:"#/properties/name/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},
schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:m.properties.name,data:c};e===null?e=[a]:e.push(a),t++}}else{
const a={instancePath:s+"/name",schemaPath:"#/properties/name/type",keyword:"type",params:{type:"string"},schema:m.
properties.name.type,parentSchema:m.properties.name,data:c};e===null?e=[a]:e.push(a),t++}}if(r.connection!==void 0){
let c=r.connection;if(typeof c=="string"){if(c.length<1){const a={instancePath:s+"/connection",schemaPath:"#/p\
roperties/connection/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.properties.connection,
data:c};e===null?e=[a]:e.push(a),t++}if(!S.test(c)){const a={instancePath:s+"/connection",schemaPath:"#/proper\
ties/connection/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*\
$",parentSchema:m.properties.connection,data:c};e===null?e=[a]:e.push(a),t++}}else{const a={instancePath:s+"/c\
onnection",schemaPath:"#/properties/connection/type",keyword:"type",params:{type:"string"},schema:m.properties.
connection.type,parentSchema:m.properties.connection,data:c};e===null?e=[a]:e.push(a),t++}}if(r.storage!==void 0){
let c=r.storage;if(typeof c=="string"){if(c.length<1){const a={instancePath:s+"/storage",schemaPath:"#/propert\
ies/storage/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.properties.storage,data:c};
e===null?e=[a]:e.push(a),t++}if(!S.test(c)){const a={instancePath:s+"/storage",schemaPath:"#/properties/storag\
e/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.
properties.storage,data:c};e===null?e=[a]:e.push(a),t++}}else{const a={instancePath:s+"/storage",schemaPath:"#\
/properties/storage/type",keyword:"type",params:{type:"string"},schema:m.properties.storage.type,parentSchema:m.
properties.storage,data:c};e===null?e=[a]:e.push(a),t++}}if(r.templates!==void 0){let c=r.templates;if(c&&typeof c==
"object"&&!Array.isArray(c)){if(Object.keys(c).length<1){const a={instancePath:s+"/templates",schemaPath:"#/pr\
operties/templates/minProperties",keyword:"minProperties",params:{limit:1},schema:1,parentSchema:m.properties.
templates,data:c};e===null?e=[a]:e.push(a),t++}for(const a in c){const l=t;if(typeof a=="string"){if(a.length>
40){const p={instancePath:s+"/templates",schemaPath:"#/properties/templates/propertyNames/maxLength",keyword:"\
maxLength",params:{limit:40},schema:40,parentSchema:m.properties.templates.propertyNames,data:a,propertyName:a};
e===null?e=[p]:e.push(p),t++}if(!L.test(a)){const p={instancePath:s+"/templates",schemaPath:"#/properties/temp\
lates/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z\
0-9][A-Za-z0-9_-]*$",parentSchema:m.properties.templates.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.
push(p),t++}}else{const p={instancePath:s+"/templates",schemaPath:"#/properties/templates/propertyNames/type",
keyword:"type",params:{type:"string"},schema:m.properties.templates.propertyNames.type,parentSchema:m.properties.
templates.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}var i=l===t;if(!i){const p={instancePath:s+
"/templates",schemaPath:"#/properties/templates/propertyNames",keyword:"propertyNames",params:{propertyName:a},
schema:m.properties.templates.propertyNames,parentSchema:m.properties.templates,data:c};e===null?e=[p]:e.push(
p),t++}}for(const a in c)J(c[a],{instancePath:s+"/templates/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),parentData:c,
parentDataProperty:a,rootData:u})||(e=e===null?J.errors:J.errors.reduce((l,p)=>(l.push(p),l),e),t=e.length)}else{
const a={instancePath:s+"/templates",schemaPath:"#/properties/templates/type",keyword:"type",params:{type:"obj\
ect"},schema:m.properties.templates.type,parentSchema:m.properties.templates,data:c};e===null?e=[a]:e.push(a),
t++}}if(r.networks!==void 0){let c=r.networks;if(c&&typeof c=="object"&&!Array.isArray(c)){if(Object.keys(c).length>
1e3){const a={instancePath:s+"/networks",schemaPath:"#/properties/networks/maxProperties",keyword:"maxProperti\
es",params:{limit:1e3},schema:1e3,parentSchema:m.properties.networks,data:c};e===null?e=[a]:e.push(a),t++}for(const a in c){
const l=t;if(typeof a=="string"){if(a.length>40){const p={instancePath:s+"/networks",schemaPath:"#/properties/\
networks/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:m.properties.networks.
propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}if(!L.test(a)){const p={instancePath:s+"/net\
works",schemaPath:"#/properties/networks/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9\
][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:m.properties.networks.propertyNames,data:a,
propertyName:a};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/networks",schemaPath:"#/propertie\
s/networks/propertyNames/type",keyword:"type",params:{type:"string"},schema:m.properties.networks.propertyNames.
type,parentSchema:m.properties.networks.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}var h=l===
t;if(!h){const p={instancePath:s+"/networks",schemaPath:"#/properties/networks/propertyNames",keyword:"propert\
yNames",params:{propertyName:a},schema:m.properties.networks.propertyNames,parentSchema:m.properties.networks,
data:c};e===null?e=[p]:e.push(p),t++}}for(const a in c){let l=c[a];if(l&&typeof l=="object"&&!Array.isArray(l)){
for(const p in l)if(!(p==="mode"||p==="cidr"||p==="domain"||p==="xml")){const d={instancePath:s+"/networks/"+a.
replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/networks/additionalProperties/additionalProper\
ties",keyword:"additionalProperties",params:{additionalProperty:p},schema:!1,parentSchema:m.properties.networks.
additionalProperties,data:l};e===null?e=[d]:e.push(d),t++}if(l.mode!==void 0){let p=l.mode;if(!(p==="nat"||p===
"isolated"||p==="route")){const d={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/mode",
schemaPath:"#/properties/networks/additionalProperties/properties/mode/enum",keyword:"enum",params:{allowedValues:m.
properties.networks.additionalProperties.properties.mode.enum},schema:m.properties.networks.additionalProperties.
properties.mode.enum,parentSchema:m.properties.networks.additionalProperties.properties.mode,data:p};e===null?
e=[d]:e.push(d),t++}}if(l.cidr!==void 0){let p=l.cidr;if(typeof p=="string"){if(!de.test(p)){const d={instancePath:s+
"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/cidr",schemaPath:"#/properties/networks/additionalProp\
erties/properties/cidr/pattern",keyword:"pattern",params:{pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}/[0-9]{1,2}$"},
schema:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}/[0-9]{1,2}$",parentSchema:m.properties.networks.additionalProperties.properties.
cidr,data:p};e===null?e=[d]:e.push(d),t++}}else{const d={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(
/\//g,"~1")+"/cidr",schemaPath:"#/properties/networks/additionalProperties/properties/cidr/type",keyword:"type",
params:{type:"string"},schema:m.properties.networks.additionalProperties.properties.cidr.type,parentSchema:m.properties.
networks.additionalProperties.properties.cidr,data:p};e===null?e=[d]:e.push(d),t++}}if(l.domain!==void 0){let p=l.
domain;if(typeof p=="string"){if(p.length>200){const d={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(
/\//g,"~1")+"/domain",schemaPath:"#/properties/networks/additionalProperties/properties/domain/maxLength",keyword:"\
maxLength",params:{limit:200},schema:200,parentSchema:m.properties.networks.additionalProperties.properties.domain,
data:p};e===null?e=[d]:e.push(d),t++}if(!fe.test(p)){const d={instancePath:s+"/networks/"+a.replace(/~/g,"~0").
replace(/\//g,"~1")+"/domain",schemaPath:"#/properties/networks/additionalProperties/properties/domain/pattern",
keyword:"pattern",params:{pattern:"^[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$"},schema:"^[A-Za-z0-9]([A-Za-z0-9\
.-]*[A-Za-z0-9])?$",parentSchema:m.properties.networks.additionalProperties.properties.domain,data:p};e===null?
e=[d]:e.push(d),t++}}else{const d={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/doma\
in",schemaPath:"#/properties/networks/additionalProperties/properties/domain/type",keyword:"type",params:{type:"\
string"},schema:m.properties.networks.additionalProperties.properties.domain.type,parentSchema:m.properties.networks.
additionalProperties.properties.domain,data:p};e===null?e=[d]:e.push(d),t++}}if(l.xml!==void 0){let p=l.xml;if(typeof p==
"string"){if(p.length<1){const d={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",
schemaPath:"#/properties/networks/additionalProperties/properties/xml/minLength",keyword:"minLength",params:{limit:1},
schema:1,parentSchema:m.properties.networks.additionalProperties.properties.xml,data:p};e===null?e=[d]:e.push(
d),t++}if(!S.test(p)){const d={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"\
#/properties/networks/additionalProperties/properties/xml/pattern",keyword:"pattern",params:{pattern:"^[^\\u000\
0-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.properties.networks.additionalProperties.properties.
xml,data:p};e===null?e=[d]:e.push(d),t++}}else{const d={instancePath:s+"/networks/"+a.replace(/~/g,"~0").replace(
/\//g,"~1")+"/xml",schemaPath:"#/properties/networks/additionalProperties/properties/xml/type",keyword:"type",
params:{type:"string"},schema:m.properties.networks.additionalProperties.properties.xml.type,parentSchema:m.properties.
networks.additionalProperties.properties.xml,data:p};e===null?e=[d]:e.push(d),t++}}}else{const p={instancePath:s+
"/networks/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/networks/additionalProperties/t\
ype",keyword:"type",params:{type:"object"},schema:m.properties.networks.additionalProperties.type,parentSchema:m.
properties.networks.additionalProperties,data:l};e===null?e=[p]:e.push(p),t++}}}else{const a={instancePath:s+"\
/networks",schemaPath:"#/properties/networks/type",keyword:"type",params:{type:"object"},schema:m.properties.networks.
type,parentSchema:m.properties.networks,data:c};e===null?e=[a]:e.push(a),t++}}if(r.pools!==void 0){let c=r.pools;
if(c&&typeof c=="object"&&!Array.isArray(c)){if(Object.keys(c).length>1e3){const a={instancePath:s+"/pools",schemaPath:"\
#/properties/pools/maxProperties",keyword:"maxProperties",params:{limit:1e3},schema:1e3,parentSchema:m.properties.
pools,data:c};e===null?e=[a]:e.push(a),t++}for(const a in c){const l=t;if(typeof a=="string"){if(a.length>40){
const p={instancePath:s+"/pools",schemaPath:"#/properties/pools/propertyNames/maxLength",keyword:"maxLength",params:{
limit:40},schema:40,parentSchema:m.properties.pools.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(
p),t++}if(!L.test(a)){const p={instancePath:s+"/pools",schemaPath:"#/properties/pools/propertyNames/pattern",keyword:"\
pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:m.properties.
pools.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/pools",
schemaPath:"#/properties/pools/propertyNames/type",keyword:"type",params:{type:"string"},schema:m.properties.pools.
propertyNames.type,parentSchema:m.properties.pools.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(
p),t++}var o=l===t;if(!o){const p={instancePath:s+"/pools",schemaPath:"#/properties/pools/propertyNames",keyword:"\
propertyNames",params:{propertyName:a},schema:m.properties.pools.propertyNames,parentSchema:m.properties.pools,
data:c};e===null?e=[p]:e.push(p),t++}}for(const a in c){let l=c[a];if(l&&typeof l=="object"&&!Array.isArray(l)){
if(l.path===void 0){const p={instancePath:s+"/pools/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/p\
roperties/pools/additionalProperties/required",keyword:"required",params:{missingProperty:"path"},schema:m.properties.
pools.additionalProperties.required,parentSchema:m.properties.pools.additionalProperties,data:l};e===null?e=[p]:
e.push(p),t++}for(const p in l)if(p!=="path"){const d={instancePath:s+"/pools/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/pools/additionalProperties/additionalProperties",keyword:"additionalProperties",
params:{additionalProperty:p},schema:!1,parentSchema:m.properties.pools.additionalProperties,data:l};e===null?
e=[d]:e.push(d),t++}if(l.path!==void 0){let p=l.path;if(typeof p=="string"){if(!ye.test(p)){const d={instancePath:s+
"/pools/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/path",schemaPath:"#/properties/pools/additionalProperties\
/properties/path/pattern",keyword:"pattern",params:{pattern:"^/[^\\u0000-\\u001f]+$"},schema:"^/[^\\u0000-\\u001\
f]+$",parentSchema:m.properties.pools.additionalProperties.properties.path,data:p};e===null?e=[d]:e.push(d),t++}}else{
const d={instancePath:s+"/pools/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/path",schemaPath:"#/properties/po\
ols/additionalProperties/properties/path/type",keyword:"type",params:{type:"string"},schema:m.properties.pools.
additionalProperties.properties.path.type,parentSchema:m.properties.pools.additionalProperties.properties.path,
data:p};e===null?e=[d]:e.push(d),t++}}}else{const p={instancePath:s+"/pools/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/pools/additionalProperties/type",keyword:"type",params:{type:"object"},schema:m.
properties.pools.additionalProperties.type,parentSchema:m.properties.pools.additionalProperties,data:l};e===null?
e=[p]:e.push(p),t++}}}else{const a={instancePath:s+"/pools",schemaPath:"#/properties/pools/type",keyword:"type",
params:{type:"object"},schema:m.properties.pools.type,parentSchema:m.properties.pools,data:c};e===null?e=[a]:e.
push(a),t++}}if(r.secrets!==void 0){let c=r.secrets;if(c&&typeof c=="object"&&!Array.isArray(c)){if(Object.keys(
c).length>1e3){const a={instancePath:s+"/secrets",schemaPath:"#/properties/secrets/maxProperties",keyword:"max\
Properties",params:{limit:1e3},schema:1e3,parentSchema:m.properties.secrets,data:c};e===null?e=[a]:e.push(a),t++}
for(const a in c){const l=t;if(typeof a=="string"){if(a.length>40){const p={instancePath:s+"/secrets",schemaPath:"\
#/properties/secrets/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:m.properties.
secrets.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}if(!L.test(a)){const p={instancePath:s+
"/secrets",schemaPath:"#/properties/secrets/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z\
0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:m.properties.secrets.propertyNames,data:a,
propertyName:a};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/secrets",schemaPath:"#/properties\
/secrets/propertyNames/type",keyword:"type",params:{type:"string"},schema:m.properties.secrets.propertyNames.type,
parentSchema:m.properties.secrets.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}var n=l===
t;if(!n){const p={instancePath:s+"/secrets",schemaPath:"#/properties/secrets/propertyNames",keyword:"propertyN\
ames",params:{propertyName:a},schema:m.properties.secrets.propertyNames,parentSchema:m.properties.secrets,data:c};
e===null?e=[p]:e.push(p),t++}}for(const a in c){let l=c[a];if(l&&typeof l=="object"&&!Array.isArray(l)){for(const p in l)
if(!(p==="env"||p==="file")){const d={instancePath:s+"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/secrets/additionalProperties/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:p},
schema:!1,parentSchema:m.properties.secrets.additionalProperties,data:l};e===null?e=[d]:e.push(d),t++}if(l.env!==
void 0){let p=l.env;if(typeof p=="string"){if(!ue.test(p)){const d={instancePath:s+"/secrets/"+a.replace(/~/g,
"~0").replace(/\//g,"~1")+"/env",schemaPath:"#/properties/secrets/additionalProperties/properties/env/pattern",
keyword:"pattern",params:{pattern:"^[A-Za-z_][A-Za-z0-9_]*$"},schema:"^[A-Za-z_][A-Za-z0-9_]*$",parentSchema:m.
properties.secrets.additionalProperties.properties.env,data:p};e===null?e=[d]:e.push(d),t++}}else{const d={instancePath:s+
"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/env",schemaPath:"#/properties/secrets/additionalPropert\
ies/properties/env/type",keyword:"type",params:{type:"string"},schema:m.properties.secrets.additionalProperties.
properties.env.type,parentSchema:m.properties.secrets.additionalProperties.properties.env,data:p};e===null?e=[
d]:e.push(d),t++}}if(l.file!==void 0){let p=l.file;if(typeof p=="string"){if(p.length<1){const d={instancePath:s+
"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/file",schemaPath:"#/properties/secrets/additionalProper\
ties/properties/file/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.properties.secrets.
additionalProperties.properties.file,data:p};e===null?e=[d]:e.push(d),t++}if(!S.test(p)){const d={instancePath:s+
"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/file",schemaPath:"#/properties/secrets/additionalProper\
ties/properties/file/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u0\
01f]*$",parentSchema:m.properties.secrets.additionalProperties.properties.file,data:p};e===null?e=[d]:e.push(d),
t++}}else{const d={instancePath:s+"/secrets/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/file",schemaPath:"#/p\
roperties/secrets/additionalProperties/properties/file/type",keyword:"type",params:{type:"string"},schema:m.properties.
secrets.additionalProperties.properties.file.type,parentSchema:m.properties.secrets.additionalProperties.properties.
file,data:p};e===null?e=[d]:e.push(d),t++}}}else{const p={instancePath:s+"/secrets/"+a.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/secrets/additionalProperties/type",keyword:"type",params:{type:"object"},
schema:m.properties.secrets.additionalProperties.type,parentSchema:m.properties.secrets.additionalProperties,data:l};
e===null?e=[p]:e.push(p),t++}}}else{const a={instancePath:s+"/secrets",schemaPath:"#/properties/secrets/type",
keyword:"type",params:{type:"object"},schema:m.properties.secrets.type,parentSchema:m.properties.secrets,data:c};
e===null?e=[a]:e.push(a),t++}}if(r.filters!==void 0){let c=r.filters;if(c&&typeof c=="object"&&!Array.isArray(
c)){if(Object.keys(c).length>1e3){const a={instancePath:s+"/filters",schemaPath:"#/properties/filters/maxPrope\
rties",keyword:"maxProperties",params:{limit:1e3},schema:1e3,parentSchema:m.properties.filters,data:c};e===null?
e=[a]:e.push(a),t++}for(const a in c){const l=t;if(typeof a=="string"){if(a.length>40){const p={instancePath:s+
"/filters",schemaPath:"#/properties/filters/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,
parentSchema:m.properties.filters.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}if(!L.test(
a)){const p={instancePath:s+"/filters",schemaPath:"#/properties/filters/propertyNames/pattern",keyword:"patter\
n",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:m.properties.
filters.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/filt\
ers",schemaPath:"#/properties/filters/propertyNames/type",keyword:"type",params:{type:"string"},schema:m.properties.
filters.propertyNames.type,parentSchema:m.properties.filters.propertyNames,data:a,propertyName:a};e===null?e=[
p]:e.push(p),t++}var y=l===t;if(!y){const p={instancePath:s+"/filters",schemaPath:"#/properties/filters/proper\
tyNames",keyword:"propertyNames",params:{propertyName:a},schema:m.properties.filters.propertyNames,parentSchema:m.
properties.filters,data:c};e===null?e=[p]:e.push(p),t++}}for(const a in c){let l=c[a];if(l&&typeof l=="object"&&
!Array.isArray(l)){if(l.xml===void 0){const p={instancePath:s+"/filters/"+a.replace(/~/g,"~0").replace(/\//g,"\
~1"),schemaPath:"#/properties/filters/additionalProperties/required",keyword:"required",params:{missingProperty:"\
xml"},schema:m.properties.filters.additionalProperties.required,parentSchema:m.properties.filters.additionalProperties,
data:l};e===null?e=[p]:e.push(p),t++}for(const p in l)if(p!=="xml"){const d={instancePath:s+"/filters/"+a.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/filters/additionalProperties/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:p},schema:!1,parentSchema:m.properties.filters.additionalProperties,
data:l};e===null?e=[d]:e.push(d),t++}if(l.xml!==void 0){let p=l.xml;if(typeof p=="string"){if(p.length<1){const d={
instancePath:s+"/filters/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/filters/ad\
ditionalProperties/properties/xml/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.properties.
filters.additionalProperties.properties.xml,data:p};e===null?e=[d]:e.push(d),t++}if(!S.test(p)){const d={instancePath:s+
"/filters/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/filters/additionalPropert\
ies/properties/xml/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001\
f]*$",parentSchema:m.properties.filters.additionalProperties.properties.xml,data:p};e===null?e=[d]:e.push(d),t++}}else{
const d={instancePath:s+"/filters/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/f\
ilters/additionalProperties/properties/xml/type",keyword:"type",params:{type:"string"},schema:m.properties.filters.
additionalProperties.properties.xml.type,parentSchema:m.properties.filters.additionalProperties.properties.xml,
data:p};e===null?e=[d]:e.push(d),t++}}}else{const p={instancePath:s+"/filters/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/filters/additionalProperties/type",keyword:"type",params:{type:"object"},schema:m.
properties.filters.additionalProperties.type,parentSchema:m.properties.filters.additionalProperties,data:l};e===
null?e=[p]:e.push(p),t++}}}else{const a={instancePath:s+"/filters",schemaPath:"#/properties/filters/type",keyword:"\
type",params:{type:"object"},schema:m.properties.filters.type,parentSchema:m.properties.filters,data:c};e===null?
e=[a]:e.push(a),t++}}if(r.hosts!==void 0){let c=r.hosts;if(c&&typeof c=="object"&&!Array.isArray(c)){if(Object.
keys(c).length>1e3){const a={instancePath:s+"/hosts",schemaPath:"#/properties/hosts/maxProperties",keyword:"ma\
xProperties",params:{limit:1e3},schema:1e3,parentSchema:m.properties.hosts,data:c};e===null?e=[a]:e.push(a),t++}
if(Object.keys(c).length<1){const a={instancePath:s+"/hosts",schemaPath:"#/properties/hosts/minProperties",keyword:"\
minProperties",params:{limit:1},schema:1,parentSchema:m.properties.hosts,data:c};e===null?e=[a]:e.push(a),t++}
for(const a in c){const l=t;if(typeof a=="string"){if(a.length>40){const p={instancePath:s+"/hosts",schemaPath:"\
#/properties/hosts/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:m.properties.
hosts.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}if(!L.test(a)){const p={instancePath:s+
"/hosts",schemaPath:"#/properties/hosts/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9]\
[A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:m.properties.hosts.propertyNames,data:a,propertyName:a};
e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/hosts",schemaPath:"#/properties/hosts/propertyNam\
es/type",keyword:"type",params:{type:"string"},schema:m.properties.hosts.propertyNames.type,parentSchema:m.properties.
hosts.propertyNames,data:a,propertyName:a};e===null?e=[p]:e.push(p),t++}var g=l===t;if(!g){const p={instancePath:s+
"/hosts",schemaPath:"#/properties/hosts/propertyNames",keyword:"propertyNames",params:{propertyName:a},schema:m.
properties.hosts.propertyNames,parentSchema:m.properties.hosts,data:c};e===null?e=[p]:e.push(p),t++}}for(const a in c){
let l=c[a];const p=t;let d=!1;const he=t;if(typeof l=="string"){if(l.length<1){const N={instancePath:s+"/hosts\
/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/hosts/additionalProperties/anyOf/0/minLen\
gth",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.properties.hosts.additionalProperties.anyOf[0],
data:l};e===null?e=[N]:e.push(N),t++}if(!S.test(l)){const N={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/hosts/additionalProperties/anyOf/0/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.properties.hosts.additionalProperties.anyOf[0],
data:l};e===null?e=[N]:e.push(N),t++}}else{const N={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/hosts/additionalProperties/anyOf/0/type",keyword:"type",params:{type:"string"},
schema:m.properties.hosts.additionalProperties.anyOf[0].type,parentSchema:m.properties.hosts.additionalProperties.
anyOf[0],data:l};e===null?e=[N]:e.push(N),t++}var w=he===t;if(d=d||w,!d){const N=t;if(l&&typeof l=="object"&&!Array.
isArray(l)){if(l.connection===void 0){const P={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),
schemaPath:"#/properties/hosts/additionalProperties/anyOf/1/required",keyword:"required",params:{missingProperty:"\
connection"},schema:m.properties.hosts.additionalProperties.anyOf[1].required,parentSchema:m.properties.hosts.
additionalProperties.anyOf[1],data:l};e===null?e=[P]:e.push(P),t++}for(const P in l)if(!(P==="connection"||P===
"storage"||P==="drain")){const b={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/hosts/additionalProperties/anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:P},
schema:!1,parentSchema:m.properties.hosts.additionalProperties.anyOf[1],data:l};e===null?e=[b]:e.push(b),t++}if(l.
connection!==void 0){let P=l.connection;if(typeof P=="string"){if(P.length<1){const b={instancePath:s+"/hosts/"+
a.replace(/~/g,"~0").replace(/\//g,"~1")+"/connection",schemaPath:"#/properties/hosts/additionalProperties/any\
Of/1/properties/connection/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.properties.
hosts.additionalProperties.anyOf[1].properties.connection,data:P};e===null?e=[b]:e.push(b),t++}if(!S.test(P)){
const b={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/connection",schemaPath:"#/propert\
ies/hosts/additionalProperties/anyOf/1/properties/connection/pattern",keyword:"pattern",params:{pattern:"^[^\\u\
0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.properties.hosts.additionalProperties.anyOf[1].
properties.connection,data:P};e===null?e=[b]:e.push(b),t++}}else{const b={instancePath:s+"/hosts/"+a.replace(/~/g,
"~0").replace(/\//g,"~1")+"/connection",schemaPath:"#/properties/hosts/additionalProperties/anyOf/1/properties\
/connection/type",keyword:"type",params:{type:"string"},schema:m.properties.hosts.additionalProperties.anyOf[1].
properties.connection.type,parentSchema:m.properties.hosts.additionalProperties.anyOf[1].properties.connection,
data:P};e===null?e=[b]:e.push(b),t++}}if(l.storage!==void 0){let P=l.storage;if(typeof P=="string"){if(P.length<
1){const b={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/storage",schemaPath:"#/propert\
ies/hosts/additionalProperties/anyOf/1/properties/storage/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:m.properties.hosts.additionalProperties.anyOf[1].properties.storage,data:P};e===null?e=[b]:e.push(
b),t++}if(!S.test(P)){const b={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/storage",schemaPath:"\
#/properties/hosts/additionalProperties/anyOf/1/properties/storage/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.properties.hosts.additionalProperties.anyOf[1].
properties.storage,data:P};e===null?e=[b]:e.push(b),t++}}else{const b={instancePath:s+"/hosts/"+a.replace(/~/g,
"~0").replace(/\//g,"~1")+"/storage",schemaPath:"#/properties/hosts/additionalProperties/anyOf/1/properties/st\
orage/type",keyword:"type",params:{type:"string"},schema:m.properties.hosts.additionalProperties.anyOf[1].properties.
storage.type,parentSchema:m.properties.hosts.additionalProperties.anyOf[1].properties.storage,data:P};e===null?
e=[b]:e.push(b),t++}}if(l.drain!==void 0){let P=l.drain;if(typeof P!="boolean"){const b={instancePath:s+"/host\
s/"+a.replace(/~/g,"~0").replace(/\//g,"~1")+"/drain",schemaPath:"#/properties/hosts/additionalProperties/anyO\
f/1/properties/drain/type",keyword:"type",params:{type:"boolean"},schema:m.properties.hosts.additionalProperties.
anyOf[1].properties.drain.type,parentSchema:m.properties.hosts.additionalProperties.anyOf[1].properties.drain,
data:P};e===null?e=[b]:e.push(b),t++}}}else{const P={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/hosts/additionalProperties/anyOf/1/type",keyword:"type",params:{type:"object"},
schema:m.properties.hosts.additionalProperties.anyOf[1].type,parentSchema:m.properties.hosts.additionalProperties.
anyOf[1],data:l};e===null?e=[P]:e.push(P),t++}var w=N===t;d=d||w}if(d)t=p,e!==null&&(p?e.length=p:e=null);else{
const N={instancePath:s+"/hosts/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/hosts/addi\
tionalProperties/anyOf",keyword:"anyOf",params:{},schema:m.properties.hosts.additionalProperties.anyOf,parentSchema:m.
properties.hosts.additionalProperties,data:l};e===null?e=[N]:e.push(N),t++}}}else{const a={instancePath:s+"/ho\
sts",schemaPath:"#/properties/hosts/type",keyword:"type",params:{type:"object"},schema:m.properties.hosts.type,
parentSchema:m.properties.hosts,data:c};e===null?e=[a]:e.push(a),t++}}}else{const c={instancePath:s,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:m.type,parentSchema:m,data:r};e===null?e=[c]:e.push(c),t++}
return pe.errors=e,t===0}
