// Generated from schemas/fleet.schema.json by `npm run generate`. Do not edit.
"use strict";export const validate=te;export default te;const c={$schema:"http://json-schema.org/draft-07/schema#",title:"F\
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
XML file.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}}},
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
lout takes down at a time.",type:"integer",minimum:1,default:1}}},encrypt:{$ref:"#/definitions/encrypt"}}},cloudInit:{
description:"Gives each clone a NoCloud seed.",type:"object",additionalProperties:!1,properties:{userData:{description:"\
A file that reaches cloud-init untouched.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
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
write it on one line"}}},X=Object.prototype.hasOwnProperty,oe=new RegExp("^x-","u"),x=new RegExp("^[A-Za-z0-9]\
[A-Za-z0-9_-]*$","u"),b=new RegExp("^[^\\u0000-\\u001f]*$","u"),ne=new RegExp("^[0-9]{1,3}(\\.[0-9]{1,3}){3}/[0\
-9]{1,2}$","u"),le=new RegExp("^[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$","u"),me=new RegExp("^/[^\\u0000-\\u001\
f]+$","u"),he=new RegExp("^[A-Za-z_][A-Za-z0-9_]*$","u"),d={title:"TemplateEntry",type:"object",additionalProperties:!1,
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
lout takes down at a time.",type:"integer",minimum:1,default:1}}},encrypt:{$ref:"#/definitions/encrypt"}}},ce=new RegExp(
"^https?://\\S+$","u"),fe=new RegExp("^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https\
?://\\S+)$","u"),de=new RegExp("^[a-z]+$","u"),ue=new RegExp("^/[^\\u0000-\\u001f]*$","u"),C={title:"SettingsE\
ntry",type:"object",additionalProperties:!1,properties:{state:{$ref:"#/definitions/state"},memory:{$ref:"#/def\
initions/memory"},vcpus:{$ref:"#/definitions/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/d\
efinitions/disks"},networks:{$ref:"#/definitions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/\
definitions/tpm"},graphics:{$ref:"#/definitions/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{
$ref:"#/definitions/protect"},shutdown:{$ref:"#/definitions/shutdown"},cloudInit:{$ref:"#/definitions/cloudIni\
t"},ready:{$ref:"#/definitions/ready"},sshUser:{$ref:"#/definitions/sshUser"},encrypt:{$ref:"#/definitions/enc\
rypt"}}},W={description:"The power state to keep clones in. `any` leaves power alone.",enum:["running","off","\
paused","saved","any"],default:"running"};function N(r,{instancePath:s="",parentData:k,parentDataProperty:P,rootData:u=r}={}){
let e=null,t=0;if(!(r==="running"||r==="off"||r==="paused"||r==="saved"||r==="any")){const a={instancePath:s,schemaPath:"\
#/enum",keyword:"enum",params:{allowedValues:W.enum},schema:W.enum,parentSchema:W,data:r};e===null?e=[a]:e.push(
a),t++}return N.errors=e,t===0}const Y={description:"Memory, with a unit as libvirt reads it: G and GiB are po\
wers of 1024, GB of 1000.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes\
?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"},J=new RegExp("^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMG\
TPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$","u");function D(r,{instancePath:s="",parentData:k,parentDataProperty:P,
rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(!J.test(r)){const a={instancePath:s,schemaPath:"#/p\
attern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},
schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:Y,data:r};e===null?
e=[a]:e.push(a),t++}}else{const a={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:Y.
type,parentSchema:Y,data:r};e===null?e=[a]:e.push(a),t++}return D.errors=e,t===0}const G={description:"Virtual\
 CPUs.",type:"integer",minimum:1,maximum:4096};function z(r,{instancePath:s="",parentData:k,parentDataProperty:P,
rootData:u=r}={}){let e=null,t=0;if(!(typeof r=="number"&&!(r%1)&&!isNaN(r)&&isFinite(r))){const a={instancePath:s,
schemaPath:"#/type",keyword:"type",params:{type:"integer"},schema:G.type,parentSchema:G,data:r};e===null?e=[a]:
e.push(a),t++}if(typeof r=="number"&&isFinite(r)){if(r>4096||isNaN(r)){const a={instancePath:s,schemaPath:"#/m\
aximum",keyword:"maximum",params:{comparison:"<=",limit:4096},schema:4096,parentSchema:G,data:r};e===null?e=[a]:
e.push(a),t++}if(r<1||isNaN(r)){const a={instancePath:s,schemaPath:"#/minimum",keyword:"minimum",params:{comparison:"\
>=",limit:1},schema:1,parentSchema:G,data:r};e===null?e=[a]:e.push(a),t++}}return z.errors=e,t===0}const Q={description:"\
Grows the first disk to this size. It never shrinks.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkm\
gtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"};function L(r,{instancePath:s="",
parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(!J.test(r)){const a={
instancePath:s,schemaPath:"#/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]\
([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",
parentSchema:Q,data:r};e===null?e=[a]:e.push(a),t++}}else{const a={instancePath:s,schemaPath:"#/type",keyword:"\
type",params:{type:"string"},schema:Q.type,parentSchema:Q,data:r};e===null?e=[a]:e.push(a),t++}return L.errors=
e,t===0}const v={description:"Blank disks by name, one of each per clone. The guest sees the name as the disk'\
s serial number.",type:"object",maxProperties:16,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_\
-]*$",maxLength:20,errorMessage:"a disk's name has up to 20 letters, digits, - and _, and begins with a letter\
 or digit"},additionalProperties:{description:"The disk's size.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\\
s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"}};function M(r,{
instancePath:s="",parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&
!Array.isArray(r)){if(Object.keys(r).length>16){const m={instancePath:s,schemaPath:"#/maxProperties",keyword:"\
maxProperties",params:{limit:16},schema:16,parentSchema:v,data:r};e===null?e=[m]:e.push(m),t++}for(const m in r){
const i=t;if(typeof m=="string"){if(m.length>20){const n={instancePath:s,schemaPath:"#/propertyNames/maxLength",
keyword:"maxLength",params:{limit:20},schema:20,parentSchema:v.propertyNames,data:m,propertyName:m};e===null?e=
[n]:e.push(n),t++}if(!x.test(m)){const n={instancePath:s,schemaPath:"#/propertyNames/pattern",keyword:"pattern",
params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:v.propertyNames,
data:m,propertyName:m};e===null?e=[n]:e.push(n),t++}}else{const n={instancePath:s,schemaPath:"#/propertyNames/\
type",keyword:"type",params:{type:"string"},schema:v.propertyNames.type,parentSchema:v.propertyNames,data:m,propertyName:m};
e===null?e=[n]:e.push(n),t++}var a=i===t;if(!a){const n={instancePath:s,schemaPath:"#/propertyNames",keyword:"\
propertyNames",params:{propertyName:m},schema:v.propertyNames,parentSchema:v,data:r};e===null?e=[n]:e.push(n),
t++}}for(const m in r){let i=r[m];if(typeof i=="string"){if(!J.test(i)){const n={instancePath:s+"/"+m.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperties/pattern",keyword:"pattern",params:{pattern:"\
^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMG\
TPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:v.additionalProperties,data:i};e===null?e=[n]:e.push(n),t++}}else{
const n={instancePath:s+"/"+m.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperties/type",
keyword:"type",params:{type:"string"},schema:v.additionalProperties.type,parentSchema:v.additionalProperties,data:i};
e===null?e=[n]:e.push(n),t++}}}else{const m={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"o\
bject"},schema:v.type,parentSchema:v,data:r};e===null?e=[m]:e.push(m),t++}return M.errors=e,t===0}const w={description:"\
One interface for each entry: a network's name, `user`, or a mapping.",type:"array",maxItems:16,items:{anyOf:[
{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"NicEnt\
ry",type:"object",additionalProperties:!1,properties:{network:{description:"A libvirt network's name.",type:"s\
tring",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},bridge:{description:"A\
 bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one \
line"},address:{description:"Clone 1's IPv4 address on a network that this file declares. Clone n gets this pl\
us n \u2212 1.",type:"string",pattern:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}$",errorMessage:"write an IPv4 address, as\
 in 10.10.0.10"},filter:{description:"A filter of this file, or one that the host has.",type:"string",minLength:1,
pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}]}},ye=new RegExp("^[0-9]{1,3}(\\.[0-9]{1\
,3}){3}$","u");function O(r,{instancePath:s="",parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,
t=0;if(Array.isArray(r)){if(r.length>16){const i={instancePath:s,schemaPath:"#/maxItems",keyword:"maxItems",params:{
limit:16},schema:16,parentSchema:w,data:r};e===null?e=[i]:e.push(i),t++}const m=r.length;for(let i=0;i<m;i++){
let n=r[i];const y=t;let h=!1;const o=t;if(typeof n=="string"){if(n.length<1){const f={instancePath:s+"/"+i,schemaPath:"\
#/items/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:w.items.anyOf[0],data:n};
e===null?e=[f]:e.push(f),t++}if(!b.test(n)){const f={instancePath:s+"/"+i,schemaPath:"#/items/anyOf/0/pattern",
keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:w.items.
anyOf[0],data:n};e===null?e=[f]:e.push(f),t++}}else{const f={instancePath:s+"/"+i,schemaPath:"#/items/anyOf/0/\
type",keyword:"type",params:{type:"string"},schema:w.items.anyOf[0].type,parentSchema:w.items.anyOf[0],data:n};
e===null?e=[f]:e.push(f),t++}var a=o===t;if(h=h||a,!h){const f=t;if(n&&typeof n=="object"&&!Array.isArray(n)){
for(const l in n)if(!(l==="network"||l==="bridge"||l==="address"||l==="filter")){const g={instancePath:s+"/"+i,
schemaPath:"#/items/anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:l},
schema:!1,parentSchema:w.items.anyOf[1],data:n};e===null?e=[g]:e.push(g),t++}if(n.network!==void 0){let l=n.network;
if(typeof l=="string"){if(l.length<1){const g={instancePath:s+"/"+i+"/network",schemaPath:"#/items/anyOf/1/pro\
perties/network/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:w.items.anyOf[1].properties.
network,data:l};e===null?e=[g]:e.push(g),t++}if(!b.test(l)){const g={instancePath:s+"/"+i+"/network",schemaPath:"\
#/items/anyOf/1/properties/network/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"\
^[^\\u0000-\\u001f]*$",parentSchema:w.items.anyOf[1].properties.network,data:l};e===null?e=[g]:e.push(g),t++}}else{
const g={instancePath:s+"/"+i+"/network",schemaPath:"#/items/anyOf/1/properties/network/type",keyword:"type",params:{
type:"string"},schema:w.items.anyOf[1].properties.network.type,parentSchema:w.items.anyOf[1].properties.network,
data:l};e===null?e=[g]:e.push(g),t++}}if(n.bridge!==void 0){let l=n.bridge;if(typeof l=="string"){if(l.length<
1){const g={instancePath:s+"/"+i+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/minLength",keyword:"m\
inLength",params:{limit:1},schema:1,parentSchema:w.items.anyOf[1].properties.bridge,data:l};e===null?e=[g]:e.push(
g),t++}if(!b.test(l)){const g={instancePath:s+"/"+i+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/pa\
ttern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:w.
items.anyOf[1].properties.bridge,data:l};e===null?e=[g]:e.push(g),t++}}else{const g={instancePath:s+"/"+i+"/br\
idge",schemaPath:"#/items/anyOf/1/properties/bridge/type",keyword:"type",params:{type:"string"},schema:w.items.
anyOf[1].properties.bridge.type,parentSchema:w.items.anyOf[1].properties.bridge,data:l};e===null?e=[g]:e.push(
g),t++}}if(n.address!==void 0){let l=n.address;if(typeof l=="string"){if(!ye.test(l)){const g={instancePath:s+
"/"+i+"/address",schemaPath:"#/items/anyOf/1/properties/address/pattern",keyword:"pattern",params:{pattern:"^[\
0-9]{1,3}(\\.[0-9]{1,3}){3}$"},schema:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}$",parentSchema:w.items.anyOf[1].properties.
address,data:l};e===null?e=[g]:e.push(g),t++}}else{const g={instancePath:s+"/"+i+"/address",schemaPath:"#/item\
s/anyOf/1/properties/address/type",keyword:"type",params:{type:"string"},schema:w.items.anyOf[1].properties.address.
type,parentSchema:w.items.anyOf[1].properties.address,data:l};e===null?e=[g]:e.push(g),t++}}if(n.filter!==void 0){
let l=n.filter;if(typeof l=="string"){if(l.length<1){const g={instancePath:s+"/"+i+"/filter",schemaPath:"#/ite\
ms/anyOf/1/properties/filter/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:w.items.anyOf[1].
properties.filter,data:l};e===null?e=[g]:e.push(g),t++}if(!b.test(l)){const g={instancePath:s+"/"+i+"/filter",
schemaPath:"#/items/anyOf/1/properties/filter/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},
schema:"^[^\\u0000-\\u001f]*$",parentSchema:w.items.anyOf[1].properties.filter,data:l};e===null?e=[g]:e.push(g),
t++}}else{const g={instancePath:s+"/"+i+"/filter",schemaPath:"#/items/anyOf/1/properties/filter/type",keyword:"\
type",params:{type:"string"},schema:w.items.anyOf[1].properties.filter.type,parentSchema:w.items.anyOf[1].properties.
filter,data:l};e===null?e=[g]:e.push(g),t++}}}else{const l={instancePath:s+"/"+i,schemaPath:"#/items/anyOf/1/t\
ype",keyword:"type",params:{type:"object"},schema:w.items.anyOf[1].type,parentSchema:w.items.anyOf[1],data:n};
e===null?e=[l]:e.push(l),t++}var a=f===t;h=h||a}if(h)t=y,e!==null&&(y?e.length=y:e=null);else{const f={instancePath:s+
"/"+i,schemaPath:"#/items/anyOf",keyword:"anyOf",params:{},schema:w.items.anyOf,parentSchema:w.items,data:n};e===
null?e=[f]:e.push(f),t++}}}else{const m={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"array"},
schema:w.type,parentSchema:w,data:r};e===null?e=[m]:e.push(m),t++}return O.errors=e,t===0}const ee={description:"\
`uefi` gives each clone its own NVRAM.",enum:["bios","uefi"]};function j(r,{instancePath:s="",parentData:k,parentDataProperty:P,
rootData:u=r}={}){let e=null,t=0;if(!(r==="bios"||r==="uefi")){const a={instancePath:s,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:ee.enum},schema:ee.enum,parentSchema:ee,data:r};e===null?e=[a]:e.push(a),t++}return j.
errors=e,t===0}const se={description:"An emulated TPM 2.0. The host needs swtpm.",type:"boolean"};function Z(r,{
instancePath:s="",parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(typeof r!="boolean"){const a={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:se.type,parentSchema:se,data:r};
e===null?e=[a]:e.push(a),t++}return Z.errors=e,t===0}const re={description:"A display that listens on loopback\
.",enum:["none","spice","vnc"]};function _(r,{instancePath:s="",parentData:k,parentDataProperty:P,rootData:u=r}={}){
let e=null,t=0;if(!(r==="none"||r==="spice"||r==="vnc")){const a={instancePath:s,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:re.enum},schema:re.enum,parentSchema:re,data:r};e===null?e=[a]:e.push(a),t++}return _.
errors=e,t===0}const ae={description:"Start clones when the host starts.",type:"boolean",default:!1};function I(r,{
instancePath:s="",parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(typeof r!="boolean"){const a={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:ae.type,parentSchema:ae,data:r};
e===null?e=[a]:e.push(a),t++}return I.errors=e,t===0}const ie={description:"Refuse to remove or replace clones\
. It is kept on the clone, so deleting the template does not lift it.",type:"boolean",default:!1};function E(r,{
instancePath:s="",parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(typeof r!="boolean"){const a={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:ie.type,parentSchema:ie,data:r};
e===null?e=[a]:e.push(a),t++}return E.errors=e,t===0}const A={description:"How guests are shut down.",type:"ob\
ject",additionalProperties:!1,properties:{timeout:{description:"How long a guest has to shut down.",type:"stri\
ng",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or 5m",default:"\
60s"},force:{description:"Power off a guest that has not shut down by then, instead of failing.",type:"boolean",
default:!1}}},pe=new RegExp("^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$","u");function T(r,{instancePath:s="",parentData:k,
parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){for(const a in r)
if(!(a==="timeout"||a==="force")){const m={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additio\
nalProperties",params:{additionalProperty:a},schema:!1,parentSchema:A,data:r};e===null?e=[m]:e.push(m),t++}if(r.
timeout!==void 0){let a=r.timeout;if(typeof a=="string"){if(!pe.test(a)){const m={instancePath:s+"/timeout",schemaPath:"\
#/properties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"\
^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:A.properties.timeout,data:a};e===null?e=[m]:e.push(m),t++}}else{
const m={instancePath:s+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:A.properties.timeout.type,parentSchema:A.properties.timeout,data:a};e===null?e=[m]:e.push(m),t++}}if(r.
force!==void 0){let a=r.force;if(typeof a!="boolean"){const m={instancePath:s+"/force",schemaPath:"#/propertie\
s/force/type",keyword:"type",params:{type:"boolean"},schema:A.properties.force.type,parentSchema:A.properties.
force,data:a};e===null?e=[m]:e.push(m),t++}}}else{const a={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:A.type,parentSchema:A,data:r};e===null?e=[a]:e.push(a),t++}return T.errors=e,t===0}const S={
description:"Gives each clone a NoCloud seed.",type:"object",additionalProperties:!1,properties:{userData:{description:"\
A file that reaches cloud-init untouched.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},networkConfig:{description:"A network-config file. The default is DHCP on every interfa\
ce.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},sshKeys:{description:"\
Public keys for the image's default user: files, or the keys themselves.",type:"array",maxItems:100,items:{type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}};function B(r,{instancePath:s="",
parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){
for(const a in r)if(!(a==="userData"||a==="networkConfig"||a==="sshKeys")){const m={instancePath:s,schemaPath:"\
#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:a},schema:!1,parentSchema:S,
data:r};e===null?e=[m]:e.push(m),t++}if(r.userData!==void 0){let a=r.userData;if(typeof a=="string"){if(a.length<
1){const m={instancePath:s+"/userData",schemaPath:"#/properties/userData/minLength",keyword:"minLength",params:{
limit:1},schema:1,parentSchema:S.properties.userData,data:a};e===null?e=[m]:e.push(m),t++}if(!b.test(a)){const m={
instancePath:s+"/userData",schemaPath:"#/properties/userData/pattern",keyword:"pattern",params:{pattern:"^[^\\u\
0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:S.properties.userData,data:a};e===null?e=[m]:e.push(
m),t++}}else{const m={instancePath:s+"/userData",schemaPath:"#/properties/userData/type",keyword:"type",params:{
type:"string"},schema:S.properties.userData.type,parentSchema:S.properties.userData,data:a};e===null?e=[m]:e.push(
m),t++}}if(r.networkConfig!==void 0){let a=r.networkConfig;if(typeof a=="string"){if(a.length<1){const m={instancePath:s+
"/networkConfig",schemaPath:"#/properties/networkConfig/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:S.properties.networkConfig,data:a};e===null?e=[m]:e.push(m),t++}if(!b.test(a)){const m={instancePath:s+
"/networkConfig",schemaPath:"#/properties/networkConfig/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\
\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:S.properties.networkConfig,data:a};e===null?e=[m]:e.push(
m),t++}}else{const m={instancePath:s+"/networkConfig",schemaPath:"#/properties/networkConfig/type",keyword:"ty\
pe",params:{type:"string"},schema:S.properties.networkConfig.type,parentSchema:S.properties.networkConfig,data:a};
e===null?e=[m]:e.push(m),t++}}if(r.sshKeys!==void 0){let a=r.sshKeys;if(Array.isArray(a)){if(a.length>100){const i={
instancePath:s+"/sshKeys",schemaPath:"#/properties/sshKeys/maxItems",keyword:"maxItems",params:{limit:100},schema:100,
parentSchema:S.properties.sshKeys,data:a};e===null?e=[i]:e.push(i),t++}const m=a.length;for(let i=0;i<m;i++){let n=a[i];
if(typeof n=="string"){if(n.length<1){const y={instancePath:s+"/sshKeys/"+i,schemaPath:"#/properties/sshKeys/i\
tems/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:S.properties.sshKeys.items,data:n};
e===null?e=[y]:e.push(y),t++}if(!b.test(n)){const y={instancePath:s+"/sshKeys/"+i,schemaPath:"#/properties/ssh\
Keys/items/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",
parentSchema:S.properties.sshKeys.items,data:n};e===null?e=[y]:e.push(y),t++}}else{const y={instancePath:s+"/s\
shKeys/"+i,schemaPath:"#/properties/sshKeys/items/type",keyword:"type",params:{type:"string"},schema:S.properties.
sshKeys.items.type,parentSchema:S.properties.sshKeys.items,data:n};e===null?e=[y]:e.push(y),t++}}}else{const m={
instancePath:s+"/sshKeys",schemaPath:"#/properties/sshKeys/type",keyword:"type",params:{type:"array"},schema:S.
properties.sshKeys.type,parentSchema:S.properties.sshKeys,data:a};e===null?e=[m]:e.push(m),t++}}}else{const a={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:S.type,parentSchema:S,data:r};
e===null?e=[a]:e.push(a),t++}return B.errors=e,t===0}const $={description:"What apply waits for after it start\
s a guest, and before it saves or pauses one.",type:"object",additionalProperties:!1,properties:{on:{description:"\
The guest has an address, or its agent has connected.",enum:["address","agent"],default:"address"},port:{description:"\
It also accepts connections on this TCP port.",type:"integer",minimum:1,maximum:65535},timeout:{description:"H\
ow long to wait.",type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a u\
nit, as in 90s or 5m",default:"5m"}}};function U(r,{instancePath:s="",parentData:k,parentDataProperty:P,rootData:u=r}={}){
let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){for(const a in r)if(!(a==="on"||a==="port"||a==="t\
imeout")){const m={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:a},
schema:!1,parentSchema:$,data:r};e===null?e=[m]:e.push(m),t++}if(r.on!==void 0){let a=r.on;if(!(a==="address"||
a==="agent")){const m={instancePath:s+"/on",schemaPath:"#/properties/on/enum",keyword:"enum",params:{allowedValues:$.
properties.on.enum},schema:$.properties.on.enum,parentSchema:$.properties.on,data:a};e===null?e=[m]:e.push(m),
t++}}if(r.port!==void 0){let a=r.port;if(!(typeof a=="number"&&!(a%1)&&!isNaN(a)&&isFinite(a))){const m={instancePath:s+
"/port",schemaPath:"#/properties/port/type",keyword:"type",params:{type:"integer"},schema:$.properties.port.type,
parentSchema:$.properties.port,data:a};e===null?e=[m]:e.push(m),t++}if(typeof a=="number"&&isFinite(a)){if(a>65535||
isNaN(a)){const m={instancePath:s+"/port",schemaPath:"#/properties/port/maximum",keyword:"maximum",params:{comparison:"\
<=",limit:65535},schema:65535,parentSchema:$.properties.port,data:a};e===null?e=[m]:e.push(m),t++}if(a<1||isNaN(
a)){const m={instancePath:s+"/port",schemaPath:"#/properties/port/minimum",keyword:"minimum",params:{comparison:"\
>=",limit:1},schema:1,parentSchema:$.properties.port,data:a};e===null?e=[m]:e.push(m),t++}}}if(r.timeout!==void 0){
let a=r.timeout;if(typeof a=="string"){if(!pe.test(a)){const m={instancePath:s+"/timeout",schemaPath:"#/proper\
ties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"^([0-\
9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:$.properties.timeout,data:a};e===null?e=[m]:e.push(m),t++}}else{
const m={instancePath:s+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:$.properties.timeout.type,parentSchema:$.properties.timeout,data:a};e===null?e=[m]:e.push(m),t++}}}else{
const a={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:$.type,parentSchema:$,
data:r};e===null?e=[a]:e.push(a),t++}return U.errors=e,t===0}const R={description:"The account that `qq2 ssh` \
and the inventories log in to.",type:"string",pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",maxLength:64,errorMessage:"\
a user name has letters, digits and . _ @ -"},ge=new RegExp("^[A-Za-z0-9_][A-Za-z0-9_.@-]*$","u");function K(r,{
instancePath:s="",parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(r.
length>64){const a={instancePath:s,schemaPath:"#/maxLength",keyword:"maxLength",params:{limit:64},schema:64,parentSchema:R,
data:r};e===null?e=[a]:e.push(a),t++}if(!ge.test(r)){const a={instancePath:s,schemaPath:"#/pattern",keyword:"p\
attern",params:{pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$"},schema:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",parentSchema:R,
data:r};e===null?e=[a]:e.push(a),t++}}else{const a={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"string"},schema:R.type,parentSchema:R,data:r};e===null?e=[a]:e.push(a),t++}return K.errors=e,t===0}const H={
description:"The secret whose value is the passphrase of each clone's LUKS overlays and disks.",type:"string",
minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"};function q(r,{instancePath:s="",
parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(typeof r=="string"){if(r.length<1){const a={
instancePath:s,schemaPath:"#/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:H,data:r};e===
null?e=[a]:e.push(a),t++}if(!b.test(r)){const a={instancePath:s,schemaPath:"#/pattern",keyword:"pattern",params:{
pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:H,data:r};e===null?e=[a]:e.push(a),
t++}}else{const a={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:H.type,parentSchema:H,
data:r};e===null?e=[a]:e.push(a),t++}return q.errors=e,t===0}function F(r,{instancePath:s="",parentData:k,parentDataProperty:P,
rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){for(const a in r)if(!X.call(C.properties,
a)){const m={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:a},
schema:!1,parentSchema:C,data:r};e===null?e=[m]:e.push(m),t++}r.state!==void 0&&(N(r.state,{instancePath:s+"/s\
tate",parentData:r,parentDataProperty:"state",rootData:u})||(e=e===null?N.errors:N.errors.reduce((a,m)=>(a.push(
m),a),e),t=e.length)),r.memory!==void 0&&(D(r.memory,{instancePath:s+"/memory",parentData:r,parentDataProperty:"\
memory",rootData:u})||(e=e===null?D.errors:D.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.vcpus!==void 0&&
(z(r.vcpus,{instancePath:s+"/vcpus",parentData:r,parentDataProperty:"vcpus",rootData:u})||(e=e===null?z.errors:
z.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.diskSize!==void 0&&(L(r.diskSize,{instancePath:s+"/disk\
Size",parentData:r,parentDataProperty:"diskSize",rootData:u})||(e=e===null?L.errors:L.errors.reduce((a,m)=>(a.
push(m),a),e),t=e.length)),r.disks!==void 0&&(M(r.disks,{instancePath:s+"/disks",parentData:r,parentDataProperty:"\
disks",rootData:u})||(e=e===null?M.errors:M.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.networks!==void 0&&
(O(r.networks,{instancePath:s+"/networks",parentData:r,parentDataProperty:"networks",rootData:u})||(e=e===null?
O.errors:O.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.firmware!==void 0&&(j(r.firmware,{instancePath:s+
"/firmware",parentData:r,parentDataProperty:"firmware",rootData:u})||(e=e===null?j.errors:j.errors.reduce((a,m)=>(a.
push(m),a),e),t=e.length)),r.tpm!==void 0&&(Z(r.tpm,{instancePath:s+"/tpm",parentData:r,parentDataProperty:"tp\
m",rootData:u})||(e=e===null?Z.errors:Z.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.graphics!==void 0&&
(_(r.graphics,{instancePath:s+"/graphics",parentData:r,parentDataProperty:"graphics",rootData:u})||(e=e===null?
_.errors:_.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.autostart!==void 0&&(I(r.autostart,{instancePath:s+
"/autostart",parentData:r,parentDataProperty:"autostart",rootData:u})||(e=e===null?I.errors:I.errors.reduce((a,m)=>(a.
push(m),a),e),t=e.length)),r.protect!==void 0&&(E(r.protect,{instancePath:s+"/protect",parentData:r,parentDataProperty:"\
protect",rootData:u})||(e=e===null?E.errors:E.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.shutdown!==
void 0&&(T(r.shutdown,{instancePath:s+"/shutdown",parentData:r,parentDataProperty:"shutdown",rootData:u})||(e=
e===null?T.errors:T.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.cloudInit!==void 0&&(B(r.cloudInit,{instancePath:s+
"/cloudInit",parentData:r,parentDataProperty:"cloudInit",rootData:u})||(e=e===null?B.errors:B.errors.reduce((a,m)=>(a.
push(m),a),e),t=e.length)),r.ready!==void 0&&(U(r.ready,{instancePath:s+"/ready",parentData:r,parentDataProperty:"\
ready",rootData:u})||(e=e===null?U.errors:U.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.sshUser!==void 0&&
(K(r.sshUser,{instancePath:s+"/sshUser",parentData:r,parentDataProperty:"sshUser",rootData:u})||(e=e===null?K.
errors:K.errors.reduce((a,m)=>(a.push(m),a),e),t=e.length)),r.encrypt!==void 0&&(q(r.encrypt,{instancePath:s+"\
/encrypt",parentData:r,parentDataProperty:"encrypt",rootData:u})||(e=e===null?q.errors:q.errors.reduce((a,m)=>(a.
push(m),a),e),t=e.length))}else{const a={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"objec\
t"},schema:C.type,parentSchema:C,data:r};e===null?e=[a]:e.push(a),t++}return F.errors=e,t===0}function V(r,{instancePath:s="",
parentData:k,parentDataProperty:P,rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){
for(const i in r)if(!X.call(d.properties,i)){const n={instancePath:s,schemaPath:"#/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:i},schema:!1,parentSchema:d,data:r};e===null?e=[n]:e.push(n),
t++}if(r.image!==void 0){let i=r.image;const n=t;let y=!1;const h=t;if(typeof i=="string"){if(i.length<1){const o={
instancePath:s+"/image",schemaPath:"#/properties/image/anyOf/0/minLength",keyword:"minLength",params:{limit:1},
schema:1,parentSchema:d.properties.image.anyOf[0],data:i};e===null?e=[o]:e.push(o),t++}if(!b.test(i)){const o={
instancePath:s+"/image",schemaPath:"#/properties/image/anyOf/0/pattern",keyword:"pattern",params:{pattern:"^[^\
\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.properties.image.anyOf[0],data:i};e===null?
e=[o]:e.push(o),t++}}else{const o={instancePath:s+"/image",schemaPath:"#/properties/image/anyOf/0/type",keyword:"\
type",params:{type:"string"},schema:d.properties.image.anyOf[0].type,parentSchema:d.properties.image.anyOf[0],
data:i};e===null?e=[o]:e.push(o),t++}var a=h===t;if(y=y||a,!y){const o=t;if(i&&typeof i=="object"&&!Array.isArray(
i)){for(const p in i)if(!(p==="volume"||p==="pool"||p==="url"||p==="checksum")){const l={instancePath:s+"/imag\
e",schemaPath:"#/properties/image/anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:p},
schema:!1,parentSchema:d.properties.image.anyOf[1],data:i};e===null?e=[l]:e.push(l),t++}if(i.volume!==void 0){
let p=i.volume;if(typeof p=="string"){if(p.length<1){const l={instancePath:s+"/image/volume",schemaPath:"#/pro\
perties/image/anyOf/1/properties/volume/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:d.
properties.image.anyOf[1].properties.volume,data:p};e===null?e=[l]:e.push(l),t++}if(!b.test(p)){const l={instancePath:s+
"/image/volume",schemaPath:"#/properties/image/anyOf/1/properties/volume/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.properties.image.anyOf[1].properties.volume,
data:p};e===null?e=[l]:e.push(l),t++}}else{const l={instancePath:s+"/image/volume",schemaPath:"#/properties/im\
age/anyOf/1/properties/volume/type",keyword:"type",params:{type:"string"},schema:d.properties.image.anyOf[1].properties.
volume.type,parentSchema:d.properties.image.anyOf[1].properties.volume,data:p};e===null?e=[l]:e.push(l),t++}}if(i.
pool!==void 0){let p=i.pool;if(typeof p=="string"){if(p.length<1){const l={instancePath:s+"/image/pool",schemaPath:"\
#/properties/image/anyOf/1/properties/pool/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:d.
properties.image.anyOf[1].properties.pool,data:p};e===null?e=[l]:e.push(l),t++}if(!b.test(p)){const l={instancePath:s+
"/image/pool",schemaPath:"#/properties/image/anyOf/1/properties/pool/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.properties.image.anyOf[1].properties.pool,
data:p};e===null?e=[l]:e.push(l),t++}}else{const l={instancePath:s+"/image/pool",schemaPath:"#/properties/imag\
e/anyOf/1/properties/pool/type",keyword:"type",params:{type:"string"},schema:d.properties.image.anyOf[1].properties.
pool.type,parentSchema:d.properties.image.anyOf[1].properties.pool,data:p};e===null?e=[l]:e.push(l),t++}}if(i.
url!==void 0){let p=i.url;if(typeof p=="string"){if(!ce.test(p)){const l={instancePath:s+"/image/url",schemaPath:"\
#/properties/image/anyOf/1/properties/url/pattern",keyword:"pattern",params:{pattern:"^https?://\\S+$"},schema:"\
^https?://\\S+$",parentSchema:d.properties.image.anyOf[1].properties.url,data:p};e===null?e=[l]:e.push(l),t++}}else{
const l={instancePath:s+"/image/url",schemaPath:"#/properties/image/anyOf/1/properties/url/type",keyword:"type",
params:{type:"string"},schema:d.properties.image.anyOf[1].properties.url.type,parentSchema:d.properties.image.
anyOf[1].properties.url,data:p};e===null?e=[l]:e.push(l),t++}}if(i.checksum!==void 0){let p=i.checksum;if(typeof p==
"string"){if(!fe.test(p)){const l={instancePath:s+"/image/checksum",schemaPath:"#/properties/image/anyOf/1/pro\
perties/checksum/pattern",keyword:"pattern",params:{pattern:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512\
:[0-9a-fA-F]{128}|https?://\\S+)$"},schema:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}\
|https?://\\S+)$",parentSchema:d.properties.image.anyOf[1].properties.checksum,data:p};e===null?e=[l]:e.push(l),
t++}}else{const l={instancePath:s+"/image/checksum",schemaPath:"#/properties/image/anyOf/1/properties/checksum\
/type",keyword:"type",params:{type:"string"},schema:d.properties.image.anyOf[1].properties.checksum.type,parentSchema:d.
properties.image.anyOf[1].properties.checksum,data:p};e===null?e=[l]:e.push(l),t++}}}else{const p={instancePath:s+
"/image",schemaPath:"#/properties/image/anyOf/1/type",keyword:"type",params:{type:"object"},schema:d.properties.
image.anyOf[1].type,parentSchema:d.properties.image.anyOf[1],data:i};e===null?e=[p]:e.push(p),t++}var a=o===t;
y=y||a}if(y)t=n,e!==null&&(n?e.length=n:e=null);else{const o={instancePath:s+"/image",schemaPath:"#/properties\
/image/anyOf",keyword:"anyOf",params:{},schema:d.properties.image.anyOf,parentSchema:d.properties.image,data:i};
e===null?e=[o]:e.push(o),t++}}if(r.domain!==void 0){let i=r.domain;if(typeof i=="string"){if(i.length<1){const n={
instancePath:s+"/domain",schemaPath:"#/properties/domain/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:d.properties.domain,data:i};e===null?e=[n]:e.push(n),t++}if(!b.test(i)){const n={instancePath:s+"\
/domain",schemaPath:"#/properties/domain/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"\
^[^\\u0000-\\u001f]*$",parentSchema:d.properties.domain,data:i};e===null?e=[n]:e.push(n),t++}}else{const n={instancePath:s+
"/domain",schemaPath:"#/properties/domain/type",keyword:"type",params:{type:"string"},schema:d.properties.domain.
type,parentSchema:d.properties.domain,data:i};e===null?e=[n]:e.push(n),t++}}if(r.xml!==void 0){let i=r.xml;if(typeof i==
"string"){if(i.length<1){const n={instancePath:s+"/xml",schemaPath:"#/properties/xml/minLength",keyword:"minLe\
ngth",params:{limit:1},schema:1,parentSchema:d.properties.xml,data:i};e===null?e=[n]:e.push(n),t++}if(!b.test(
i)){const n={instancePath:s+"/xml",schemaPath:"#/properties/xml/pattern",keyword:"pattern",params:{pattern:"^[\
^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.properties.xml,data:i};e===null?e=[n]:e.push(
n),t++}}else{const n={instancePath:s+"/xml",schemaPath:"#/properties/xml/type",keyword:"type",params:{type:"st\
ring"},schema:d.properties.xml.type,parentSchema:d.properties.xml,data:i};e===null?e=[n]:e.push(n),t++}}if(r.base!==
void 0){let i=r.base;if(i&&typeof i=="object"&&!Array.isArray(i)){for(const n in i){const y=t;if(typeof n=="st\
ring"){if(!de.test(n)){const h={instancePath:s+"/base",schemaPath:"#/properties/base/propertyNames/pattern",keyword:"\
pattern",params:{pattern:"^[a-z]+$"},schema:"^[a-z]+$",parentSchema:d.properties.base.propertyNames,data:n,propertyName:n};
e===null?e=[h]:e.push(h),t++}}else{const h={instancePath:s+"/base",schemaPath:"#/properties/base/propertyNames\
/type",keyword:"type",params:{type:"string"},schema:d.properties.base.propertyNames.type,parentSchema:d.properties.
base.propertyNames,data:n,propertyName:n};e===null?e=[h]:e.push(h),t++}var m=y===t;if(!m){const h={instancePath:s+
"/base",schemaPath:"#/properties/base/propertyNames",keyword:"propertyNames",params:{propertyName:n},schema:d.
properties.base.propertyNames,parentSchema:d.properties.base,data:i};e===null?e=[h]:e.push(h),t++}}for(const n in i){
let y=i[n];if(typeof y=="string"){if(!ue.test(y)){const h={instancePath:s+"/base/"+n.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/base/additionalProperties/pattern",keyword:"pattern",params:{pattern:"^/[\
^\\u0000-\\u001f]*$"},schema:"^/[^\\u0000-\\u001f]*$",parentSchema:d.properties.base.additionalProperties,data:y};
e===null?e=[h]:e.push(h),t++}}else{const h={instancePath:s+"/base/"+n.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/base/additionalProperties/type",keyword:"type",params:{type:"string"},schema:d.properties.base.additionalProperties.
type,parentSchema:d.properties.base.additionalProperties,data:y};e===null?e=[h]:e.push(h),t++}}}else{const n={
instancePath:s+"/base",schemaPath:"#/properties/base/type",keyword:"type",params:{type:"object"},schema:d.properties.
base.type,parentSchema:d.properties.base,data:i};e===null?e=[n]:e.push(n),t++}}if(r.copy!==void 0){let i=r.copy;
if(typeof i!="boolean"){const n={instancePath:s+"/copy",schemaPath:"#/properties/copy/type",keyword:"type",params:{
type:"boolean"},schema:d.properties.copy.type,parentSchema:d.properties.copy,data:i};e===null?e=[n]:e.push(n),
t++}}if(r.count!==void 0){let i=r.count;if(!(typeof i=="number"&&!(i%1)&&!isNaN(i)&&isFinite(i))){const n={instancePath:s+
"/count",schemaPath:"#/properties/count/type",keyword:"type",params:{type:"integer"},schema:d.properties.count.
type,parentSchema:d.properties.count,data:i};e===null?e=[n]:e.push(n),t++}if(typeof i=="number"&&isFinite(i)){
if(i>1e5||isNaN(i)){const n={instancePath:s+"/count",schemaPath:"#/properties/count/maximum",keyword:"maximum",
params:{comparison:"<=",limit:1e5},schema:1e5,parentSchema:d.properties.count,data:i};e===null?e=[n]:e.push(n),
t++}if(i<0||isNaN(i)){const n={instancePath:s+"/count",schemaPath:"#/properties/count/minimum",keyword:"minimu\
m",params:{comparison:">=",limit:0},schema:0,parentSchema:d.properties.count,data:i};e===null?e=[n]:e.push(n),
t++}}}if(r.overrides!==void 0){let i=r.overrides;if(i&&typeof i=="object"&&!Array.isArray(i))for(const n in i)
F(i[n],{instancePath:s+"/overrides/"+n.replace(/~/g,"~0").replace(/\//g,"~1"),parentData:i,parentDataProperty:n,
rootData:u})||(e=e===null?F.errors:F.errors.reduce((y,h)=>(y.push(h),y),e),t=e.length);else{const n={instancePath:s+
"/overrides",schemaPath:"#/properties/overrides/type",keyword:"type",params:{type:"object"},schema:d.properties.
overrides.type,parentSchema:d.properties.overrides,data:i};e===null?e=[n]:e.push(n),t++}}if(r.state!==void 0&&
(N(r.state,{instancePath:s+"/state",parentData:r,parentDataProperty:"state",rootData:u})||(e=e===null?N.errors:
N.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.memory!==void 0&&(D(r.memory,{instancePath:s+"/memory",
parentData:r,parentDataProperty:"memory",rootData:u})||(e=e===null?D.errors:D.errors.reduce((i,n)=>(i.push(n),
i),e),t=e.length)),r.vcpus!==void 0&&(z(r.vcpus,{instancePath:s+"/vcpus",parentData:r,parentDataProperty:"vcpu\
s",rootData:u})||(e=e===null?z.errors:z.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.diskSize!==void 0&&
(L(r.diskSize,{instancePath:s+"/diskSize",parentData:r,parentDataProperty:"diskSize",rootData:u})||(e=e===null?
L.errors:L.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.disks!==void 0&&(M(r.disks,{instancePath:s+"/d\
isks",parentData:r,parentDataProperty:"disks",rootData:u})||(e=e===null?M.errors:M.errors.reduce((i,n)=>(i.push(
n),i),e),t=e.length)),r.networks!==void 0&&(O(r.networks,{instancePath:s+"/networks",parentData:r,parentDataProperty:"\
networks",rootData:u})||(e=e===null?O.errors:O.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.firmware!==
void 0&&(j(r.firmware,{instancePath:s+"/firmware",parentData:r,parentDataProperty:"firmware",rootData:u})||(e=
e===null?j.errors:j.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.tpm!==void 0&&(Z(r.tpm,{instancePath:s+
"/tpm",parentData:r,parentDataProperty:"tpm",rootData:u})||(e=e===null?Z.errors:Z.errors.reduce((i,n)=>(i.push(
n),i),e),t=e.length)),r.graphics!==void 0&&(_(r.graphics,{instancePath:s+"/graphics",parentData:r,parentDataProperty:"\
graphics",rootData:u})||(e=e===null?_.errors:_.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.autostart!==
void 0&&(I(r.autostart,{instancePath:s+"/autostart",parentData:r,parentDataProperty:"autostart",rootData:u})||
(e=e===null?I.errors:I.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.protect!==void 0&&(E(r.protect,{instancePath:s+
"/protect",parentData:r,parentDataProperty:"protect",rootData:u})||(e=e===null?E.errors:E.errors.reduce((i,n)=>(i.
push(n),i),e),t=e.length)),r.shutdown!==void 0&&(T(r.shutdown,{instancePath:s+"/shutdown",parentData:r,parentDataProperty:"\
shutdown",rootData:u})||(e=e===null?T.errors:T.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.cloudInit!==
void 0&&(B(r.cloudInit,{instancePath:s+"/cloudInit",parentData:r,parentDataProperty:"cloudInit",rootData:u})||
(e=e===null?B.errors:B.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.ready!==void 0&&(U(r.ready,{instancePath:s+
"/ready",parentData:r,parentDataProperty:"ready",rootData:u})||(e=e===null?U.errors:U.errors.reduce((i,n)=>(i.
push(n),i),e),t=e.length)),r.sshUser!==void 0&&(K(r.sshUser,{instancePath:s+"/sshUser",parentData:r,parentDataProperty:"\
sshUser",rootData:u})||(e=e===null?K.errors:K.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length)),r.rollout!==void 0){
let i=r.rollout;if(i&&typeof i=="object"&&!Array.isArray(i)){for(const n in i)if(!(n==="strategy"||n==="maxUna\
vailable")){const y={instancePath:s+"/rollout",schemaPath:"#/properties/rollout/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:n},schema:!1,parentSchema:d.properties.rollout,data:i};e===null?
e=[y]:e.push(y),t++}if(i.strategy!==void 0){let n=i.strategy;if(!(n==="manual"||n==="rolling")){const y={instancePath:s+
"/rollout/strategy",schemaPath:"#/properties/rollout/properties/strategy/enum",keyword:"enum",params:{allowedValues:d.
properties.rollout.properties.strategy.enum},schema:d.properties.rollout.properties.strategy.enum,parentSchema:d.
properties.rollout.properties.strategy,data:n};e===null?e=[y]:e.push(y),t++}}if(i.maxUnavailable!==void 0){let n=i.
maxUnavailable;if(!(typeof n=="number"&&!(n%1)&&!isNaN(n)&&isFinite(n))){const y={instancePath:s+"/rollout/max\
Unavailable",schemaPath:"#/properties/rollout/properties/maxUnavailable/type",keyword:"type",params:{type:"int\
eger"},schema:d.properties.rollout.properties.maxUnavailable.type,parentSchema:d.properties.rollout.properties.
maxUnavailable,data:n};e===null?e=[y]:e.push(y),t++}if(typeof n=="number"&&isFinite(n)&&(n<1||isNaN(n))){const y={
instancePath:s+"/rollout/maxUnavailable",schemaPath:"#/properties/rollout/properties/maxUnavailable/minimum",keyword:"\
minimum",params:{comparison:">=",limit:1},schema:1,parentSchema:d.properties.rollout.properties.maxUnavailable,
data:n};e===null?e=[y]:e.push(y),t++}}}else{const n={instancePath:s+"/rollout",schemaPath:"#/properties/rollou\
t/type",keyword:"type",params:{type:"object"},schema:d.properties.rollout.type,parentSchema:d.properties.rollout,
data:i};e===null?e=[n]:e.push(n),t++}}r.encrypt!==void 0&&(q(r.encrypt,{instancePath:s+"/encrypt",parentData:r,
parentDataProperty:"encrypt",rootData:u})||(e=e===null?q.errors:q.errors.reduce((i,n)=>(i.push(n),i),e),t=e.length))}else{
const i={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:d.type,parentSchema:d,
data:r};e===null?e=[i]:e.push(i),t++}return V.errors=e,t===0}function te(r,{instancePath:s="",parentData:k,parentDataProperty:P,
rootData:u=r}={}){let e=null,t=0;if(r&&typeof r=="object"&&!Array.isArray(r)){if(r.version===void 0){const h={
instancePath:s,schemaPath:"#/required",keyword:"required",params:{missingProperty:"version"},schema:c.required,
parentSchema:c,data:r};e===null?e=[h]:e.push(h),t++}if(r.name===void 0){const h={instancePath:s,schemaPath:"#/\
required",keyword:"required",params:{missingProperty:"name"},schema:c.required,parentSchema:c,data:r};e===null?
e=[h]:e.push(h),t++}if(r.templates===void 0){const h={instancePath:s,schemaPath:"#/required",keyword:"required",
params:{missingProperty:"templates"},schema:c.required,parentSchema:c,data:r};e===null?e=[h]:e.push(h),t++}for(const h in r)
if(!(X.call(c.properties,h)||oe.test(h))){const o={instancePath:s,schemaPath:"#/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:h},schema:!1,parentSchema:c,data:r};e===null?e=[o]:e.push(o),
t++}if(r.version!==void 0){let h=r.version;if(h!==1){const o={instancePath:s+"/version",schemaPath:"#/properti\
es/version/const",keyword:"const",params:{allowedValue:1},schema:1,parentSchema:c.properties.version,data:h};e===
null?e=[o]:e.push(o),t++}}if(r.name!==void 0){let h=r.name;if(typeof h=="string"){if(h.length>40){const o={instancePath:s+
"/name",schemaPath:"#/properties/name/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:c.
properties.name,data:h};e===null?e=[o]:e.push(o),t++}if(!x.test(h)){const o={instancePath:s+"/name",schemaPath:"\
#/properties/name/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-\
9][A-Za-z0-9_-]*$",parentSchema:c.properties.name,data:h};e===null?e=[o]:e.push(o),t++}}else{const o={instancePath:s+
"/name",schemaPath:"#/properties/name/type",keyword:"type",params:{type:"string"},schema:c.properties.name.type,
parentSchema:c.properties.name,data:h};e===null?e=[o]:e.push(o),t++}}if(r.connection!==void 0){let h=r.connection;
if(typeof h=="string"){if(h.length<1){const o={instancePath:s+"/connection",schemaPath:"#/properties/connectio\
n/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:c.properties.connection,data:h};e===null?
e=[o]:e.push(o),t++}if(!b.test(h)){const o={instancePath:s+"/connection",schemaPath:"#/properties/connection/p\
attern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:c.
properties.connection,data:h};e===null?e=[o]:e.push(o),t++}}else{const o={instancePath:s+"/connection",schemaPath:"\
#/properties/connection/type",keyword:"type",params:{type:"string"},schema:c.properties.connection.type,parentSchema:c.
properties.connection,data:h};e===null?e=[o]:e.push(o),t++}}if(r.storage!==void 0){let h=r.storage;if(typeof h==
"string"){if(h.length<1){const o={instancePath:s+"/storage",schemaPath:"#/properties/storage/minLength",keyword:"\
minLength",params:{limit:1},schema:1,parentSchema:c.properties.storage,data:h};e===null?e=[o]:e.push(o),t++}if(!b.
test(h)){const o={instancePath:s+"/storage",schemaPath:"#/properties/storage/pattern",keyword:"pattern",params:{
pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:c.properties.storage,data:h};e===
null?e=[o]:e.push(o),t++}}else{const o={instancePath:s+"/storage",schemaPath:"#/properties/storage/type",keyword:"\
type",params:{type:"string"},schema:c.properties.storage.type,parentSchema:c.properties.storage,data:h};e===null?
e=[o]:e.push(o),t++}}if(r.templates!==void 0){let h=r.templates;if(h&&typeof h=="object"&&!Array.isArray(h)){if(Object.
keys(h).length<1){const o={instancePath:s+"/templates",schemaPath:"#/properties/templates/minProperties",keyword:"\
minProperties",params:{limit:1},schema:1,parentSchema:c.properties.templates,data:h};e===null?e=[o]:e.push(o),
t++}for(const o in h){const f=t;if(typeof o=="string"){if(o.length>40){const p={instancePath:s+"/templates",schemaPath:"\
#/properties/templates/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:c.
properties.templates.propertyNames,data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}if(!x.test(o)){const p={
instancePath:s+"/templates",schemaPath:"#/properties/templates/propertyNames/pattern",keyword:"pattern",params:{
pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:c.properties.templates.
propertyNames,data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/templates",schemaPath:"\
#/properties/templates/propertyNames/type",keyword:"type",params:{type:"string"},schema:c.properties.templates.
propertyNames.type,parentSchema:c.properties.templates.propertyNames,data:o,propertyName:o};e===null?e=[p]:e.push(
p),t++}var a=f===t;if(!a){const p={instancePath:s+"/templates",schemaPath:"#/properties/templates/propertyName\
s",keyword:"propertyNames",params:{propertyName:o},schema:c.properties.templates.propertyNames,parentSchema:c.
properties.templates,data:h};e===null?e=[p]:e.push(p),t++}}for(const o in h)V(h[o],{instancePath:s+"/templates\
/"+o.replace(/~/g,"~0").replace(/\//g,"~1"),parentData:h,parentDataProperty:o,rootData:u})||(e=e===null?V.errors:
V.errors.reduce((f,p)=>(f.push(p),f),e),t=e.length)}else{const o={instancePath:s+"/templates",schemaPath:"#/pr\
operties/templates/type",keyword:"type",params:{type:"object"},schema:c.properties.templates.type,parentSchema:c.
properties.templates,data:h};e===null?e=[o]:e.push(o),t++}}if(r.networks!==void 0){let h=r.networks;if(h&&typeof h==
"object"&&!Array.isArray(h)){if(Object.keys(h).length>1e3){const o={instancePath:s+"/networks",schemaPath:"#/p\
roperties/networks/maxProperties",keyword:"maxProperties",params:{limit:1e3},schema:1e3,parentSchema:c.properties.
networks,data:h};e===null?e=[o]:e.push(o),t++}for(const o in h){const f=t;if(typeof o=="string"){if(o.length>40){
const p={instancePath:s+"/networks",schemaPath:"#/properties/networks/propertyNames/maxLength",keyword:"maxLen\
gth",params:{limit:40},schema:40,parentSchema:c.properties.networks.propertyNames,data:o,propertyName:o};e===null?
e=[p]:e.push(p),t++}if(!x.test(o)){const p={instancePath:s+"/networks",schemaPath:"#/properties/networks/prope\
rtyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z\
0-9_-]*$",parentSchema:c.properties.networks.propertyNames,data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}}else{
const p={instancePath:s+"/networks",schemaPath:"#/properties/networks/propertyNames/type",keyword:"type",params:{
type:"string"},schema:c.properties.networks.propertyNames.type,parentSchema:c.properties.networks.propertyNames,
data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}var m=f===t;if(!m){const p={instancePath:s+"/networks",schemaPath:"\
#/properties/networks/propertyNames",keyword:"propertyNames",params:{propertyName:o},schema:c.properties.networks.
propertyNames,parentSchema:c.properties.networks,data:h};e===null?e=[p]:e.push(p),t++}}for(const o in h){let f=h[o];
if(f&&typeof f=="object"&&!Array.isArray(f)){for(const p in f)if(!(p==="mode"||p==="cidr"||p==="domain"||p==="\
xml")){const l={instancePath:s+"/networks/"+o.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/\
networks/additionalProperties/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:p},
schema:!1,parentSchema:c.properties.networks.additionalProperties,data:f};e===null?e=[l]:e.push(l),t++}if(f.mode!==
void 0){let p=f.mode;if(!(p==="nat"||p==="isolated"||p==="route")){const l={instancePath:s+"/networks/"+o.replace(
/~/g,"~0").replace(/\//g,"~1")+"/mode",schemaPath:"#/properties/networks/additionalProperties/properties/mode/\
enum",keyword:"enum",params:{allowedValues:c.properties.networks.additionalProperties.properties.mode.enum},schema:c.
properties.networks.additionalProperties.properties.mode.enum,parentSchema:c.properties.networks.additionalProperties.
properties.mode,data:p};e===null?e=[l]:e.push(l),t++}}if(f.cidr!==void 0){let p=f.cidr;if(typeof p=="string"){
if(!ne.test(p)){const l={instancePath:s+"/networks/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/cidr",schemaPath:"\
#/properties/networks/additionalProperties/properties/cidr/pattern",keyword:"pattern",params:{pattern:"^[0-9]{\
1,3}(\\.[0-9]{1,3}){3}/[0-9]{1,2}$"},schema:"^[0-9]{1,3}(\\.[0-9]{1,3}){3}/[0-9]{1,2}$",parentSchema:c.properties.
networks.additionalProperties.properties.cidr,data:p};e===null?e=[l]:e.push(l),t++}}else{const l={instancePath:s+
"/networks/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/cidr",schemaPath:"#/properties/networks/additionalProp\
erties/properties/cidr/type",keyword:"type",params:{type:"string"},schema:c.properties.networks.additionalProperties.
properties.cidr.type,parentSchema:c.properties.networks.additionalProperties.properties.cidr,data:p};e===null?
e=[l]:e.push(l),t++}}if(f.domain!==void 0){let p=f.domain;if(typeof p=="string"){if(p.length>200){const l={instancePath:s+
"/networks/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/domain",schemaPath:"#/properties/networks/additionalPr\
operties/properties/domain/maxLength",keyword:"maxLength",params:{limit:200},schema:200,parentSchema:c.properties.
networks.additionalProperties.properties.domain,data:p};e===null?e=[l]:e.push(l),t++}if(!le.test(p)){const l={
instancePath:s+"/networks/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/domain",schemaPath:"#/properties/networ\
ks/additionalProperties/properties/domain/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9]([A-Za-z0-9.\
-]*[A-Za-z0-9])?$"},schema:"^[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$",parentSchema:c.properties.networks.additionalProperties.
properties.domain,data:p};e===null?e=[l]:e.push(l),t++}}else{const l={instancePath:s+"/networks/"+o.replace(/~/g,
"~0").replace(/\//g,"~1")+"/domain",schemaPath:"#/properties/networks/additionalProperties/properties/domain/t\
ype",keyword:"type",params:{type:"string"},schema:c.properties.networks.additionalProperties.properties.domain.
type,parentSchema:c.properties.networks.additionalProperties.properties.domain,data:p};e===null?e=[l]:e.push(l),
t++}}if(f.xml!==void 0){let p=f.xml;if(typeof p=="string"){if(p.length<1){const l={instancePath:s+"/networks/"+
o.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/networks/additionalProperties/propert\
ies/xml/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:c.properties.networks.additionalProperties.
properties.xml,data:p};e===null?e=[l]:e.push(l),t++}if(!b.test(p)){const l={instancePath:s+"/networks/"+o.replace(
/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/networks/additionalProperties/properties/xml/pa\
ttern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:c.
properties.networks.additionalProperties.properties.xml,data:p};e===null?e=[l]:e.push(l),t++}}else{const l={instancePath:s+
"/networks/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/networks/additionalPrope\
rties/properties/xml/type",keyword:"type",params:{type:"string"},schema:c.properties.networks.additionalProperties.
properties.xml.type,parentSchema:c.properties.networks.additionalProperties.properties.xml,data:p};e===null?e=
[l]:e.push(l),t++}}}else{const p={instancePath:s+"/networks/"+o.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/networks/additionalProperties/type",keyword:"type",params:{type:"object"},schema:c.properties.networks.
additionalProperties.type,parentSchema:c.properties.networks.additionalProperties,data:f};e===null?e=[p]:e.push(
p),t++}}}else{const o={instancePath:s+"/networks",schemaPath:"#/properties/networks/type",keyword:"type",params:{
type:"object"},schema:c.properties.networks.type,parentSchema:c.properties.networks,data:h};e===null?e=[o]:e.push(
o),t++}}if(r.pools!==void 0){let h=r.pools;if(h&&typeof h=="object"&&!Array.isArray(h)){if(Object.keys(h).length>
1e3){const o={instancePath:s+"/pools",schemaPath:"#/properties/pools/maxProperties",keyword:"maxProperties",params:{
limit:1e3},schema:1e3,parentSchema:c.properties.pools,data:h};e===null?e=[o]:e.push(o),t++}for(const o in h){const f=t;
if(typeof o=="string"){if(o.length>40){const p={instancePath:s+"/pools",schemaPath:"#/properties/pools/propert\
yNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:c.properties.pools.propertyNames,
data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}if(!x.test(o)){const p={instancePath:s+"/pools",schemaPath:"\
#/properties/pools/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"\
^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:c.properties.pools.propertyNames,data:o,propertyName:o};e===null?e=[
p]:e.push(p),t++}}else{const p={instancePath:s+"/pools",schemaPath:"#/properties/pools/propertyNames/type",keyword:"\
type",params:{type:"string"},schema:c.properties.pools.propertyNames.type,parentSchema:c.properties.pools.propertyNames,
data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}var i=f===t;if(!i){const p={instancePath:s+"/pools",schemaPath:"\
#/properties/pools/propertyNames",keyword:"propertyNames",params:{propertyName:o},schema:c.properties.pools.propertyNames,
parentSchema:c.properties.pools,data:h};e===null?e=[p]:e.push(p),t++}}for(const o in h){let f=h[o];if(f&&typeof f==
"object"&&!Array.isArray(f)){if(f.path===void 0){const p={instancePath:s+"/pools/"+o.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/pools/additionalProperties/required",keyword:"required",params:{missingProperty:"\
path"},schema:c.properties.pools.additionalProperties.required,parentSchema:c.properties.pools.additionalProperties,
data:f};e===null?e=[p]:e.push(p),t++}for(const p in f)if(p!=="path"){const l={instancePath:s+"/pools/"+o.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/pools/additionalProperties/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:p},schema:!1,parentSchema:c.properties.pools.additionalProperties,
data:f};e===null?e=[l]:e.push(l),t++}if(f.path!==void 0){let p=f.path;if(typeof p=="string"){if(!me.test(p)){const l={
instancePath:s+"/pools/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/path",schemaPath:"#/properties/pools/addit\
ionalProperties/properties/path/pattern",keyword:"pattern",params:{pattern:"^/[^\\u0000-\\u001f]+$"},schema:"^\
/[^\\u0000-\\u001f]+$",parentSchema:c.properties.pools.additionalProperties.properties.path,data:p};e===null?e=
[l]:e.push(l),t++}}else{const l={instancePath:s+"/pools/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/path",schemaPath:"\
#/properties/pools/additionalProperties/properties/path/type",keyword:"type",params:{type:"string"},schema:c.properties.
pools.additionalProperties.properties.path.type,parentSchema:c.properties.pools.additionalProperties.properties.
path,data:p};e===null?e=[l]:e.push(l),t++}}}else{const p={instancePath:s+"/pools/"+o.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/pools/additionalProperties/type",keyword:"type",params:{type:"object"},schema:c.
properties.pools.additionalProperties.type,parentSchema:c.properties.pools.additionalProperties,data:f};e===null?
e=[p]:e.push(p),t++}}}else{const o={instancePath:s+"/pools",schemaPath:"#/properties/pools/type",keyword:"type",
params:{type:"object"},schema:c.properties.pools.type,parentSchema:c.properties.pools,data:h};e===null?e=[o]:e.
push(o),t++}}if(r.secrets!==void 0){let h=r.secrets;if(h&&typeof h=="object"&&!Array.isArray(h)){if(Object.keys(
h).length>1e3){const o={instancePath:s+"/secrets",schemaPath:"#/properties/secrets/maxProperties",keyword:"max\
Properties",params:{limit:1e3},schema:1e3,parentSchema:c.properties.secrets,data:h};e===null?e=[o]:e.push(o),t++}
for(const o in h){const f=t;if(typeof o=="string"){if(o.length>40){const p={instancePath:s+"/secrets",schemaPath:"\
#/properties/secrets/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:c.properties.
secrets.propertyNames,data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}if(!x.test(o)){const p={instancePath:s+
"/secrets",schemaPath:"#/properties/secrets/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z\
0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:c.properties.secrets.propertyNames,data:o,
propertyName:o};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/secrets",schemaPath:"#/properties\
/secrets/propertyNames/type",keyword:"type",params:{type:"string"},schema:c.properties.secrets.propertyNames.type,
parentSchema:c.properties.secrets.propertyNames,data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}var n=f===
t;if(!n){const p={instancePath:s+"/secrets",schemaPath:"#/properties/secrets/propertyNames",keyword:"propertyN\
ames",params:{propertyName:o},schema:c.properties.secrets.propertyNames,parentSchema:c.properties.secrets,data:h};
e===null?e=[p]:e.push(p),t++}}for(const o in h){let f=h[o];if(f&&typeof f=="object"&&!Array.isArray(f)){for(const p in f)
if(!(p==="env"||p==="file")){const l={instancePath:s+"/secrets/"+o.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/secrets/additionalProperties/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:p},
schema:!1,parentSchema:c.properties.secrets.additionalProperties,data:f};e===null?e=[l]:e.push(l),t++}if(f.env!==
void 0){let p=f.env;if(typeof p=="string"){if(!he.test(p)){const l={instancePath:s+"/secrets/"+o.replace(/~/g,
"~0").replace(/\//g,"~1")+"/env",schemaPath:"#/properties/secrets/additionalProperties/properties/env/pattern",
keyword:"pattern",params:{pattern:"^[A-Za-z_][A-Za-z0-9_]*$"},schema:"^[A-Za-z_][A-Za-z0-9_]*$",parentSchema:c.
properties.secrets.additionalProperties.properties.env,data:p};e===null?e=[l]:e.push(l),t++}}else{const l={instancePath:s+
"/secrets/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/env",schemaPath:"#/properties/secrets/additionalPropert\
ies/properties/env/type",keyword:"type",params:{type:"string"},schema:c.properties.secrets.additionalProperties.
properties.env.type,parentSchema:c.properties.secrets.additionalProperties.properties.env,data:p};e===null?e=[
l]:e.push(l),t++}}if(f.file!==void 0){let p=f.file;if(typeof p=="string"){if(p.length<1){const l={instancePath:s+
"/secrets/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/file",schemaPath:"#/properties/secrets/additionalProper\
ties/properties/file/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:c.properties.secrets.
additionalProperties.properties.file,data:p};e===null?e=[l]:e.push(l),t++}if(!b.test(p)){const l={instancePath:s+
"/secrets/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/file",schemaPath:"#/properties/secrets/additionalProper\
ties/properties/file/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u0\
01f]*$",parentSchema:c.properties.secrets.additionalProperties.properties.file,data:p};e===null?e=[l]:e.push(l),
t++}}else{const l={instancePath:s+"/secrets/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/file",schemaPath:"#/p\
roperties/secrets/additionalProperties/properties/file/type",keyword:"type",params:{type:"string"},schema:c.properties.
secrets.additionalProperties.properties.file.type,parentSchema:c.properties.secrets.additionalProperties.properties.
file,data:p};e===null?e=[l]:e.push(l),t++}}}else{const p={instancePath:s+"/secrets/"+o.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/secrets/additionalProperties/type",keyword:"type",params:{type:"object"},
schema:c.properties.secrets.additionalProperties.type,parentSchema:c.properties.secrets.additionalProperties,data:f};
e===null?e=[p]:e.push(p),t++}}}else{const o={instancePath:s+"/secrets",schemaPath:"#/properties/secrets/type",
keyword:"type",params:{type:"object"},schema:c.properties.secrets.type,parentSchema:c.properties.secrets,data:h};
e===null?e=[o]:e.push(o),t++}}if(r.filters!==void 0){let h=r.filters;if(h&&typeof h=="object"&&!Array.isArray(
h)){if(Object.keys(h).length>1e3){const o={instancePath:s+"/filters",schemaPath:"#/properties/filters/maxPrope\
rties",keyword:"maxProperties",params:{limit:1e3},schema:1e3,parentSchema:c.properties.filters,data:h};e===null?
e=[o]:e.push(o),t++}for(const o in h){const f=t;if(typeof o=="string"){if(o.length>40){const p={instancePath:s+
"/filters",schemaPath:"#/properties/filters/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,
parentSchema:c.properties.filters.propertyNames,data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}if(!x.test(
o)){const p={instancePath:s+"/filters",schemaPath:"#/properties/filters/propertyNames/pattern",keyword:"patter\
n",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:c.properties.
filters.propertyNames,data:o,propertyName:o};e===null?e=[p]:e.push(p),t++}}else{const p={instancePath:s+"/filt\
ers",schemaPath:"#/properties/filters/propertyNames/type",keyword:"type",params:{type:"string"},schema:c.properties.
filters.propertyNames.type,parentSchema:c.properties.filters.propertyNames,data:o,propertyName:o};e===null?e=[
p]:e.push(p),t++}var y=f===t;if(!y){const p={instancePath:s+"/filters",schemaPath:"#/properties/filters/proper\
tyNames",keyword:"propertyNames",params:{propertyName:o},schema:c.properties.filters.propertyNames,parentSchema:c.
properties.filters,data:h};e===null?e=[p]:e.push(p),t++}}for(const o in h){let f=h[o];if(f&&typeof f=="object"&&
!Array.isArray(f)){if(f.xml===void 0){const p={instancePath:s+"/filters/"+o.replace(/~/g,"~0").replace(/\//g,"\
~1"),schemaPath:"#/properties/filters/additionalProperties/required",keyword:"required",params:{missingProperty:"\
xml"},schema:c.properties.filters.additionalProperties.required,parentSchema:c.properties.filters.additionalProperties,
data:f};e===null?e=[p]:e.push(p),t++}for(const p in f)if(p!=="xml"){const l={instancePath:s+"/filters/"+o.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/filters/additionalProperties/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:p},schema:!1,parentSchema:c.properties.filters.additionalProperties,
data:f};e===null?e=[l]:e.push(l),t++}if(f.xml!==void 0){let p=f.xml;if(typeof p=="string"){if(p.length<1){const l={
instancePath:s+"/filters/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/filters/ad\
ditionalProperties/properties/xml/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:c.properties.
filters.additionalProperties.properties.xml,data:p};e===null?e=[l]:e.push(l),t++}if(!b.test(p)){const l={instancePath:s+
"/filters/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/filters/additionalPropert\
ies/properties/xml/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001\
f]*$",parentSchema:c.properties.filters.additionalProperties.properties.xml,data:p};e===null?e=[l]:e.push(l),t++}}else{
const l={instancePath:s+"/filters/"+o.replace(/~/g,"~0").replace(/\//g,"~1")+"/xml",schemaPath:"#/properties/f\
ilters/additionalProperties/properties/xml/type",keyword:"type",params:{type:"string"},schema:c.properties.filters.
additionalProperties.properties.xml.type,parentSchema:c.properties.filters.additionalProperties.properties.xml,
data:p};e===null?e=[l]:e.push(l),t++}}}else{const p={instancePath:s+"/filters/"+o.replace(/~/g,"~0").replace(/\//g,
"~1"),schemaPath:"#/properties/filters/additionalProperties/type",keyword:"type",params:{type:"object"},schema:c.
properties.filters.additionalProperties.type,parentSchema:c.properties.filters.additionalProperties,data:f};e===
null?e=[p]:e.push(p),t++}}}else{const o={instancePath:s+"/filters",schemaPath:"#/properties/filters/type",keyword:"\
type",params:{type:"object"},schema:c.properties.filters.type,parentSchema:c.properties.filters,data:h};e===null?
e=[o]:e.push(o),t++}}}else{const h={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:c.
type,parentSchema:c,data:r};e===null?e=[h]:e.push(h),t++}return te.errors=e,t===0}
