// Generated from schemas/fleet.schema.json by `npm run generate`. Do not edit.
"use strict";export const validate=Q;export default Q;const f={$schema:"http://json-schema.org/draft-07/schema#",title:"Fle\
etFile",description:"A qq2 fleet file, format version 1.",type:"object",additionalProperties:!1,required:["ver\
sion","name","templates"],patternProperties:{"^x-":{description:"Ignored: a place for YAML anchors."}},properties:{
version:{description:"The format's version.",const:1},name:{description:"What this file owns on a host. Clones\
 are named NAME-TEMPLATE-NUMBER.",type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"\
a name has up to 40 letters, digits, - and _, and begins with a letter or digit"},connection:{description:"A l\
ibvirt URI. The first of -c, this, LIBVIRT_DEFAULT_URI and libvirt.conf counts.",type:"string",minLength:1,pattern:"\
^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},storage:{description:"A directory pool's name, or \
an absolute directory on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"wr\
ite it on one line"},templates:{description:"Templates by name.",type:"object",minProperties:1,propertyNames:{
type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:40,errorMessage:"a name has up to 40 letters, di\
gits, - and _, and begins with a letter or digit"},additionalProperties:{$ref:"#/definitions/template"}}},definitions:{
state:{description:"The power state to keep clones in. `any` leaves power alone.",enum:["running","off","pause\
d","saved","any"],default:"running"},memory:{description:"Memory, with a unit as libvirt reads it: G and GiB a\
re powers of 1024, GB of 1000.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|\
bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"},vcpus:{description:"Virtual CPUs.",type:"\
integer",minimum:1,maximum:4096},diskSize:{description:"Grows the first disk to this size. It never shrinks.",
type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a\
 size needs a unit, as in 512MiB or 2GiB"},disks:{description:"Blank disks by name, one of each per clone. The\
 guest sees the name as the disk's serial number.",type:"object",maxProperties:16,propertyNames:{type:"string",
pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:20,errorMessage:"a disk's name has up to 20 letters, digits, -\
 and _, and begins with a letter or digit"},additionalProperties:{description:"The disk's size.",type:"string",
pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a \
unit, as in 512MiB or 2GiB"}},nics:{description:"One interface for each entry: a network's name, `user`, or a \
mapping.",type:"array",maxItems:16,items:{anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},{title:"NicEntry",type:"object",additionalProperties:!1,properties:{network:{description:"\
A libvirt network's name.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on\
 one line"},bridge:{description:"A bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",
errorMessage:"write it on one line"}}}]}},firmware:{description:"`uefi` gives each clone its own NVRAM.",enum:[
"bios","uefi"]},tpm:{description:"An emulated TPM 2.0. The host needs swtpm.",type:"boolean"},graphics:{description:"\
A display that listens on loopback.",enum:["none","spice","vnc"]},autostart:{description:"Start clones when th\
e host starts.",type:"boolean",default:!1},protect:{description:"Refuse to remove or replace clones. It is kep\
t on the clone, so deleting the template does not lift it.",type:"boolean",default:!1},shutdown:{description:"\
How guests are shut down.",type:"object",additionalProperties:!1,properties:{timeout:{description:"How long a \
guest has to shut down.",type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time ne\
eds a unit, as in 90s or 5m",default:"60s"},force:{description:"Power off a guest that has not shut down by th\
en, instead of failing.",type:"boolean",default:!1}}},override:{title:"SettingsEntry",type:"object",additionalProperties:!1,
properties:{state:{$ref:"#/definitions/state"},memory:{$ref:"#/definitions/memory"},vcpus:{$ref:"#/definitions\
/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{$ref:"#/definit\
ions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"#/definiti\
ons/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{$ref:"\
#/definitions/shutdown"},cloudInit:{$ref:"#/definitions/cloudInit"},ready:{$ref:"#/definitions/ready"},sshUser:{
$ref:"#/definitions/sshUser"}}},template:{title:"TemplateEntry",type:"object",additionalProperties:!1,properties:{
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
lout takes down at a time.",type:"integer",minimum:1,default:1}}}}},cloudInit:{description:"Gives each clone a\
 NoCloud seed.",type:"object",additionalProperties:!1,properties:{userData:{description:"A file that reaches c\
loud-init untouched.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one \
line"},networkConfig:{description:"A network-config file. The default is DHCP on every interface.",type:"strin\
g",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},sshKeys:{description:"Publ\
ic keys for the image's default user: files, or the keys themselves.",type:"array",maxItems:100,items:{type:"s\
tring",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}},ready:{description:"\
What apply waits for after it starts a guest, and before it saves or pauses one.",type:"object",additionalProperties:!1,
properties:{on:{description:"The guest has an address, or its agent has connected.",enum:["address","agent"],default:"\
address"},port:{description:"It also accepts connections on this TCP port.",type:"integer",minimum:1,maximum:65535},
timeout:{description:"How long to wait.",type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"\
a time needs a unit, as in 90s or 5m",default:"5m"}}},sshUser:{description:"The account that `qq2 ssh` and the\
 inventories log in to.",type:"string",pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",maxLength:64,errorMessage:"a u\
ser name has letters, digits and . _ @ -"}}},ie=new RegExp("^x-","u"),R=new RegExp("^[A-Za-z0-9][A-Za-z0-9_-]*\
$","u"),S=new RegExp("^[^\\u0000-\\u001f]*$","u"),p={title:"TemplateEntry",type:"object",additionalProperties:!1,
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
lout takes down at a time.",type:"integer",minimum:1,default:1}}}}},ee=Object.prototype.hasOwnProperty,ne=new RegExp(
"^https?://\\S+$","u"),oe=new RegExp("^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https\
?://\\S+)$","u"),pe=new RegExp("^[a-z]+$","u"),le=new RegExp("^/[^\\u0000-\\u001f]*$","u"),Z={title:"SettingsE\
ntry",type:"object",additionalProperties:!1,properties:{state:{$ref:"#/definitions/state"},memory:{$ref:"#/def\
initions/memory"},vcpus:{$ref:"#/definitions/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/d\
efinitions/disks"},networks:{$ref:"#/definitions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/\
definitions/tpm"},graphics:{$ref:"#/definitions/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{
$ref:"#/definitions/protect"},shutdown:{$ref:"#/definitions/shutdown"},cloudInit:{$ref:"#/definitions/cloudIni\
t"},ready:{$ref:"#/definitions/ready"},sshUser:{$ref:"#/definitions/sshUser"}}},F={description:"The power stat\
e to keep clones in. `any` leaves power alone.",enum:["running","off","paused","saved","any"],default:"running"};
function D(t,{instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(!(t==="r\
unning"||t==="off"||t==="paused"||t==="saved"||t==="any")){const n={instancePath:s,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:F.enum},schema:F.enum,parentSchema:F,data:t};e===null?e=[n]:e.push(n),r++}return D.
errors=e,r===0}const V={description:"Memory, with a unit as libvirt reads it: G and GiB are powers of 1024, GB\
 of 1000.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"\
a size needs a unit, as in 512MiB or 2GiB"},W=new RegExp("^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[b\
B]|bytes?)\\s*$","u");function x(t,{instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,
r=0;if(typeof t=="string"){if(!W.test(t)){const n={instancePath:s,schemaPath:"#/pattern",keyword:"pattern",params:{
pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)\
?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:V,data:t};e===null?e=[n]:e.push(n),r++}}else{const n={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:V.type,parentSchema:V,data:t};
e===null?e=[n]:e.push(n),r++}return x.errors=e,r===0}const G={description:"Virtual CPUs.",type:"integer",minimum:1,
maximum:4096};function M(t,{instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;
if(!(typeof t=="number"&&!(t%1)&&!isNaN(t)&&isFinite(t))){const n={instancePath:s,schemaPath:"#/type",keyword:"\
type",params:{type:"integer"},schema:G.type,parentSchema:G,data:t};e===null?e=[n]:e.push(n),r++}if(typeof t=="\
number"&&isFinite(t)){if(t>4096||isNaN(t)){const n={instancePath:s,schemaPath:"#/maximum",keyword:"maximum",params:{
comparison:"<=",limit:4096},schema:4096,parentSchema:G,data:t};e===null?e=[n]:e.push(n),r++}if(t<1||isNaN(t)){
const n={instancePath:s,schemaPath:"#/minimum",keyword:"minimum",params:{comparison:">=",limit:1},schema:1,parentSchema:G,
data:t};e===null?e=[n]:e.push(n),r++}}return M.errors=e,r===0}const X={description:"Grows the first disk to th\
is size. It never shrinks.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|byte\
s?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"};function O(t,{instancePath:s="",parentData:w,
parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(typeof t=="string"){if(!W.test(t)){const n={instancePath:s,
schemaPath:"#/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[b\
B]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:X,
data:t};e===null?e=[n]:e.push(n),r++}}else{const n={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"string"},schema:X.type,parentSchema:X,data:t};e===null?e=[n]:e.push(n),r++}return O.errors=e,r===0}const v={
description:"Blank disks by name, one of each per clone. The guest sees the name as the disk's serial number.",
type:"object",maxProperties:16,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:20,
errorMessage:"a disk's name has up to 20 letters, digits, - and _, and begins with a letter or digit"},additionalProperties:{
description:"The disk's size.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|b\
ytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"}};function L(t,{instancePath:s="",parentData:w,
parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){if(Object.keys(
t).length>16){const i={instancePath:s,schemaPath:"#/maxProperties",keyword:"maxProperties",params:{limit:16},schema:16,
parentSchema:v,data:t};e===null?e=[i]:e.push(i),r++}for(const i in t){const a=r;if(typeof i=="string"){if(i.length>
20){const o={instancePath:s,schemaPath:"#/propertyNames/maxLength",keyword:"maxLength",params:{limit:20},schema:20,
parentSchema:v.propertyNames,data:i,propertyName:i};e===null?e=[o]:e.push(o),r++}if(!R.test(i)){const o={instancePath:s,
schemaPath:"#/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"\
^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:v.propertyNames,data:i,propertyName:i};e===null?e=[o]:e.push(o),r++}}else{
const o={instancePath:s,schemaPath:"#/propertyNames/type",keyword:"type",params:{type:"string"},schema:v.propertyNames.
type,parentSchema:v.propertyNames,data:i,propertyName:i};e===null?e=[o]:e.push(o),r++}var n=a===r;if(!n){const o={
instancePath:s,schemaPath:"#/propertyNames",keyword:"propertyNames",params:{propertyName:i},schema:v.propertyNames,
parentSchema:v,data:t};e===null?e=[o]:e.push(o),r++}}for(const i in t){let a=t[i];if(typeof a=="string"){if(!W.
test(a)){const o={instancePath:s+"/"+i.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperti\
es/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\\
s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:v.additionalProperties,
data:a};e===null?e=[o]:e.push(o),r++}}else{const o={instancePath:s+"/"+i.replace(/~/g,"~0").replace(/\//g,"~1"),
schemaPath:"#/additionalProperties/type",keyword:"type",params:{type:"string"},schema:v.additionalProperties.type,
parentSchema:v.additionalProperties,data:a};e===null?e=[o]:e.push(o),r++}}}else{const i={instancePath:s,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:v.type,parentSchema:v,data:t};e===null?e=[i]:e.push(i),r++}
return L.errors=e,r===0}const d={description:"One interface for each entry: a network's name, `user`, or a map\
ping.",type:"array",maxItems:16,items:{anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},{title:"NicEntry",type:"object",additionalProperties:!1,properties:{network:{description:"\
A libvirt network's name.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on\
 one line"},bridge:{description:"A bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",
errorMessage:"write it on one line"}}}]}};function N(t,{instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){
let e=null,r=0;if(Array.isArray(t)){if(t.length>16){const a={instancePath:s,schemaPath:"#/maxItems",keyword:"m\
axItems",params:{limit:16},schema:16,parentSchema:d,data:t};e===null?e=[a]:e.push(a),r++}const i=t.length;for(let a=0;a<
i;a++){let o=t[a];const m=r;let u=!1;const P=r;if(typeof o=="string"){if(o.length<1){const b={instancePath:s+"\
/"+a,schemaPath:"#/items/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:d.items.
anyOf[0],data:o};e===null?e=[b]:e.push(b),r++}if(!S.test(o)){const b={instancePath:s+"/"+a,schemaPath:"#/items\
/anyOf/0/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.
items.anyOf[0],data:o};e===null?e=[b]:e.push(b),r++}}else{const b={instancePath:s+"/"+a,schemaPath:"#/items/an\
yOf/0/type",keyword:"type",params:{type:"string"},schema:d.items.anyOf[0].type,parentSchema:d.items.anyOf[0],data:o};
e===null?e=[b]:e.push(b),r++}var n=P===r;if(u=u||n,!u){const b=r;if(o&&typeof o=="object"&&!Array.isArray(o)){
for(const l in o)if(!(l==="network"||l==="bridge")){const y={instancePath:s+"/"+a,schemaPath:"#/items/anyOf/1/\
additionalProperties",keyword:"additionalProperties",params:{additionalProperty:l},schema:!1,parentSchema:d.items.
anyOf[1],data:o};e===null?e=[y]:e.push(y),r++}if(o.network!==void 0){let l=o.network;if(typeof l=="string"){if(l.
length<1){const y={instancePath:s+"/"+a+"/network",schemaPath:"#/items/anyOf/1/properties/network/minLength",keyword:"\
minLength",params:{limit:1},schema:1,parentSchema:d.items.anyOf[1].properties.network,data:l};e===null?e=[y]:e.
push(y),r++}if(!S.test(l)){const y={instancePath:s+"/"+a+"/network",schemaPath:"#/items/anyOf/1/properties/net\
work/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.
items.anyOf[1].properties.network,data:l};e===null?e=[y]:e.push(y),r++}}else{const y={instancePath:s+"/"+a+"/n\
etwork",schemaPath:"#/items/anyOf/1/properties/network/type",keyword:"type",params:{type:"string"},schema:d.items.
anyOf[1].properties.network.type,parentSchema:d.items.anyOf[1].properties.network,data:l};e===null?e=[y]:e.push(
y),r++}}if(o.bridge!==void 0){let l=o.bridge;if(typeof l=="string"){if(l.length<1){const y={instancePath:s+"/"+
a+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:d.items.anyOf[1].properties.bridge,data:l};e===null?e=[y]:e.push(y),r++}if(!S.test(l)){const y={instancePath:s+
"/"+a+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/pattern",keyword:"pattern",params:{pattern:"^[^\\\
u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.items.anyOf[1].properties.bridge,data:l};e===
null?e=[y]:e.push(y),r++}}else{const y={instancePath:s+"/"+a+"/bridge",schemaPath:"#/items/anyOf/1/properties/\
bridge/type",keyword:"type",params:{type:"string"},schema:d.items.anyOf[1].properties.bridge.type,parentSchema:d.
items.anyOf[1].properties.bridge,data:l};e===null?e=[y]:e.push(y),r++}}}else{const l={instancePath:s+"/"+a,schemaPath:"\
#/items/anyOf/1/type",keyword:"type",params:{type:"object"},schema:d.items.anyOf[1].type,parentSchema:d.items.
anyOf[1],data:o};e===null?e=[l]:e.push(l),r++}var n=b===r;u=u||n}if(u)r=m,e!==null&&(m?e.length=m:e=null);else{
const b={instancePath:s+"/"+a,schemaPath:"#/items/anyOf",keyword:"anyOf",params:{},schema:d.items.anyOf,parentSchema:d.
items,data:o};e===null?e=[b]:e.push(b),r++}}}else{const i={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"array"},schema:d.type,parentSchema:d,data:t};e===null?e=[i]:e.push(i),r++}return N.errors=e,r===0}const Y={
description:"`uefi` gives each clone its own NVRAM.",enum:["bios","uefi"]};function z(t,{instancePath:s="",parentData:w,
parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(!(t==="bios"||t==="uefi")){const n={instancePath:s,schemaPath:"\
#/enum",keyword:"enum",params:{allowedValues:Y.enum},schema:Y.enum,parentSchema:Y,data:t};e===null?e=[n]:e.push(
n),r++}return z.errors=e,r===0}const te={description:"An emulated TPM 2.0. The host needs swtpm.",type:"boolea\
n"};function I(t,{instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(typeof t!=
"boolean"){const n={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:te.type,parentSchema:te,
data:t};e===null?e=[n]:e.push(n),r++}return I.errors=e,r===0}const J={description:"A display that listens on l\
oopback.",enum:["none","spice","vnc"]};function j(t,{instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){
let e=null,r=0;if(!(t==="none"||t==="spice"||t==="vnc")){const n={instancePath:s,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:J.enum},schema:J.enum,parentSchema:J,data:t};e===null?e=[n]:e.push(n),r++}return j.
errors=e,r===0}const re={description:"Start clones when the host starts.",type:"boolean",default:!1};function E(t,{
instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(typeof t!="boolean"){const n={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:re.type,parentSchema:re,data:t};
e===null?e=[n]:e.push(n),r++}return E.errors=e,r===0}const se={description:"Refuse to remove or replace clones\
. It is kept on the clone, so deleting the template does not lift it.",type:"boolean",default:!1};function B(t,{
instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(typeof t!="boolean"){const n={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:se.type,parentSchema:se,data:t};
e===null?e=[n]:e.push(n),r++}return B.errors=e,r===0}const A={description:"How guests are shut down.",type:"ob\
ject",additionalProperties:!1,properties:{timeout:{description:"How long a guest has to shut down.",type:"stri\
ng",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or 5m",default:"\
60s"},force:{description:"Power off a guest that has not shut down by then, instead of failing.",type:"boolean",
default:!1}}},ae=new RegExp("^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$","u");function T(t,{instancePath:s="",parentData:w,
parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){for(const n in t)
if(!(n==="timeout"||n==="force")){const i={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additio\
nalProperties",params:{additionalProperty:n},schema:!1,parentSchema:A,data:t};e===null?e=[i]:e.push(i),r++}if(t.
timeout!==void 0){let n=t.timeout;if(typeof n=="string"){if(!ae.test(n)){const i={instancePath:s+"/timeout",schemaPath:"\
#/properties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"\
^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:A.properties.timeout,data:n};e===null?e=[i]:e.push(i),r++}}else{
const i={instancePath:s+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:A.properties.timeout.type,parentSchema:A.properties.timeout,data:n};e===null?e=[i]:e.push(i),r++}}if(t.
force!==void 0){let n=t.force;if(typeof n!="boolean"){const i={instancePath:s+"/force",schemaPath:"#/propertie\
s/force/type",keyword:"type",params:{type:"boolean"},schema:A.properties.force.type,parentSchema:A.properties.
force,data:n};e===null?e=[i]:e.push(i),r++}}}else{const n={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:A.type,parentSchema:A,data:t};e===null?e=[n]:e.push(n),r++}return T.errors=e,r===0}const g={
description:"Gives each clone a NoCloud seed.",type:"object",additionalProperties:!1,properties:{userData:{description:"\
A file that reaches cloud-init untouched.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},networkConfig:{description:"A network-config file. The default is DHCP on every interfa\
ce.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},sshKeys:{description:"\
Public keys for the image's default user: files, or the keys themselves.",type:"array",maxItems:100,items:{type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}};function U(t,{instancePath:s="",
parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){
for(const n in t)if(!(n==="userData"||n==="networkConfig"||n==="sshKeys")){const i={instancePath:s,schemaPath:"\
#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:n},schema:!1,parentSchema:g,
data:t};e===null?e=[i]:e.push(i),r++}if(t.userData!==void 0){let n=t.userData;if(typeof n=="string"){if(n.length<
1){const i={instancePath:s+"/userData",schemaPath:"#/properties/userData/minLength",keyword:"minLength",params:{
limit:1},schema:1,parentSchema:g.properties.userData,data:n};e===null?e=[i]:e.push(i),r++}if(!S.test(n)){const i={
instancePath:s+"/userData",schemaPath:"#/properties/userData/pattern",keyword:"pattern",params:{pattern:"^[^\\u\
0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:g.properties.userData,data:n};e===null?e=[i]:e.push(
i),r++}}else{const i={instancePath:s+"/userData",schemaPath:"#/properties/userData/type",keyword:"type",params:{
type:"string"},schema:g.properties.userData.type,parentSchema:g.properties.userData,data:n};e===null?e=[i]:e.push(
i),r++}}if(t.networkConfig!==void 0){let n=t.networkConfig;if(typeof n=="string"){if(n.length<1){const i={instancePath:s+
"/networkConfig",schemaPath:"#/properties/networkConfig/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:g.properties.networkConfig,data:n};e===null?e=[i]:e.push(i),r++}if(!S.test(n)){const i={instancePath:s+
"/networkConfig",schemaPath:"#/properties/networkConfig/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\
\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:g.properties.networkConfig,data:n};e===null?e=[i]:e.push(
i),r++}}else{const i={instancePath:s+"/networkConfig",schemaPath:"#/properties/networkConfig/type",keyword:"ty\
pe",params:{type:"string"},schema:g.properties.networkConfig.type,parentSchema:g.properties.networkConfig,data:n};
e===null?e=[i]:e.push(i),r++}}if(t.sshKeys!==void 0){let n=t.sshKeys;if(Array.isArray(n)){if(n.length>100){const a={
instancePath:s+"/sshKeys",schemaPath:"#/properties/sshKeys/maxItems",keyword:"maxItems",params:{limit:100},schema:100,
parentSchema:g.properties.sshKeys,data:n};e===null?e=[a]:e.push(a),r++}const i=n.length;for(let a=0;a<i;a++){let o=n[a];
if(typeof o=="string"){if(o.length<1){const m={instancePath:s+"/sshKeys/"+a,schemaPath:"#/properties/sshKeys/i\
tems/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:g.properties.sshKeys.items,data:o};
e===null?e=[m]:e.push(m),r++}if(!S.test(o)){const m={instancePath:s+"/sshKeys/"+a,schemaPath:"#/properties/ssh\
Keys/items/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",
parentSchema:g.properties.sshKeys.items,data:o};e===null?e=[m]:e.push(m),r++}}else{const m={instancePath:s+"/s\
shKeys/"+a,schemaPath:"#/properties/sshKeys/items/type",keyword:"type",params:{type:"string"},schema:g.properties.
sshKeys.items.type,parentSchema:g.properties.sshKeys.items,data:o};e===null?e=[m]:e.push(m),r++}}}else{const i={
instancePath:s+"/sshKeys",schemaPath:"#/properties/sshKeys/type",keyword:"type",params:{type:"array"},schema:g.
properties.sshKeys.type,parentSchema:g.properties.sshKeys,data:n};e===null?e=[i]:e.push(i),r++}}}else{const n={
instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:g.type,parentSchema:g,data:t};
e===null?e=[n]:e.push(n),r++}return U.errors=e,r===0}const $={description:"What apply waits for after it start\
s a guest, and before it saves or pauses one.",type:"object",additionalProperties:!1,properties:{on:{description:"\
The guest has an address, or its agent has connected.",enum:["address","agent"],default:"address"},port:{description:"\
It also accepts connections on this TCP port.",type:"integer",minimum:1,maximum:65535},timeout:{description:"H\
ow long to wait.",type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a u\
nit, as in 90s or 5m",default:"5m"}}};function _(t,{instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){
let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){for(const n in t)if(!(n==="on"||n==="port"||n==="t\
imeout")){const i={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:n},
schema:!1,parentSchema:$,data:t};e===null?e=[i]:e.push(i),r++}if(t.on!==void 0){let n=t.on;if(!(n==="address"||
n==="agent")){const i={instancePath:s+"/on",schemaPath:"#/properties/on/enum",keyword:"enum",params:{allowedValues:$.
properties.on.enum},schema:$.properties.on.enum,parentSchema:$.properties.on,data:n};e===null?e=[i]:e.push(i),
r++}}if(t.port!==void 0){let n=t.port;if(!(typeof n=="number"&&!(n%1)&&!isNaN(n)&&isFinite(n))){const i={instancePath:s+
"/port",schemaPath:"#/properties/port/type",keyword:"type",params:{type:"integer"},schema:$.properties.port.type,
parentSchema:$.properties.port,data:n};e===null?e=[i]:e.push(i),r++}if(typeof n=="number"&&isFinite(n)){if(n>65535||
isNaN(n)){const i={instancePath:s+"/port",schemaPath:"#/properties/port/maximum",keyword:"maximum",params:{comparison:"\
<=",limit:65535},schema:65535,parentSchema:$.properties.port,data:n};e===null?e=[i]:e.push(i),r++}if(n<1||isNaN(
n)){const i={instancePath:s+"/port",schemaPath:"#/properties/port/minimum",keyword:"minimum",params:{comparison:"\
>=",limit:1},schema:1,parentSchema:$.properties.port,data:n};e===null?e=[i]:e.push(i),r++}}}if(t.timeout!==void 0){
let n=t.timeout;if(typeof n=="string"){if(!ae.test(n)){const i={instancePath:s+"/timeout",schemaPath:"#/proper\
ties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"^([0-\
9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:$.properties.timeout,data:n};e===null?e=[i]:e.push(i),r++}}else{
const i={instancePath:s+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:$.properties.timeout.type,parentSchema:$.properties.timeout,data:n};e===null?e=[i]:e.push(i),r++}}}else{
const n={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:$.type,parentSchema:$,
data:t};e===null?e=[n]:e.push(n),r++}return _.errors=e,r===0}const C={description:"The account that `qq2 ssh` \
and the inventories log in to.",type:"string",pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",maxLength:64,errorMessage:"\
a user name has letters, digits and . _ @ -"},me=new RegExp("^[A-Za-z0-9_][A-Za-z0-9_.@-]*$","u");function K(t,{
instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(typeof t=="string"){if(t.
length>64){const n={instancePath:s,schemaPath:"#/maxLength",keyword:"maxLength",params:{limit:64},schema:64,parentSchema:C,
data:t};e===null?e=[n]:e.push(n),r++}if(!me.test(t)){const n={instancePath:s,schemaPath:"#/pattern",keyword:"p\
attern",params:{pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$"},schema:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",parentSchema:C,
data:t};e===null?e=[n]:e.push(n),r++}}else{const n={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"string"},schema:C.type,parentSchema:C,data:t};e===null?e=[n]:e.push(n),r++}return K.errors=e,r===0}function H(t,{
instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&
!Array.isArray(t)){for(const n in t)if(!ee.call(Z.properties,n)){const i={instancePath:s,schemaPath:"#/additio\
nalProperties",keyword:"additionalProperties",params:{additionalProperty:n},schema:!1,parentSchema:Z,data:t};e===
null?e=[i]:e.push(i),r++}t.state!==void 0&&(D(t.state,{instancePath:s+"/state",parentData:t,parentDataProperty:"\
state",rootData:h})||(e=e===null?D.errors:e.concat(D.errors),r=e.length)),t.memory!==void 0&&(x(t.memory,{instancePath:s+
"/memory",parentData:t,parentDataProperty:"memory",rootData:h})||(e=e===null?x.errors:e.concat(x.errors),r=e.length)),
t.vcpus!==void 0&&(M(t.vcpus,{instancePath:s+"/vcpus",parentData:t,parentDataProperty:"vcpus",rootData:h})||(e=
e===null?M.errors:e.concat(M.errors),r=e.length)),t.diskSize!==void 0&&(O(t.diskSize,{instancePath:s+"/diskSiz\
e",parentData:t,parentDataProperty:"diskSize",rootData:h})||(e=e===null?O.errors:e.concat(O.errors),r=e.length)),
t.disks!==void 0&&(L(t.disks,{instancePath:s+"/disks",parentData:t,parentDataProperty:"disks",rootData:h})||(e=
e===null?L.errors:e.concat(L.errors),r=e.length)),t.networks!==void 0&&(N(t.networks,{instancePath:s+"/network\
s",parentData:t,parentDataProperty:"networks",rootData:h})||(e=e===null?N.errors:e.concat(N.errors),r=e.length)),
t.firmware!==void 0&&(z(t.firmware,{instancePath:s+"/firmware",parentData:t,parentDataProperty:"firmware",rootData:h})||
(e=e===null?z.errors:e.concat(z.errors),r=e.length)),t.tpm!==void 0&&(I(t.tpm,{instancePath:s+"/tpm",parentData:t,
parentDataProperty:"tpm",rootData:h})||(e=e===null?I.errors:e.concat(I.errors),r=e.length)),t.graphics!==void 0&&
(j(t.graphics,{instancePath:s+"/graphics",parentData:t,parentDataProperty:"graphics",rootData:h})||(e=e===null?
j.errors:e.concat(j.errors),r=e.length)),t.autostart!==void 0&&(E(t.autostart,{instancePath:s+"/autostart",parentData:t,
parentDataProperty:"autostart",rootData:h})||(e=e===null?E.errors:e.concat(E.errors),r=e.length)),t.protect!==
void 0&&(B(t.protect,{instancePath:s+"/protect",parentData:t,parentDataProperty:"protect",rootData:h})||(e=e===
null?B.errors:e.concat(B.errors),r=e.length)),t.shutdown!==void 0&&(T(t.shutdown,{instancePath:s+"/shutdown",parentData:t,
parentDataProperty:"shutdown",rootData:h})||(e=e===null?T.errors:e.concat(T.errors),r=e.length)),t.cloudInit!==
void 0&&(U(t.cloudInit,{instancePath:s+"/cloudInit",parentData:t,parentDataProperty:"cloudInit",rootData:h})||
(e=e===null?U.errors:e.concat(U.errors),r=e.length)),t.ready!==void 0&&(_(t.ready,{instancePath:s+"/ready",parentData:t,
parentDataProperty:"ready",rootData:h})||(e=e===null?_.errors:e.concat(_.errors),r=e.length)),t.sshUser!==void 0&&
(K(t.sshUser,{instancePath:s+"/sshUser",parentData:t,parentDataProperty:"sshUser",rootData:h})||(e=e===null?K.
errors:e.concat(K.errors),r=e.length))}else{const n={instancePath:s,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:Z.type,parentSchema:Z,data:t};e===null?e=[n]:e.push(n),r++}return H.errors=e,r===0}function q(t,{
instancePath:s="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&
!Array.isArray(t)){for(const a in t)if(!ee.call(p.properties,a)){const o={instancePath:s,schemaPath:"#/additio\
nalProperties",keyword:"additionalProperties",params:{additionalProperty:a},schema:!1,parentSchema:p,data:t};e===
null?e=[o]:e.push(o),r++}if(t.image!==void 0){let a=t.image;const o=r;let m=!1;const u=r;if(typeof a=="string"){
if(a.length<1){const P={instancePath:s+"/image",schemaPath:"#/properties/image/anyOf/0/minLength",keyword:"min\
Length",params:{limit:1},schema:1,parentSchema:p.properties.image.anyOf[0],data:a};e===null?e=[P]:e.push(P),r++}
if(!S.test(a)){const P={instancePath:s+"/image",schemaPath:"#/properties/image/anyOf/0/pattern",keyword:"patte\
rn",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:p.properties.image.anyOf[0],
data:a};e===null?e=[P]:e.push(P),r++}}else{const P={instancePath:s+"/image",schemaPath:"#/properties/image/any\
Of/0/type",keyword:"type",params:{type:"string"},schema:p.properties.image.anyOf[0].type,parentSchema:p.properties.
image.anyOf[0],data:a};e===null?e=[P]:e.push(P),r++}var n=u===r;if(m=m||n,!m){const P=r;if(a&&typeof a=="objec\
t"&&!Array.isArray(a)){for(const c in a)if(!(c==="volume"||c==="pool"||c==="url"||c==="checksum")){const l={instancePath:s+
"/image",schemaPath:"#/properties/image/anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:c},
schema:!1,parentSchema:p.properties.image.anyOf[1],data:a};e===null?e=[l]:e.push(l),r++}if(a.volume!==void 0){
let c=a.volume;if(typeof c=="string"){if(c.length<1){const l={instancePath:s+"/image/volume",schemaPath:"#/pro\
perties/image/anyOf/1/properties/volume/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:p.
properties.image.anyOf[1].properties.volume,data:c};e===null?e=[l]:e.push(l),r++}if(!S.test(c)){const l={instancePath:s+
"/image/volume",schemaPath:"#/properties/image/anyOf/1/properties/volume/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:p.properties.image.anyOf[1].properties.volume,
data:c};e===null?e=[l]:e.push(l),r++}}else{const l={instancePath:s+"/image/volume",schemaPath:"#/properties/im\
age/anyOf/1/properties/volume/type",keyword:"type",params:{type:"string"},schema:p.properties.image.anyOf[1].properties.
volume.type,parentSchema:p.properties.image.anyOf[1].properties.volume,data:c};e===null?e=[l]:e.push(l),r++}}if(a.
pool!==void 0){let c=a.pool;if(typeof c=="string"){if(c.length<1){const l={instancePath:s+"/image/pool",schemaPath:"\
#/properties/image/anyOf/1/properties/pool/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:p.
properties.image.anyOf[1].properties.pool,data:c};e===null?e=[l]:e.push(l),r++}if(!S.test(c)){const l={instancePath:s+
"/image/pool",schemaPath:"#/properties/image/anyOf/1/properties/pool/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:p.properties.image.anyOf[1].properties.pool,
data:c};e===null?e=[l]:e.push(l),r++}}else{const l={instancePath:s+"/image/pool",schemaPath:"#/properties/imag\
e/anyOf/1/properties/pool/type",keyword:"type",params:{type:"string"},schema:p.properties.image.anyOf[1].properties.
pool.type,parentSchema:p.properties.image.anyOf[1].properties.pool,data:c};e===null?e=[l]:e.push(l),r++}}if(a.
url!==void 0){let c=a.url;if(typeof c=="string"){if(!ne.test(c)){const l={instancePath:s+"/image/url",schemaPath:"\
#/properties/image/anyOf/1/properties/url/pattern",keyword:"pattern",params:{pattern:"^https?://\\S+$"},schema:"\
^https?://\\S+$",parentSchema:p.properties.image.anyOf[1].properties.url,data:c};e===null?e=[l]:e.push(l),r++}}else{
const l={instancePath:s+"/image/url",schemaPath:"#/properties/image/anyOf/1/properties/url/type",keyword:"type",
params:{type:"string"},schema:p.properties.image.anyOf[1].properties.url.type,parentSchema:p.properties.image.
anyOf[1].properties.url,data:c};e===null?e=[l]:e.push(l),r++}}if(a.checksum!==void 0){let c=a.checksum;if(typeof c==
"string"){if(!oe.test(c)){const l={instancePath:s+"/image/checksum",schemaPath:"#/properties/image/anyOf/1/pro\
perties/checksum/pattern",keyword:"pattern",params:{pattern:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512\
:[0-9a-fA-F]{128}|https?://\\S+)$"},schema:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}\
|https?://\\S+)$",parentSchema:p.properties.image.anyOf[1].properties.checksum,data:c};e===null?e=[l]:e.push(l),
r++}}else{const l={instancePath:s+"/image/checksum",schemaPath:"#/properties/image/anyOf/1/properties/checksum\
/type",keyword:"type",params:{type:"string"},schema:p.properties.image.anyOf[1].properties.checksum.type,parentSchema:p.
properties.image.anyOf[1].properties.checksum,data:c};e===null?e=[l]:e.push(l),r++}}}else{const c={instancePath:s+
"/image",schemaPath:"#/properties/image/anyOf/1/type",keyword:"type",params:{type:"object"},schema:p.properties.
image.anyOf[1].type,parentSchema:p.properties.image.anyOf[1],data:a};e===null?e=[c]:e.push(c),r++}var n=P===r;
m=m||n}if(m)r=o,e!==null&&(o?e.length=o:e=null);else{const P={instancePath:s+"/image",schemaPath:"#/properties\
/image/anyOf",keyword:"anyOf",params:{},schema:p.properties.image.anyOf,parentSchema:p.properties.image,data:a};
e===null?e=[P]:e.push(P),r++}}if(t.domain!==void 0){let a=t.domain;if(typeof a=="string"){if(a.length<1){const o={
instancePath:s+"/domain",schemaPath:"#/properties/domain/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:p.properties.domain,data:a};e===null?e=[o]:e.push(o),r++}if(!S.test(a)){const o={instancePath:s+"\
/domain",schemaPath:"#/properties/domain/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"\
^[^\\u0000-\\u001f]*$",parentSchema:p.properties.domain,data:a};e===null?e=[o]:e.push(o),r++}}else{const o={instancePath:s+
"/domain",schemaPath:"#/properties/domain/type",keyword:"type",params:{type:"string"},schema:p.properties.domain.
type,parentSchema:p.properties.domain,data:a};e===null?e=[o]:e.push(o),r++}}if(t.xml!==void 0){let a=t.xml;if(typeof a==
"string"){if(a.length<1){const o={instancePath:s+"/xml",schemaPath:"#/properties/xml/minLength",keyword:"minLe\
ngth",params:{limit:1},schema:1,parentSchema:p.properties.xml,data:a};e===null?e=[o]:e.push(o),r++}if(!S.test(
a)){const o={instancePath:s+"/xml",schemaPath:"#/properties/xml/pattern",keyword:"pattern",params:{pattern:"^[\
^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:p.properties.xml,data:a};e===null?e=[o]:e.push(
o),r++}}else{const o={instancePath:s+"/xml",schemaPath:"#/properties/xml/type",keyword:"type",params:{type:"st\
ring"},schema:p.properties.xml.type,parentSchema:p.properties.xml,data:a};e===null?e=[o]:e.push(o),r++}}if(t.base!==
void 0){let a=t.base;if(a&&typeof a=="object"&&!Array.isArray(a)){for(const o in a){const m=r;if(typeof o=="st\
ring"){if(!pe.test(o)){const u={instancePath:s+"/base",schemaPath:"#/properties/base/propertyNames/pattern",keyword:"\
pattern",params:{pattern:"^[a-z]+$"},schema:"^[a-z]+$",parentSchema:p.properties.base.propertyNames,data:o,propertyName:o};
e===null?e=[u]:e.push(u),r++}}else{const u={instancePath:s+"/base",schemaPath:"#/properties/base/propertyNames\
/type",keyword:"type",params:{type:"string"},schema:p.properties.base.propertyNames.type,parentSchema:p.properties.
base.propertyNames,data:o,propertyName:o};e===null?e=[u]:e.push(u),r++}var i=m===r;if(!i){const u={instancePath:s+
"/base",schemaPath:"#/properties/base/propertyNames",keyword:"propertyNames",params:{propertyName:o},schema:p.
properties.base.propertyNames,parentSchema:p.properties.base,data:a};e===null?e=[u]:e.push(u),r++}}for(const o in a){
let m=a[o];if(typeof m=="string"){if(!le.test(m)){const u={instancePath:s+"/base/"+o.replace(/~/g,"~0").replace(
/\//g,"~1"),schemaPath:"#/properties/base/additionalProperties/pattern",keyword:"pattern",params:{pattern:"^/[\
^\\u0000-\\u001f]*$"},schema:"^/[^\\u0000-\\u001f]*$",parentSchema:p.properties.base.additionalProperties,data:m};
e===null?e=[u]:e.push(u),r++}}else{const u={instancePath:s+"/base/"+o.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"\
#/properties/base/additionalProperties/type",keyword:"type",params:{type:"string"},schema:p.properties.base.additionalProperties.
type,parentSchema:p.properties.base.additionalProperties,data:m};e===null?e=[u]:e.push(u),r++}}}else{const o={
instancePath:s+"/base",schemaPath:"#/properties/base/type",keyword:"type",params:{type:"object"},schema:p.properties.
base.type,parentSchema:p.properties.base,data:a};e===null?e=[o]:e.push(o),r++}}if(t.copy!==void 0){let a=t.copy;
if(typeof a!="boolean"){const o={instancePath:s+"/copy",schemaPath:"#/properties/copy/type",keyword:"type",params:{
type:"boolean"},schema:p.properties.copy.type,parentSchema:p.properties.copy,data:a};e===null?e=[o]:e.push(o),
r++}}if(t.count!==void 0){let a=t.count;if(!(typeof a=="number"&&!(a%1)&&!isNaN(a)&&isFinite(a))){const o={instancePath:s+
"/count",schemaPath:"#/properties/count/type",keyword:"type",params:{type:"integer"},schema:p.properties.count.
type,parentSchema:p.properties.count,data:a};e===null?e=[o]:e.push(o),r++}if(typeof a=="number"&&isFinite(a)){
if(a>1e5||isNaN(a)){const o={instancePath:s+"/count",schemaPath:"#/properties/count/maximum",keyword:"maximum",
params:{comparison:"<=",limit:1e5},schema:1e5,parentSchema:p.properties.count,data:a};e===null?e=[o]:e.push(o),
r++}if(a<0||isNaN(a)){const o={instancePath:s+"/count",schemaPath:"#/properties/count/minimum",keyword:"minimu\
m",params:{comparison:">=",limit:0},schema:0,parentSchema:p.properties.count,data:a};e===null?e=[o]:e.push(o),
r++}}}if(t.overrides!==void 0){let a=t.overrides;if(a&&typeof a=="object"&&!Array.isArray(a))for(const o in a)
H(a[o],{instancePath:s+"/overrides/"+o.replace(/~/g,"~0").replace(/\//g,"~1"),parentData:a,parentDataProperty:o,
rootData:h})||(e=e===null?H.errors:e.concat(H.errors),r=e.length);else{const o={instancePath:s+"/overrides",schemaPath:"\
#/properties/overrides/type",keyword:"type",params:{type:"object"},schema:p.properties.overrides.type,parentSchema:p.
properties.overrides,data:a};e===null?e=[o]:e.push(o),r++}}if(t.state!==void 0&&(D(t.state,{instancePath:s+"/s\
tate",parentData:t,parentDataProperty:"state",rootData:h})||(e=e===null?D.errors:e.concat(D.errors),r=e.length)),
t.memory!==void 0&&(x(t.memory,{instancePath:s+"/memory",parentData:t,parentDataProperty:"memory",rootData:h})||
(e=e===null?x.errors:e.concat(x.errors),r=e.length)),t.vcpus!==void 0&&(M(t.vcpus,{instancePath:s+"/vcpus",parentData:t,
parentDataProperty:"vcpus",rootData:h})||(e=e===null?M.errors:e.concat(M.errors),r=e.length)),t.diskSize!==void 0&&
(O(t.diskSize,{instancePath:s+"/diskSize",parentData:t,parentDataProperty:"diskSize",rootData:h})||(e=e===null?
O.errors:e.concat(O.errors),r=e.length)),t.disks!==void 0&&(L(t.disks,{instancePath:s+"/disks",parentData:t,parentDataProperty:"\
disks",rootData:h})||(e=e===null?L.errors:e.concat(L.errors),r=e.length)),t.networks!==void 0&&(N(t.networks,{
instancePath:s+"/networks",parentData:t,parentDataProperty:"networks",rootData:h})||(e=e===null?N.errors:e.concat(
N.errors),r=e.length)),t.firmware!==void 0&&(z(t.firmware,{instancePath:s+"/firmware",parentData:t,parentDataProperty:"\
firmware",rootData:h})||(e=e===null?z.errors:e.concat(z.errors),r=e.length)),t.tpm!==void 0&&(I(t.tpm,{instancePath:s+
"/tpm",parentData:t,parentDataProperty:"tpm",rootData:h})||(e=e===null?I.errors:e.concat(I.errors),r=e.length)),
t.graphics!==void 0&&(j(t.graphics,{instancePath:s+"/graphics",parentData:t,parentDataProperty:"graphics",rootData:h})||
(e=e===null?j.errors:e.concat(j.errors),r=e.length)),t.autostart!==void 0&&(E(t.autostart,{instancePath:s+"/au\
tostart",parentData:t,parentDataProperty:"autostart",rootData:h})||(e=e===null?E.errors:e.concat(E.errors),r=e.
length)),t.protect!==void 0&&(B(t.protect,{instancePath:s+"/protect",parentData:t,parentDataProperty:"protect",
rootData:h})||(e=e===null?B.errors:e.concat(B.errors),r=e.length)),t.shutdown!==void 0&&(T(t.shutdown,{instancePath:s+
"/shutdown",parentData:t,parentDataProperty:"shutdown",rootData:h})||(e=e===null?T.errors:e.concat(T.errors),r=
e.length)),t.cloudInit!==void 0&&(U(t.cloudInit,{instancePath:s+"/cloudInit",parentData:t,parentDataProperty:"\
cloudInit",rootData:h})||(e=e===null?U.errors:e.concat(U.errors),r=e.length)),t.ready!==void 0&&(_(t.ready,{instancePath:s+
"/ready",parentData:t,parentDataProperty:"ready",rootData:h})||(e=e===null?_.errors:e.concat(_.errors),r=e.length)),
t.sshUser!==void 0&&(K(t.sshUser,{instancePath:s+"/sshUser",parentData:t,parentDataProperty:"sshUser",rootData:h})||
(e=e===null?K.errors:e.concat(K.errors),r=e.length)),t.rollout!==void 0){let a=t.rollout;if(a&&typeof a=="obje\
ct"&&!Array.isArray(a)){for(const o in a)if(!(o==="strategy"||o==="maxUnavailable")){const m={instancePath:s+"\
/rollout",schemaPath:"#/properties/rollout/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:o},
schema:!1,parentSchema:p.properties.rollout,data:a};e===null?e=[m]:e.push(m),r++}if(a.strategy!==void 0){let o=a.
strategy;if(!(o==="manual"||o==="rolling")){const m={instancePath:s+"/rollout/strategy",schemaPath:"#/properti\
es/rollout/properties/strategy/enum",keyword:"enum",params:{allowedValues:p.properties.rollout.properties.strategy.
enum},schema:p.properties.rollout.properties.strategy.enum,parentSchema:p.properties.rollout.properties.strategy,
data:o};e===null?e=[m]:e.push(m),r++}}if(a.maxUnavailable!==void 0){let o=a.maxUnavailable;if(!(typeof o=="num\
ber"&&!(o%1)&&!isNaN(o)&&isFinite(o))){const m={instancePath:s+"/rollout/maxUnavailable",schemaPath:"#/propert\
ies/rollout/properties/maxUnavailable/type",keyword:"type",params:{type:"integer"},schema:p.properties.rollout.
properties.maxUnavailable.type,parentSchema:p.properties.rollout.properties.maxUnavailable,data:o};e===null?e=
[m]:e.push(m),r++}if(typeof o=="number"&&isFinite(o)&&(o<1||isNaN(o))){const m={instancePath:s+"/rollout/maxUn\
available",schemaPath:"#/properties/rollout/properties/maxUnavailable/minimum",keyword:"minimum",params:{comparison:"\
>=",limit:1},schema:1,parentSchema:p.properties.rollout.properties.maxUnavailable,data:o};e===null?e=[m]:e.push(
m),r++}}}else{const o={instancePath:s+"/rollout",schemaPath:"#/properties/rollout/type",keyword:"type",params:{
type:"object"},schema:p.properties.rollout.type,parentSchema:p.properties.rollout,data:a};e===null?e=[o]:e.push(
o),r++}}}else{const a={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:p.type,
parentSchema:p,data:t};e===null?e=[a]:e.push(a),r++}return q.errors=e,r===0}function Q(t,{instancePath:s="",parentData:w,
parentDataProperty:k,rootData:h=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){if(t.version===
void 0){const i={instancePath:s,schemaPath:"#/required",keyword:"required",params:{missingProperty:"version"},
schema:f.required,parentSchema:f,data:t};e===null?e=[i]:e.push(i),r++}if(t.name===void 0){const i={instancePath:s,
schemaPath:"#/required",keyword:"required",params:{missingProperty:"name"},schema:f.required,parentSchema:f,data:t};
e===null?e=[i]:e.push(i),r++}if(t.templates===void 0){const i={instancePath:s,schemaPath:"#/required",keyword:"\
required",params:{missingProperty:"templates"},schema:f.required,parentSchema:f,data:t};e===null?e=[i]:e.push(
i),r++}for(const i in t)if(!(i==="version"||i==="name"||i==="connection"||i==="storage"||i==="templates"||ie.test(
i))){const a={instancePath:s,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:i},
schema:!1,parentSchema:f,data:t};e===null?e=[a]:e.push(a),r++}if(t.version!==void 0){let i=t.version;if(i!==1){
const a={instancePath:s+"/version",schemaPath:"#/properties/version/const",keyword:"const",params:{allowedValue:1},
schema:1,parentSchema:f.properties.version,data:i};e===null?e=[a]:e.push(a),r++}}if(t.name!==void 0){let i=t.name;
if(typeof i=="string"){if(i.length>40){const a={instancePath:s+"/name",schemaPath:"#/properties/name/maxLength",
keyword:"maxLength",params:{limit:40},schema:40,parentSchema:f.properties.name,data:i};e===null?e=[a]:e.push(a),
r++}if(!R.test(i)){const a={instancePath:s+"/name",schemaPath:"#/properties/name/pattern",keyword:"pattern",params:{
pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:f.properties.name,data:i};
e===null?e=[a]:e.push(a),r++}}else{const a={instancePath:s+"/name",schemaPath:"#/properties/name/type",keyword:"\
type",params:{type:"string"},schema:f.properties.name.type,parentSchema:f.properties.name,data:i};e===null?e=[
a]:e.push(a),r++}}if(t.connection!==void 0){let i=t.connection;if(typeof i=="string"){if(i.length<1){const a={
instancePath:s+"/connection",schemaPath:"#/properties/connection/minLength",keyword:"minLength",params:{limit:1},
schema:1,parentSchema:f.properties.connection,data:i};e===null?e=[a]:e.push(a),r++}if(!S.test(i)){const a={instancePath:s+
"/connection",schemaPath:"#/properties/connection/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f\
]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:f.properties.connection,data:i};e===null?e=[a]:e.push(a),r++}}else{
const a={instancePath:s+"/connection",schemaPath:"#/properties/connection/type",keyword:"type",params:{type:"s\
tring"},schema:f.properties.connection.type,parentSchema:f.properties.connection,data:i};e===null?e=[a]:e.push(
a),r++}}if(t.storage!==void 0){let i=t.storage;if(typeof i=="string"){if(i.length<1){const a={instancePath:s+"\
/storage",schemaPath:"#/properties/storage/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:f.
properties.storage,data:i};e===null?e=[a]:e.push(a),r++}if(!S.test(i)){const a={instancePath:s+"/storage",schemaPath:"\
#/properties/storage/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u0\
01f]*$",parentSchema:f.properties.storage,data:i};e===null?e=[a]:e.push(a),r++}}else{const a={instancePath:s+"\
/storage",schemaPath:"#/properties/storage/type",keyword:"type",params:{type:"string"},schema:f.properties.storage.
type,parentSchema:f.properties.storage,data:i};e===null?e=[a]:e.push(a),r++}}if(t.templates!==void 0){let i=t.
templates;if(i&&typeof i=="object"&&!Array.isArray(i)){if(Object.keys(i).length<1){const a={instancePath:s+"/t\
emplates",schemaPath:"#/properties/templates/minProperties",keyword:"minProperties",params:{limit:1},schema:1,
parentSchema:f.properties.templates,data:i};e===null?e=[a]:e.push(a),r++}for(const a in i){const o=r;if(typeof a==
"string"){if(a.length>40){const m={instancePath:s+"/templates",schemaPath:"#/properties/templates/propertyName\
s/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:f.properties.templates.propertyNames,
data:a,propertyName:a};e===null?e=[m]:e.push(m),r++}if(!R.test(a)){const m={instancePath:s+"/templates",schemaPath:"\
#/properties/templates/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},
schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:f.properties.templates.propertyNames,data:a,propertyName:a};
e===null?e=[m]:e.push(m),r++}}else{const m={instancePath:s+"/templates",schemaPath:"#/properties/templates/pro\
pertyNames/type",keyword:"type",params:{type:"string"},schema:f.properties.templates.propertyNames.type,parentSchema:f.
properties.templates.propertyNames,data:a,propertyName:a};e===null?e=[m]:e.push(m),r++}var n=o===r;if(!n){const m={
instancePath:s+"/templates",schemaPath:"#/properties/templates/propertyNames",keyword:"propertyNames",params:{
propertyName:a},schema:f.properties.templates.propertyNames,parentSchema:f.properties.templates,data:i};e===null?
e=[m]:e.push(m),r++}}for(const a in i)q(i[a],{instancePath:s+"/templates/"+a.replace(/~/g,"~0").replace(/\//g,
"~1"),parentData:i,parentDataProperty:a,rootData:h})||(e=e===null?q.errors:e.concat(q.errors),r=e.length)}else{
const a={instancePath:s+"/templates",schemaPath:"#/properties/templates/type",keyword:"type",params:{type:"obj\
ect"},schema:f.properties.templates.type,parentSchema:f.properties.templates,data:i};e===null?e=[a]:e.push(a),
r++}}}else{const i={instancePath:s,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:f.type,parentSchema:f,
data:t};e===null?e=[i]:e.push(i),r++}return Q.errors=e,r===0}
