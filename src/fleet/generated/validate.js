// Generated from schemas/fleet.schema.json by `npm run generate`. Do not edit.
"use strict";export const validate=Q;export default Q;const u={$schema:"http://json-schema.org/draft-07/schema#",title:"Fle\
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
$","u"),S=new RegExp("^[^\\u0000-\\u001f]*$","u"),o={title:"TemplateEntry",type:"object",additionalProperties:!1,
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
"^https?://\\S+$","u"),pe=new RegExp("^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https\
?://\\S+)$","u"),oe=new RegExp("^[a-z]+$","u"),me=new RegExp("^/[^\\u0000-\\u001f]*$","u"),Z={title:"SettingsE\
ntry",type:"object",additionalProperties:!1,properties:{state:{$ref:"#/definitions/state"},memory:{$ref:"#/def\
initions/memory"},vcpus:{$ref:"#/definitions/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/d\
efinitions/disks"},networks:{$ref:"#/definitions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/\
definitions/tpm"},graphics:{$ref:"#/definitions/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{
$ref:"#/definitions/protect"},shutdown:{$ref:"#/definitions/shutdown"},cloudInit:{$ref:"#/definitions/cloudIni\
t"},ready:{$ref:"#/definitions/ready"},sshUser:{$ref:"#/definitions/sshUser"}}},F={description:"The power stat\
e to keep clones in. `any` leaves power alone.",enum:["running","off","paused","saved","any"],default:"running"};
function D(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(!(t==="r\
unning"||t==="off"||t==="paused"||t==="saved"||t==="any")){const a={instancePath:i,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:F.enum},schema:F.enum,parentSchema:F,data:t};e===null?e=[a]:e.push(a),s++}return D.
errors=e,s===0}const V={description:"Memory, with a unit as libvirt reads it: G and GiB are powers of 1024, GB\
 of 1000.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"\
a size needs a unit, as in 512MiB or 2GiB"},W=new RegExp("^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[b\
B]|bytes?)\\s*$","u");function x(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,
s=0;if(typeof t=="string"){if(!W.test(t)){const a={instancePath:i,schemaPath:"#/pattern",keyword:"pattern",params:{
pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)\
?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:V,data:t};e===null?e=[a]:e.push(a),s++}}else{const a={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:V.type,parentSchema:V,data:t};
e===null?e=[a]:e.push(a),s++}return x.errors=e,s===0}const G={description:"Virtual CPUs.",type:"integer",minimum:1,
maximum:4096};function M(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;
if(!(typeof t=="number"&&!(t%1)&&!isNaN(t)&&isFinite(t))){const a={instancePath:i,schemaPath:"#/type",keyword:"\
type",params:{type:"integer"},schema:G.type,parentSchema:G,data:t};e===null?e=[a]:e.push(a),s++}if(typeof t=="\
number"&&isFinite(t)){if(t>4096||isNaN(t)){const a={instancePath:i,schemaPath:"#/maximum",keyword:"maximum",params:{
comparison:"<=",limit:4096},schema:4096,parentSchema:G,data:t};e===null?e=[a]:e.push(a),s++}if(t<1||isNaN(t)){
const a={instancePath:i,schemaPath:"#/minimum",keyword:"minimum",params:{comparison:">=",limit:1},schema:1,parentSchema:G,
data:t};e===null?e=[a]:e.push(a),s++}}return M.errors=e,s===0}const X={description:"Grows the first disk to th\
is size. It never shrinks.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|byte\
s?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"};function O(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(typeof t=="string"){if(!W.test(t)){const a={instancePath:i,
schemaPath:"#/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[b\
B]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:X,
data:t};e===null?e=[a]:e.push(a),s++}}else{const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"string"},schema:X.type,parentSchema:X,data:t};e===null?e=[a]:e.push(a),s++}return O.errors=e,s===0}const v={
description:"Blank disks by name, one of each per clone. The guest sees the name as the disk's serial number.",
type:"object",maxProperties:16,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:20,
errorMessage:"a disk's name has up to 20 letters, digits, - and _, and begins with a letter or digit"},additionalProperties:{
description:"The disk's size.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|b\
ytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"}};function L(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(t&&typeof t=="object"&&!Array.isArray(t)){if(Object.keys(
t).length>16){const n={instancePath:i,schemaPath:"#/maxProperties",keyword:"maxProperties",params:{limit:16},schema:16,
parentSchema:v,data:t};e===null?e=[n]:e.push(n),s++}for(const n in t){const r=s;if(typeof n=="string"){if(n.length>
20){const p={instancePath:i,schemaPath:"#/propertyNames/maxLength",keyword:"maxLength",params:{limit:20},schema:20,
parentSchema:v.propertyNames,data:n,propertyName:n};e===null?e=[p]:e.push(p),s++}if(!R.test(n)){const p={instancePath:i,
schemaPath:"#/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"\
^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:v.propertyNames,data:n,propertyName:n};e===null?e=[p]:e.push(p),s++}}else{
const p={instancePath:i,schemaPath:"#/propertyNames/type",keyword:"type",params:{type:"string"},schema:v.propertyNames.
type,parentSchema:v.propertyNames,data:n,propertyName:n};e===null?e=[p]:e.push(p),s++}var a=r===s;if(!a){const p={
instancePath:i,schemaPath:"#/propertyNames",keyword:"propertyNames",params:{propertyName:n},schema:v.propertyNames,
parentSchema:v,data:t};e===null?e=[p]:e.push(p),s++}}for(const n in t){let r=t[n];if(typeof r=="string"){if(!W.
test(r)){const p={instancePath:i+"/"+n.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperti\
es/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\\
s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:v.additionalProperties,
data:r};e===null?e=[p]:e.push(p),s++}}else{const p={instancePath:i+"/"+n.replace(/~/g,"~0").replace(/\//g,"~1"),
schemaPath:"#/additionalProperties/type",keyword:"type",params:{type:"string"},schema:v.additionalProperties.type,
parentSchema:v.additionalProperties,data:r};e===null?e=[p]:e.push(p),s++}}}else{const n={instancePath:i,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:v.type,parentSchema:v,data:t};e===null?e=[n]:e.push(n),s++}
return L.errors=e,s===0}const d={description:"One interface for each entry: a network's name, `user`, or a map\
ping.",type:"array",maxItems:16,items:{anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},{title:"NicEntry",type:"object",additionalProperties:!1,properties:{network:{description:"\
A libvirt network's name.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on\
 one line"},bridge:{description:"A bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",
errorMessage:"write it on one line"}}}]}};function N(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){
let e=null,s=0;if(Array.isArray(t)){if(t.length>16){const r={instancePath:i,schemaPath:"#/maxItems",keyword:"m\
axItems",params:{limit:16},schema:16,parentSchema:d,data:t};e===null?e=[r]:e.push(r),s++}const n=t.length;for(let r=0;r<
n;r++){let p=t[r];const m=s;let f=!1;const P=s;if(typeof p=="string"){if(p.length<1){const b={instancePath:i+"\
/"+r,schemaPath:"#/items/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:d.items.
anyOf[0],data:p};e===null?e=[b]:e.push(b),s++}if(!S.test(p)){const b={instancePath:i+"/"+r,schemaPath:"#/items\
/anyOf/0/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.
items.anyOf[0],data:p};e===null?e=[b]:e.push(b),s++}}else{const b={instancePath:i+"/"+r,schemaPath:"#/items/an\
yOf/0/type",keyword:"type",params:{type:"string"},schema:d.items.anyOf[0].type,parentSchema:d.items.anyOf[0],data:p};
e===null?e=[b]:e.push(b),s++}var a=P===s;if(f=f||a,!f){const b=s;if(p&&typeof p=="object"&&!Array.isArray(p)){
for(const l in p)if(!(l==="network"||l==="bridge")){const y={instancePath:i+"/"+r,schemaPath:"#/items/anyOf/1/\
additionalProperties",keyword:"additionalProperties",params:{additionalProperty:l},schema:!1,parentSchema:d.items.
anyOf[1],data:p};e===null?e=[y]:e.push(y),s++}if(p.network!==void 0){let l=p.network;if(typeof l=="string"){if(l.
length<1){const y={instancePath:i+"/"+r+"/network",schemaPath:"#/items/anyOf/1/properties/network/minLength",keyword:"\
minLength",params:{limit:1},schema:1,parentSchema:d.items.anyOf[1].properties.network,data:l};e===null?e=[y]:e.
push(y),s++}if(!S.test(l)){const y={instancePath:i+"/"+r+"/network",schemaPath:"#/items/anyOf/1/properties/net\
work/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.
items.anyOf[1].properties.network,data:l};e===null?e=[y]:e.push(y),s++}}else{const y={instancePath:i+"/"+r+"/n\
etwork",schemaPath:"#/items/anyOf/1/properties/network/type",keyword:"type",params:{type:"string"},schema:d.items.
anyOf[1].properties.network.type,parentSchema:d.items.anyOf[1].properties.network,data:l};e===null?e=[y]:e.push(
y),s++}}if(p.bridge!==void 0){let l=p.bridge;if(typeof l=="string"){if(l.length<1){const y={instancePath:i+"/"+
r+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:d.items.anyOf[1].properties.bridge,data:l};e===null?e=[y]:e.push(y),s++}if(!S.test(l)){const y={instancePath:i+
"/"+r+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/pattern",keyword:"pattern",params:{pattern:"^[^\\\
u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.items.anyOf[1].properties.bridge,data:l};e===
null?e=[y]:e.push(y),s++}}else{const y={instancePath:i+"/"+r+"/bridge",schemaPath:"#/items/anyOf/1/properties/\
bridge/type",keyword:"type",params:{type:"string"},schema:d.items.anyOf[1].properties.bridge.type,parentSchema:d.
items.anyOf[1].properties.bridge,data:l};e===null?e=[y]:e.push(y),s++}}}else{const l={instancePath:i+"/"+r,schemaPath:"\
#/items/anyOf/1/type",keyword:"type",params:{type:"object"},schema:d.items.anyOf[1].type,parentSchema:d.items.
anyOf[1],data:p};e===null?e=[l]:e.push(l),s++}var a=b===s;f=f||a}if(f)s=m,e!==null&&(m?e.length=m:e=null);else{
const b={instancePath:i+"/"+r,schemaPath:"#/items/anyOf",keyword:"anyOf",params:{},schema:d.items.anyOf,parentSchema:d.
items,data:p};e===null?e=[b]:e.push(b),s++}}}else{const n={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"array"},schema:d.type,parentSchema:d,data:t};e===null?e=[n]:e.push(n),s++}return N.errors=e,s===0}const Y={
description:"`uefi` gives each clone its own NVRAM.",enum:["bios","uefi"]};function z(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(!(t==="bios"||t==="uefi")){const a={instancePath:i,schemaPath:"\
#/enum",keyword:"enum",params:{allowedValues:Y.enum},schema:Y.enum,parentSchema:Y,data:t};e===null?e=[a]:e.push(
a),s++}return z.errors=e,s===0}const te={description:"An emulated TPM 2.0. The host needs swtpm.",type:"boolea\
n"};function I(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(typeof t!=
"boolean"){const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:te.type,parentSchema:te,
data:t};e===null?e=[a]:e.push(a),s++}return I.errors=e,s===0}const J={description:"A display that listens on l\
oopback.",enum:["none","spice","vnc"]};function j(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){
let e=null,s=0;if(!(t==="none"||t==="spice"||t==="vnc")){const a={instancePath:i,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:J.enum},schema:J.enum,parentSchema:J,data:t};e===null?e=[a]:e.push(a),s++}return j.
errors=e,s===0}const re={description:"Start clones when the host starts.",type:"boolean",default:!1};function E(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(typeof t!="boolean"){const a={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:re.type,parentSchema:re,data:t};
e===null?e=[a]:e.push(a),s++}return E.errors=e,s===0}const se={description:"Refuse to remove or replace clones\
. It is kept on the clone, so deleting the template does not lift it.",type:"boolean",default:!1};function B(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(typeof t!="boolean"){const a={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:se.type,parentSchema:se,data:t};
e===null?e=[a]:e.push(a),s++}return B.errors=e,s===0}const A={description:"How guests are shut down.",type:"ob\
ject",additionalProperties:!1,properties:{timeout:{description:"How long a guest has to shut down.",type:"stri\
ng",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or 5m",default:"\
60s"},force:{description:"Power off a guest that has not shut down by then, instead of failing.",type:"boolean",
default:!1}}},ae=new RegExp("^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$","u");function T(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(t&&typeof t=="object"&&!Array.isArray(t)){for(const a in t)
if(!(a==="timeout"||a==="force")){const n={instancePath:i,schemaPath:"#/additionalProperties",keyword:"additio\
nalProperties",params:{additionalProperty:a},schema:!1,parentSchema:A,data:t};e===null?e=[n]:e.push(n),s++}if(t.
timeout!==void 0){let a=t.timeout;if(typeof a=="string"){if(!ae.test(a)){const n={instancePath:i+"/timeout",schemaPath:"\
#/properties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"\
^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:A.properties.timeout,data:a};e===null?e=[n]:e.push(n),s++}}else{
const n={instancePath:i+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:A.properties.timeout.type,parentSchema:A.properties.timeout,data:a};e===null?e=[n]:e.push(n),s++}}if(t.
force!==void 0){let a=t.force;if(typeof a!="boolean"){const n={instancePath:i+"/force",schemaPath:"#/propertie\
s/force/type",keyword:"type",params:{type:"boolean"},schema:A.properties.force.type,parentSchema:A.properties.
force,data:a};e===null?e=[n]:e.push(n),s++}}}else{const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:A.type,parentSchema:A,data:t};e===null?e=[a]:e.push(a),s++}return T.errors=e,s===0}const g={
description:"Gives each clone a NoCloud seed.",type:"object",additionalProperties:!1,properties:{userData:{description:"\
A file that reaches cloud-init untouched.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"\
write it on one line"},networkConfig:{description:"A network-config file. The default is DHCP on every interfa\
ce.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},sshKeys:{description:"\
Public keys for the image's default user: files, or the keys themselves.",type:"array",maxItems:100,items:{type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"}}}};function U(t,{instancePath:i="",
parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(t&&typeof t=="object"&&!Array.isArray(t)){
for(const a in t)if(!(a==="userData"||a==="networkConfig"||a==="sshKeys")){const n={instancePath:i,schemaPath:"\
#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:a},schema:!1,parentSchema:g,
data:t};e===null?e=[n]:e.push(n),s++}if(t.userData!==void 0){let a=t.userData;if(typeof a=="string"){if(a.length<
1){const n={instancePath:i+"/userData",schemaPath:"#/properties/userData/minLength",keyword:"minLength",params:{
limit:1},schema:1,parentSchema:g.properties.userData,data:a};e===null?e=[n]:e.push(n),s++}if(!S.test(a)){const n={
instancePath:i+"/userData",schemaPath:"#/properties/userData/pattern",keyword:"pattern",params:{pattern:"^[^\\u\
0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:g.properties.userData,data:a};e===null?e=[n]:e.push(
n),s++}}else{const n={instancePath:i+"/userData",schemaPath:"#/properties/userData/type",keyword:"type",params:{
type:"string"},schema:g.properties.userData.type,parentSchema:g.properties.userData,data:a};e===null?e=[n]:e.push(
n),s++}}if(t.networkConfig!==void 0){let a=t.networkConfig;if(typeof a=="string"){if(a.length<1){const n={instancePath:i+
"/networkConfig",schemaPath:"#/properties/networkConfig/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:g.properties.networkConfig,data:a};e===null?e=[n]:e.push(n),s++}if(!S.test(a)){const n={instancePath:i+
"/networkConfig",schemaPath:"#/properties/networkConfig/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\
\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:g.properties.networkConfig,data:a};e===null?e=[n]:e.push(
n),s++}}else{const n={instancePath:i+"/networkConfig",schemaPath:"#/properties/networkConfig/type",keyword:"ty\
pe",params:{type:"string"},schema:g.properties.networkConfig.type,parentSchema:g.properties.networkConfig,data:a};
e===null?e=[n]:e.push(n),s++}}if(t.sshKeys!==void 0){let a=t.sshKeys;if(Array.isArray(a)){if(a.length>100){const r={
instancePath:i+"/sshKeys",schemaPath:"#/properties/sshKeys/maxItems",keyword:"maxItems",params:{limit:100},schema:100,
parentSchema:g.properties.sshKeys,data:a};e===null?e=[r]:e.push(r),s++}const n=a.length;for(let r=0;r<n;r++){let p=a[r];
if(typeof p=="string"){if(p.length<1){const m={instancePath:i+"/sshKeys/"+r,schemaPath:"#/properties/sshKeys/i\
tems/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:g.properties.sshKeys.items,data:p};
e===null?e=[m]:e.push(m),s++}if(!S.test(p)){const m={instancePath:i+"/sshKeys/"+r,schemaPath:"#/properties/ssh\
Keys/items/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",
parentSchema:g.properties.sshKeys.items,data:p};e===null?e=[m]:e.push(m),s++}}else{const m={instancePath:i+"/s\
shKeys/"+r,schemaPath:"#/properties/sshKeys/items/type",keyword:"type",params:{type:"string"},schema:g.properties.
sshKeys.items.type,parentSchema:g.properties.sshKeys.items,data:p};e===null?e=[m]:e.push(m),s++}}}else{const n={
instancePath:i+"/sshKeys",schemaPath:"#/properties/sshKeys/type",keyword:"type",params:{type:"array"},schema:g.
properties.sshKeys.type,parentSchema:g.properties.sshKeys,data:a};e===null?e=[n]:e.push(n),s++}}}else{const a={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:g.type,parentSchema:g,data:t};
e===null?e=[a]:e.push(a),s++}return U.errors=e,s===0}const $={description:"What apply waits for after it start\
s a guest, and before it saves or pauses one.",type:"object",additionalProperties:!1,properties:{on:{description:"\
The guest has an address, or its agent has connected.",enum:["address","agent"],default:"address"},port:{description:"\
It also accepts connections on this TCP port.",type:"integer",minimum:1,maximum:65535},timeout:{description:"H\
ow long to wait.",type:"string",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a u\
nit, as in 90s or 5m",default:"5m"}}};function _(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){
let e=null,s=0;if(t&&typeof t=="object"&&!Array.isArray(t)){for(const a in t)if(!(a==="on"||a==="port"||a==="t\
imeout")){const n={instancePath:i,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:a},
schema:!1,parentSchema:$,data:t};e===null?e=[n]:e.push(n),s++}if(t.on!==void 0){let a=t.on;if(!(a==="address"||
a==="agent")){const n={instancePath:i+"/on",schemaPath:"#/properties/on/enum",keyword:"enum",params:{allowedValues:$.
properties.on.enum},schema:$.properties.on.enum,parentSchema:$.properties.on,data:a};e===null?e=[n]:e.push(n),
s++}}if(t.port!==void 0){let a=t.port;if(!(typeof a=="number"&&!(a%1)&&!isNaN(a)&&isFinite(a))){const n={instancePath:i+
"/port",schemaPath:"#/properties/port/type",keyword:"type",params:{type:"integer"},schema:$.properties.port.type,
parentSchema:$.properties.port,data:a};e===null?e=[n]:e.push(n),s++}if(typeof a=="number"&&isFinite(a)){if(a>65535||
isNaN(a)){const n={instancePath:i+"/port",schemaPath:"#/properties/port/maximum",keyword:"maximum",params:{comparison:"\
<=",limit:65535},schema:65535,parentSchema:$.properties.port,data:a};e===null?e=[n]:e.push(n),s++}if(a<1||isNaN(
a)){const n={instancePath:i+"/port",schemaPath:"#/properties/port/minimum",keyword:"minimum",params:{comparison:"\
>=",limit:1},schema:1,parentSchema:$.properties.port,data:a};e===null?e=[n]:e.push(n),s++}}}if(t.timeout!==void 0){
let a=t.timeout;if(typeof a=="string"){if(!ae.test(a)){const n={instancePath:i+"/timeout",schemaPath:"#/proper\
ties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"^([0-\
9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:$.properties.timeout,data:a};e===null?e=[n]:e.push(n),s++}}else{
const n={instancePath:i+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:$.properties.timeout.type,parentSchema:$.properties.timeout,data:a};e===null?e=[n]:e.push(n),s++}}}else{
const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:$.type,parentSchema:$,
data:t};e===null?e=[a]:e.push(a),s++}return _.errors=e,s===0}const C={description:"The account that `qq2 ssh` \
and the inventories log in to.",type:"string",pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",maxLength:64,errorMessage:"\
a user name has letters, digits and . _ @ -"},le=new RegExp("^[A-Za-z0-9_][A-Za-z0-9_.@-]*$","u");function K(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(typeof t=="string"){if(t.
length>64){const a={instancePath:i,schemaPath:"#/maxLength",keyword:"maxLength",params:{limit:64},schema:64,parentSchema:C,
data:t};e===null?e=[a]:e.push(a),s++}if(!le.test(t)){const a={instancePath:i,schemaPath:"#/pattern",keyword:"p\
attern",params:{pattern:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$"},schema:"^[A-Za-z0-9_][A-Za-z0-9_.@-]*$",parentSchema:C,
data:t};e===null?e=[a]:e.push(a),s++}}else{const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"string"},schema:C.type,parentSchema:C,data:t};e===null?e=[a]:e.push(a),s++}return K.errors=e,s===0}function H(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(t&&typeof t=="object"&&
!Array.isArray(t)){for(const a in t)if(!ee.call(Z.properties,a)){const n={instancePath:i,schemaPath:"#/additio\
nalProperties",keyword:"additionalProperties",params:{additionalProperty:a},schema:!1,parentSchema:Z,data:t};e===
null?e=[n]:e.push(n),s++}t.state!==void 0&&(D(t.state,{instancePath:i+"/state",parentData:t,parentDataProperty:"\
state",rootData:h})||(e=e===null?D.errors:D.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),t.memory!==void 0&&
(x(t.memory,{instancePath:i+"/memory",parentData:t,parentDataProperty:"memory",rootData:h})||(e=e===null?x.errors:
x.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),t.vcpus!==void 0&&(M(t.vcpus,{instancePath:i+"/vcpus",parentData:t,
parentDataProperty:"vcpus",rootData:h})||(e=e===null?M.errors:M.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),
t.diskSize!==void 0&&(O(t.diskSize,{instancePath:i+"/diskSize",parentData:t,parentDataProperty:"diskSize",rootData:h})||
(e=e===null?O.errors:O.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),t.disks!==void 0&&(L(t.disks,{instancePath:i+
"/disks",parentData:t,parentDataProperty:"disks",rootData:h})||(e=e===null?L.errors:L.errors.reduce((a,n)=>(a.
push(n),a),e),s=e.length)),t.networks!==void 0&&(N(t.networks,{instancePath:i+"/networks",parentData:t,parentDataProperty:"\
networks",rootData:h})||(e=e===null?N.errors:N.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),t.firmware!==
void 0&&(z(t.firmware,{instancePath:i+"/firmware",parentData:t,parentDataProperty:"firmware",rootData:h})||(e=
e===null?z.errors:z.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),t.tpm!==void 0&&(I(t.tpm,{instancePath:i+
"/tpm",parentData:t,parentDataProperty:"tpm",rootData:h})||(e=e===null?I.errors:I.errors.reduce((a,n)=>(a.push(
n),a),e),s=e.length)),t.graphics!==void 0&&(j(t.graphics,{instancePath:i+"/graphics",parentData:t,parentDataProperty:"\
graphics",rootData:h})||(e=e===null?j.errors:j.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),t.autostart!==
void 0&&(E(t.autostart,{instancePath:i+"/autostart",parentData:t,parentDataProperty:"autostart",rootData:h})||
(e=e===null?E.errors:E.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),t.protect!==void 0&&(B(t.protect,{instancePath:i+
"/protect",parentData:t,parentDataProperty:"protect",rootData:h})||(e=e===null?B.errors:B.errors.reduce((a,n)=>(a.
push(n),a),e),s=e.length)),t.shutdown!==void 0&&(T(t.shutdown,{instancePath:i+"/shutdown",parentData:t,parentDataProperty:"\
shutdown",rootData:h})||(e=e===null?T.errors:T.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),t.cloudInit!==
void 0&&(U(t.cloudInit,{instancePath:i+"/cloudInit",parentData:t,parentDataProperty:"cloudInit",rootData:h})||
(e=e===null?U.errors:U.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length)),t.ready!==void 0&&(_(t.ready,{instancePath:i+
"/ready",parentData:t,parentDataProperty:"ready",rootData:h})||(e=e===null?_.errors:_.errors.reduce((a,n)=>(a.
push(n),a),e),s=e.length)),t.sshUser!==void 0&&(K(t.sshUser,{instancePath:i+"/sshUser",parentData:t,parentDataProperty:"\
sshUser",rootData:h})||(e=e===null?K.errors:K.errors.reduce((a,n)=>(a.push(n),a),e),s=e.length))}else{const a={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:Z.type,parentSchema:Z,data:t};
e===null?e=[a]:e.push(a),s++}return H.errors=e,s===0}function q(t,{instancePath:i="",parentData:w,parentDataProperty:k,
rootData:h=t}={}){let e=null,s=0;if(t&&typeof t=="object"&&!Array.isArray(t)){for(const r in t)if(!ee.call(o.properties,
r)){const p={instancePath:i,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:r},
schema:!1,parentSchema:o,data:t};e===null?e=[p]:e.push(p),s++}if(t.image!==void 0){let r=t.image;const p=s;let m=!1;
const f=s;if(typeof r=="string"){if(r.length<1){const P={instancePath:i+"/image",schemaPath:"#/properties/imag\
e/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:o.properties.image.anyOf[0],data:r};
e===null?e=[P]:e.push(P),s++}if(!S.test(r)){const P={instancePath:i+"/image",schemaPath:"#/properties/image/an\
yOf/0/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:o.
properties.image.anyOf[0],data:r};e===null?e=[P]:e.push(P),s++}}else{const P={instancePath:i+"/image",schemaPath:"\
#/properties/image/anyOf/0/type",keyword:"type",params:{type:"string"},schema:o.properties.image.anyOf[0].type,
parentSchema:o.properties.image.anyOf[0],data:r};e===null?e=[P]:e.push(P),s++}var a=f===s;if(m=m||a,!m){const P=s;
if(r&&typeof r=="object"&&!Array.isArray(r)){for(const c in r)if(!(c==="volume"||c==="pool"||c==="url"||c==="c\
hecksum")){const l={instancePath:i+"/image",schemaPath:"#/properties/image/anyOf/1/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:c},schema:!1,parentSchema:o.properties.image.anyOf[1],data:r};
e===null?e=[l]:e.push(l),s++}if(r.volume!==void 0){let c=r.volume;if(typeof c=="string"){if(c.length<1){const l={
instancePath:i+"/image/volume",schemaPath:"#/properties/image/anyOf/1/properties/volume/minLength",keyword:"mi\
nLength",params:{limit:1},schema:1,parentSchema:o.properties.image.anyOf[1].properties.volume,data:c};e===null?
e=[l]:e.push(l),s++}if(!S.test(c)){const l={instancePath:i+"/image/volume",schemaPath:"#/properties/image/anyO\
f/1/properties/volume/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u\
001f]*$",parentSchema:o.properties.image.anyOf[1].properties.volume,data:c};e===null?e=[l]:e.push(l),s++}}else{
const l={instancePath:i+"/image/volume",schemaPath:"#/properties/image/anyOf/1/properties/volume/type",keyword:"\
type",params:{type:"string"},schema:o.properties.image.anyOf[1].properties.volume.type,parentSchema:o.properties.
image.anyOf[1].properties.volume,data:c};e===null?e=[l]:e.push(l),s++}}if(r.pool!==void 0){let c=r.pool;if(typeof c==
"string"){if(c.length<1){const l={instancePath:i+"/image/pool",schemaPath:"#/properties/image/anyOf/1/properti\
es/pool/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:o.properties.image.anyOf[1].properties.
pool,data:c};e===null?e=[l]:e.push(l),s++}if(!S.test(c)){const l={instancePath:i+"/image/pool",schemaPath:"#/p\
roperties/image/anyOf/1/properties/pool/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"\
^[^\\u0000-\\u001f]*$",parentSchema:o.properties.image.anyOf[1].properties.pool,data:c};e===null?e=[l]:e.push(
l),s++}}else{const l={instancePath:i+"/image/pool",schemaPath:"#/properties/image/anyOf/1/properties/pool/type",
keyword:"type",params:{type:"string"},schema:o.properties.image.anyOf[1].properties.pool.type,parentSchema:o.properties.
image.anyOf[1].properties.pool,data:c};e===null?e=[l]:e.push(l),s++}}if(r.url!==void 0){let c=r.url;if(typeof c==
"string"){if(!ne.test(c)){const l={instancePath:i+"/image/url",schemaPath:"#/properties/image/anyOf/1/properti\
es/url/pattern",keyword:"pattern",params:{pattern:"^https?://\\S+$"},schema:"^https?://\\S+$",parentSchema:o.properties.
image.anyOf[1].properties.url,data:c};e===null?e=[l]:e.push(l),s++}}else{const l={instancePath:i+"/image/url",
schemaPath:"#/properties/image/anyOf/1/properties/url/type",keyword:"type",params:{type:"string"},schema:o.properties.
image.anyOf[1].properties.url.type,parentSchema:o.properties.image.anyOf[1].properties.url,data:c};e===null?e=
[l]:e.push(l),s++}}if(r.checksum!==void 0){let c=r.checksum;if(typeof c=="string"){if(!pe.test(c)){const l={instancePath:i+
"/image/checksum",schemaPath:"#/properties/image/anyOf/1/properties/checksum/pattern",keyword:"pattern",params:{
pattern:"^([sS][hH][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https?://\\S+)$"},schema:"^([sS][h\
H][aA]256:[0-9a-fA-F]{64}|[sS][hH][aA]512:[0-9a-fA-F]{128}|https?://\\S+)$",parentSchema:o.properties.image.anyOf[1].
properties.checksum,data:c};e===null?e=[l]:e.push(l),s++}}else{const l={instancePath:i+"/image/checksum",schemaPath:"\
#/properties/image/anyOf/1/properties/checksum/type",keyword:"type",params:{type:"string"},schema:o.properties.
image.anyOf[1].properties.checksum.type,parentSchema:o.properties.image.anyOf[1].properties.checksum,data:c};e===
null?e=[l]:e.push(l),s++}}}else{const c={instancePath:i+"/image",schemaPath:"#/properties/image/anyOf/1/type",
keyword:"type",params:{type:"object"},schema:o.properties.image.anyOf[1].type,parentSchema:o.properties.image.
anyOf[1],data:r};e===null?e=[c]:e.push(c),s++}var a=P===s;m=m||a}if(m)s=p,e!==null&&(p?e.length=p:e=null);else{
const P={instancePath:i+"/image",schemaPath:"#/properties/image/anyOf",keyword:"anyOf",params:{},schema:o.properties.
image.anyOf,parentSchema:o.properties.image,data:r};e===null?e=[P]:e.push(P),s++}}if(t.domain!==void 0){let r=t.
domain;if(typeof r=="string"){if(r.length<1){const p={instancePath:i+"/domain",schemaPath:"#/properties/domain\
/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:o.properties.domain,data:r};e===null?e=
[p]:e.push(p),s++}if(!S.test(r)){const p={instancePath:i+"/domain",schemaPath:"#/properties/domain/pattern",keyword:"\
pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:o.properties.domain,
data:r};e===null?e=[p]:e.push(p),s++}}else{const p={instancePath:i+"/domain",schemaPath:"#/properties/domain/t\
ype",keyword:"type",params:{type:"string"},schema:o.properties.domain.type,parentSchema:o.properties.domain,data:r};
e===null?e=[p]:e.push(p),s++}}if(t.xml!==void 0){let r=t.xml;if(typeof r=="string"){if(r.length<1){const p={instancePath:i+
"/xml",schemaPath:"#/properties/xml/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:o.properties.
xml,data:r};e===null?e=[p]:e.push(p),s++}if(!S.test(r)){const p={instancePath:i+"/xml",schemaPath:"#/propertie\
s/xml/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:o.
properties.xml,data:r};e===null?e=[p]:e.push(p),s++}}else{const p={instancePath:i+"/xml",schemaPath:"#/propert\
ies/xml/type",keyword:"type",params:{type:"string"},schema:o.properties.xml.type,parentSchema:o.properties.xml,
data:r};e===null?e=[p]:e.push(p),s++}}if(t.base!==void 0){let r=t.base;if(r&&typeof r=="object"&&!Array.isArray(
r)){for(const p in r){const m=s;if(typeof p=="string"){if(!oe.test(p)){const f={instancePath:i+"/base",schemaPath:"\
#/properties/base/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[a-z]+$"},schema:"^[a-z]+$",parentSchema:o.
properties.base.propertyNames,data:p,propertyName:p};e===null?e=[f]:e.push(f),s++}}else{const f={instancePath:i+
"/base",schemaPath:"#/properties/base/propertyNames/type",keyword:"type",params:{type:"string"},schema:o.properties.
base.propertyNames.type,parentSchema:o.properties.base.propertyNames,data:p,propertyName:p};e===null?e=[f]:e.push(
f),s++}var n=m===s;if(!n){const f={instancePath:i+"/base",schemaPath:"#/properties/base/propertyNames",keyword:"\
propertyNames",params:{propertyName:p},schema:o.properties.base.propertyNames,parentSchema:o.properties.base,data:r};
e===null?e=[f]:e.push(f),s++}}for(const p in r){let m=r[p];if(typeof m=="string"){if(!me.test(m)){const f={instancePath:i+
"/base/"+p.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/base/additionalProperties/pattern",
keyword:"pattern",params:{pattern:"^/[^\\u0000-\\u001f]*$"},schema:"^/[^\\u0000-\\u001f]*$",parentSchema:o.properties.
base.additionalProperties,data:m};e===null?e=[f]:e.push(f),s++}}else{const f={instancePath:i+"/base/"+p.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/base/additionalProperties/type",keyword:"type",params:{
type:"string"},schema:o.properties.base.additionalProperties.type,parentSchema:o.properties.base.additionalProperties,
data:m};e===null?e=[f]:e.push(f),s++}}}else{const p={instancePath:i+"/base",schemaPath:"#/properties/base/type",
keyword:"type",params:{type:"object"},schema:o.properties.base.type,parentSchema:o.properties.base,data:r};e===
null?e=[p]:e.push(p),s++}}if(t.copy!==void 0){let r=t.copy;if(typeof r!="boolean"){const p={instancePath:i+"/c\
opy",schemaPath:"#/properties/copy/type",keyword:"type",params:{type:"boolean"},schema:o.properties.copy.type,
parentSchema:o.properties.copy,data:r};e===null?e=[p]:e.push(p),s++}}if(t.count!==void 0){let r=t.count;if(!(typeof r==
"number"&&!(r%1)&&!isNaN(r)&&isFinite(r))){const p={instancePath:i+"/count",schemaPath:"#/properties/count/typ\
e",keyword:"type",params:{type:"integer"},schema:o.properties.count.type,parentSchema:o.properties.count,data:r};
e===null?e=[p]:e.push(p),s++}if(typeof r=="number"&&isFinite(r)){if(r>1e5||isNaN(r)){const p={instancePath:i+"\
/count",schemaPath:"#/properties/count/maximum",keyword:"maximum",params:{comparison:"<=",limit:1e5},schema:1e5,
parentSchema:o.properties.count,data:r};e===null?e=[p]:e.push(p),s++}if(r<0||isNaN(r)){const p={instancePath:i+
"/count",schemaPath:"#/properties/count/minimum",keyword:"minimum",params:{comparison:">=",limit:0},schema:0,parentSchema:o.
properties.count,data:r};e===null?e=[p]:e.push(p),s++}}}if(t.overrides!==void 0){let r=t.overrides;if(r&&typeof r==
"object"&&!Array.isArray(r))for(const p in r)H(r[p],{instancePath:i+"/overrides/"+p.replace(/~/g,"~0").replace(
/\//g,"~1"),parentData:r,parentDataProperty:p,rootData:h})||(e=e===null?H.errors:H.errors.reduce((m,f)=>(m.push(
f),m),e),s=e.length);else{const p={instancePath:i+"/overrides",schemaPath:"#/properties/overrides/type",keyword:"\
type",params:{type:"object"},schema:o.properties.overrides.type,parentSchema:o.properties.overrides,data:r};e===
null?e=[p]:e.push(p),s++}}if(t.state!==void 0&&(D(t.state,{instancePath:i+"/state",parentData:t,parentDataProperty:"\
state",rootData:h})||(e=e===null?D.errors:D.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.memory!==void 0&&
(x(t.memory,{instancePath:i+"/memory",parentData:t,parentDataProperty:"memory",rootData:h})||(e=e===null?x.errors:
x.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.vcpus!==void 0&&(M(t.vcpus,{instancePath:i+"/vcpus",parentData:t,
parentDataProperty:"vcpus",rootData:h})||(e=e===null?M.errors:M.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),
t.diskSize!==void 0&&(O(t.diskSize,{instancePath:i+"/diskSize",parentData:t,parentDataProperty:"diskSize",rootData:h})||
(e=e===null?O.errors:O.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.disks!==void 0&&(L(t.disks,{instancePath:i+
"/disks",parentData:t,parentDataProperty:"disks",rootData:h})||(e=e===null?L.errors:L.errors.reduce((r,p)=>(r.
push(p),r),e),s=e.length)),t.networks!==void 0&&(N(t.networks,{instancePath:i+"/networks",parentData:t,parentDataProperty:"\
networks",rootData:h})||(e=e===null?N.errors:N.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.firmware!==
void 0&&(z(t.firmware,{instancePath:i+"/firmware",parentData:t,parentDataProperty:"firmware",rootData:h})||(e=
e===null?z.errors:z.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.tpm!==void 0&&(I(t.tpm,{instancePath:i+
"/tpm",parentData:t,parentDataProperty:"tpm",rootData:h})||(e=e===null?I.errors:I.errors.reduce((r,p)=>(r.push(
p),r),e),s=e.length)),t.graphics!==void 0&&(j(t.graphics,{instancePath:i+"/graphics",parentData:t,parentDataProperty:"\
graphics",rootData:h})||(e=e===null?j.errors:j.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.autostart!==
void 0&&(E(t.autostart,{instancePath:i+"/autostart",parentData:t,parentDataProperty:"autostart",rootData:h})||
(e=e===null?E.errors:E.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.protect!==void 0&&(B(t.protect,{instancePath:i+
"/protect",parentData:t,parentDataProperty:"protect",rootData:h})||(e=e===null?B.errors:B.errors.reduce((r,p)=>(r.
push(p),r),e),s=e.length)),t.shutdown!==void 0&&(T(t.shutdown,{instancePath:i+"/shutdown",parentData:t,parentDataProperty:"\
shutdown",rootData:h})||(e=e===null?T.errors:T.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.cloudInit!==
void 0&&(U(t.cloudInit,{instancePath:i+"/cloudInit",parentData:t,parentDataProperty:"cloudInit",rootData:h})||
(e=e===null?U.errors:U.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.ready!==void 0&&(_(t.ready,{instancePath:i+
"/ready",parentData:t,parentDataProperty:"ready",rootData:h})||(e=e===null?_.errors:_.errors.reduce((r,p)=>(r.
push(p),r),e),s=e.length)),t.sshUser!==void 0&&(K(t.sshUser,{instancePath:i+"/sshUser",parentData:t,parentDataProperty:"\
sshUser",rootData:h})||(e=e===null?K.errors:K.errors.reduce((r,p)=>(r.push(p),r),e),s=e.length)),t.rollout!==void 0){
let r=t.rollout;if(r&&typeof r=="object"&&!Array.isArray(r)){for(const p in r)if(!(p==="strategy"||p==="maxUna\
vailable")){const m={instancePath:i+"/rollout",schemaPath:"#/properties/rollout/additionalProperties",keyword:"\
additionalProperties",params:{additionalProperty:p},schema:!1,parentSchema:o.properties.rollout,data:r};e===null?
e=[m]:e.push(m),s++}if(r.strategy!==void 0){let p=r.strategy;if(!(p==="manual"||p==="rolling")){const m={instancePath:i+
"/rollout/strategy",schemaPath:"#/properties/rollout/properties/strategy/enum",keyword:"enum",params:{allowedValues:o.
properties.rollout.properties.strategy.enum},schema:o.properties.rollout.properties.strategy.enum,parentSchema:o.
properties.rollout.properties.strategy,data:p};e===null?e=[m]:e.push(m),s++}}if(r.maxUnavailable!==void 0){let p=r.
maxUnavailable;if(!(typeof p=="number"&&!(p%1)&&!isNaN(p)&&isFinite(p))){const m={instancePath:i+"/rollout/max\
Unavailable",schemaPath:"#/properties/rollout/properties/maxUnavailable/type",keyword:"type",params:{type:"int\
eger"},schema:o.properties.rollout.properties.maxUnavailable.type,parentSchema:o.properties.rollout.properties.
maxUnavailable,data:p};e===null?e=[m]:e.push(m),s++}if(typeof p=="number"&&isFinite(p)&&(p<1||isNaN(p))){const m={
instancePath:i+"/rollout/maxUnavailable",schemaPath:"#/properties/rollout/properties/maxUnavailable/minimum",keyword:"\
minimum",params:{comparison:">=",limit:1},schema:1,parentSchema:o.properties.rollout.properties.maxUnavailable,
data:p};e===null?e=[m]:e.push(m),s++}}}else{const p={instancePath:i+"/rollout",schemaPath:"#/properties/rollou\
t/type",keyword:"type",params:{type:"object"},schema:o.properties.rollout.type,parentSchema:o.properties.rollout,
data:r};e===null?e=[p]:e.push(p),s++}}}else{const r={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:o.type,parentSchema:o,data:t};e===null?e=[r]:e.push(r),s++}return q.errors=e,s===0}function Q(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:h=t}={}){let e=null,s=0;if(t&&typeof t=="object"&&
!Array.isArray(t)){if(t.version===void 0){const n={instancePath:i,schemaPath:"#/required",keyword:"required",params:{
missingProperty:"version"},schema:u.required,parentSchema:u,data:t};e===null?e=[n]:e.push(n),s++}if(t.name===void 0){
const n={instancePath:i,schemaPath:"#/required",keyword:"required",params:{missingProperty:"name"},schema:u.required,
parentSchema:u,data:t};e===null?e=[n]:e.push(n),s++}if(t.templates===void 0){const n={instancePath:i,schemaPath:"\
#/required",keyword:"required",params:{missingProperty:"templates"},schema:u.required,parentSchema:u,data:t};e===
null?e=[n]:e.push(n),s++}for(const n in t)if(!(n==="version"||n==="name"||n==="connection"||n==="storage"||n===
"templates"||ie.test(n))){const r={instancePath:i,schemaPath:"#/additionalProperties",keyword:"additionalPrope\
rties",params:{additionalProperty:n},schema:!1,parentSchema:u,data:t};e===null?e=[r]:e.push(r),s++}if(t.version!==
void 0){let n=t.version;if(n!==1){const r={instancePath:i+"/version",schemaPath:"#/properties/version/const",keyword:"\
const",params:{allowedValue:1},schema:1,parentSchema:u.properties.version,data:n};e===null?e=[r]:e.push(r),s++}}
if(t.name!==void 0){let n=t.name;if(typeof n=="string"){if(n.length>40){const r={instancePath:i+"/name",schemaPath:"\
#/properties/name/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:u.properties.name,data:n};
e===null?e=[r]:e.push(r),s++}if(!R.test(n)){const r={instancePath:i+"/name",schemaPath:"#/properties/name/patt\
ern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:u.
properties.name,data:n};e===null?e=[r]:e.push(r),s++}}else{const r={instancePath:i+"/name",schemaPath:"#/prope\
rties/name/type",keyword:"type",params:{type:"string"},schema:u.properties.name.type,parentSchema:u.properties.
name,data:n};e===null?e=[r]:e.push(r),s++}}if(t.connection!==void 0){let n=t.connection;if(typeof n=="string"){
if(n.length<1){const r={instancePath:i+"/connection",schemaPath:"#/properties/connection/minLength",keyword:"m\
inLength",params:{limit:1},schema:1,parentSchema:u.properties.connection,data:n};e===null?e=[r]:e.push(r),s++}
if(!S.test(n)){const r={instancePath:i+"/connection",schemaPath:"#/properties/connection/pattern",keyword:"pat\
tern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:u.properties.connection,
data:n};e===null?e=[r]:e.push(r),s++}}else{const r={instancePath:i+"/connection",schemaPath:"#/properties/conn\
ection/type",keyword:"type",params:{type:"string"},schema:u.properties.connection.type,parentSchema:u.properties.
connection,data:n};e===null?e=[r]:e.push(r),s++}}if(t.storage!==void 0){let n=t.storage;if(typeof n=="string"){
if(n.length<1){const r={instancePath:i+"/storage",schemaPath:"#/properties/storage/minLength",keyword:"minLeng\
th",params:{limit:1},schema:1,parentSchema:u.properties.storage,data:n};e===null?e=[r]:e.push(r),s++}if(!S.test(
n)){const r={instancePath:i+"/storage",schemaPath:"#/properties/storage/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:u.properties.storage,data:n};e===null?e=[r]:
e.push(r),s++}}else{const r={instancePath:i+"/storage",schemaPath:"#/properties/storage/type",keyword:"type",params:{
type:"string"},schema:u.properties.storage.type,parentSchema:u.properties.storage,data:n};e===null?e=[r]:e.push(
r),s++}}if(t.templates!==void 0){let n=t.templates;if(n&&typeof n=="object"&&!Array.isArray(n)){if(Object.keys(
n).length<1){const r={instancePath:i+"/templates",schemaPath:"#/properties/templates/minProperties",keyword:"m\
inProperties",params:{limit:1},schema:1,parentSchema:u.properties.templates,data:n};e===null?e=[r]:e.push(r),s++}
for(const r in n){const p=s;if(typeof r=="string"){if(r.length>40){const m={instancePath:i+"/templates",schemaPath:"\
#/properties/templates/propertyNames/maxLength",keyword:"maxLength",params:{limit:40},schema:40,parentSchema:u.
properties.templates.propertyNames,data:r,propertyName:r};e===null?e=[m]:e.push(m),s++}if(!R.test(r)){const m={
instancePath:i+"/templates",schemaPath:"#/properties/templates/propertyNames/pattern",keyword:"pattern",params:{
pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:u.properties.templates.
propertyNames,data:r,propertyName:r};e===null?e=[m]:e.push(m),s++}}else{const m={instancePath:i+"/templates",schemaPath:"\
#/properties/templates/propertyNames/type",keyword:"type",params:{type:"string"},schema:u.properties.templates.
propertyNames.type,parentSchema:u.properties.templates.propertyNames,data:r,propertyName:r};e===null?e=[m]:e.push(
m),s++}var a=p===s;if(!a){const m={instancePath:i+"/templates",schemaPath:"#/properties/templates/propertyName\
s",keyword:"propertyNames",params:{propertyName:r},schema:u.properties.templates.propertyNames,parentSchema:u.
properties.templates,data:n};e===null?e=[m]:e.push(m),s++}}for(const r in n)q(n[r],{instancePath:i+"/templates\
/"+r.replace(/~/g,"~0").replace(/\//g,"~1"),parentData:n,parentDataProperty:r,rootData:h})||(e=e===null?q.errors:
q.errors.reduce((p,m)=>(p.push(m),p),e),s=e.length)}else{const r={instancePath:i+"/templates",schemaPath:"#/pr\
operties/templates/type",keyword:"type",params:{type:"object"},schema:u.properties.templates.type,parentSchema:u.
properties.templates,data:n};e===null?e=[r]:e.push(r),s++}}}else{const n={instancePath:i,schemaPath:"#/type",keyword:"\
type",params:{type:"object"},schema:u.type,parentSchema:u,data:t};e===null?e=[n]:e.push(n),s++}return Q.errors=
e,s===0}
