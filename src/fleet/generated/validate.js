// Generated from schemas/fleet.schema.json by `npm run generate`. Do not edit.
"use strict";export const validate=C;export default C;const c={$schema:"http://json-schema.org/draft-07/schema#",title:"Fle\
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
#/definitions/shutdown"}}},template:{title:"TemplateEntry",type:"object",additionalProperties:!1,properties:{image:{
description:"A qcow2 or raw file, relative to the fleet file, or a volume on the host.",anyOf:[{type:"string",
minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"ImageEntry",type:"obj\
ect",additionalProperties:!1,properties:{volume:{description:"The volume's name, or the absolute path of a dis\
k on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},
pool:{description:"Its pool. The default is the fleet's storage.",type:"string",minLength:1,pattern:"^[^\\u0000\
-\\u001f]*$",errorMessage:"write it on one line"}}}]},domain:{description:"A libvirt domain: its hardware and \
all of its writable disks.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it o\
n one line"},xml:{description:"A domain XML file, relative to the fleet file. Its disk paths are the host's.",
type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},base:{description:"\
With `domain` or `xml`: qcow2 files on the host that take the place of its disks, by target device. `qq2 image\
 commit` writes this.",type:"object",propertyNames:{type:"string",pattern:"^[a-z]+$",errorMessage:"a disk is n\
amed by its target device, such as vda"},additionalProperties:{type:"string",pattern:"^/[^\\u0000-\\u001f]*$",
errorMessage:"give an absolute path on the host"}},copy:{description:"false backs clones by the host's disk it\
self, guarded by its fingerprint.",type:"boolean",default:!0},count:{description:"Clones are numbered from 1 t\
o this.",type:"integer",minimum:0,maximum:1e5,default:1},overrides:{description:"Settings for some clones, by \
number set, such as 8-10 or 1-5,^3. A later entry wins.",type:"object",additionalProperties:{$ref:"#/definitio\
ns/override"}},state:{$ref:"#/definitions/state"},memory:{$ref:"#/definitions/memory"},vcpus:{$ref:"#/definiti\
ons/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{$ref:"#/defi\
nitions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"#/defin\
itions/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{
$ref:"#/definitions/shutdown"}}}}},J=new RegExp("^x-","u"),Z=new RegExp("^[A-Za-z0-9][A-Za-z0-9_-]*$","u"),v=new RegExp(
"^[^\\u0000-\\u001f]*$","u"),p={title:"TemplateEntry",type:"object",additionalProperties:!1,properties:{image:{
description:"A qcow2 or raw file, relative to the fleet file, or a volume on the host.",anyOf:[{type:"string",
minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"ImageEntry",type:"obj\
ect",additionalProperties:!1,properties:{volume:{description:"The volume's name, or the absolute path of a dis\
k on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},
pool:{description:"Its pool. The default is the fleet's storage.",type:"string",minLength:1,pattern:"^[^\\u0000\
-\\u001f]*$",errorMessage:"write it on one line"}}}]},domain:{description:"A libvirt domain: its hardware and \
all of its writable disks.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it o\
n one line"},xml:{description:"A domain XML file, relative to the fleet file. Its disk paths are the host's.",
type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},base:{description:"\
With `domain` or `xml`: qcow2 files on the host that take the place of its disks, by target device. `qq2 image\
 commit` writes this.",type:"object",propertyNames:{type:"string",pattern:"^[a-z]+$",errorMessage:"a disk is n\
amed by its target device, such as vda"},additionalProperties:{type:"string",pattern:"^/[^\\u0000-\\u001f]*$",
errorMessage:"give an absolute path on the host"}},copy:{description:"false backs clones by the host's disk it\
self, guarded by its fingerprint.",type:"boolean",default:!0},count:{description:"Clones are numbered from 1 t\
o this.",type:"integer",minimum:0,maximum:1e5,default:1},overrides:{description:"Settings for some clones, by \
number set, such as 8-10 or 1-5,^3. A later entry wins.",type:"object",additionalProperties:{$ref:"#/definitio\
ns/override"}},state:{$ref:"#/definitions/state"},memory:{$ref:"#/definitions/memory"},vcpus:{$ref:"#/definiti\
ons/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{$ref:"#/defi\
nitions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"#/defin\
itions/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{
$ref:"#/definitions/shutdown"}}},H=Object.prototype.hasOwnProperty,Q=new RegExp("^[a-z]+$","u"),ee=new RegExp(
"^/[^\\u0000-\\u001f]*$","u"),E={title:"SettingsEntry",type:"object",additionalProperties:!1,properties:{state:{
$ref:"#/definitions/state"},memory:{$ref:"#/definitions/memory"},vcpus:{$ref:"#/definitions/vcpus"},diskSize:{
$ref:"#/definitions/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{$ref:"#/definitions/nics"},firmware:{
$ref:"#/definitions/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"#/definitions/graphics"},autostart:{
$ref:"#/definitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{$ref:"#/definitions/shutdown"}}},
q={description:"The power state to keep clones in. `any` leaves power alone.",enum:["running","off","paused","\
saved","any"],default:"running"};function S(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:l=t}={}){
let e=null,r=0;if(!(t==="running"||t==="off"||t==="paused"||t==="saved"||t==="any")){const o={instancePath:i,schemaPath:"\
#/enum",keyword:"enum",params:{allowedValues:q.enum},schema:q.enum,parentSchema:q,data:t};e===null?e=[o]:e.push(
o),r++}return S.errors=e,r===0}const R={description:"Memory, with a unit as libvirt reads it: G and GiB are po\
wers of 1024, GB of 1000.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes\
?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"},K=new RegExp("^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMG\
TPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$","u");function D(t,{instancePath:i="",parentData:w,parentDataProperty:k,
rootData:l=t}={}){let e=null,r=0;if(typeof t=="string"){if(!K.test(t)){const o={instancePath:i,schemaPath:"#/p\
attern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},
schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:R,data:t};e===null?
e=[o]:e.push(o),r++}}else{const o={instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:R.
type,parentSchema:R,data:t};e===null?e=[o]:e.push(o),r++}return D.errors=e,r===0}const I={description:"Virtual\
 CPUs.",type:"integer",minimum:1,maximum:4096};function A(t,{instancePath:i="",parentData:w,parentDataProperty:k,
rootData:l=t}={}){let e=null,r=0;if(!(typeof t=="number"&&!(t%1)&&!isNaN(t)&&isFinite(t))){const o={instancePath:i,
schemaPath:"#/type",keyword:"type",params:{type:"integer"},schema:I.type,parentSchema:I,data:t};e===null?e=[o]:
e.push(o),r++}if(typeof t=="number"&&isFinite(t)){if(t>4096||isNaN(t)){const o={instancePath:i,schemaPath:"#/m\
aximum",keyword:"maximum",params:{comparison:"<=",limit:4096},schema:4096,parentSchema:I,data:t};e===null?e=[o]:
e.push(o),r++}if(t<1||isNaN(t)){const o={instancePath:i,schemaPath:"#/minimum",keyword:"minimum",params:{comparison:"\
>=",limit:1},schema:1,parentSchema:I,data:t};e===null?e=[o]:e.push(o),r++}}return A.errors=e,r===0}const V={description:"\
Grows the first disk to this size. It never shrinks.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkm\
gtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"};function O(t,{instancePath:i="",
parentData:w,parentDataProperty:k,rootData:l=t}={}){let e=null,r=0;if(typeof t=="string"){if(!K.test(t)){const o={
instancePath:i,schemaPath:"#/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]\
([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",
parentSchema:V,data:t};e===null?e=[o]:e.push(o),r++}}else{const o={instancePath:i,schemaPath:"#/type",keyword:"\
type",params:{type:"string"},schema:V.type,parentSchema:V,data:t};e===null?e=[o]:e.push(o),r++}return O.errors=
e,r===0}const b={description:"Blank disks by name, one of each per clone. The guest sees the name as the disk'\
s serial number.",type:"object",maxProperties:16,propertyNames:{type:"string",pattern:"^[A-Za-z0-9][A-Za-z0-9_\
-]*$",maxLength:20,errorMessage:"a disk's name has up to 20 letters, digits, - and _, and begins with a letter\
 or digit"},additionalProperties:{description:"The disk's size.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\\
s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"}};function M(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:l=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&
!Array.isArray(t)){if(Object.keys(t).length>16){const a={instancePath:i,schemaPath:"#/maxProperties",keyword:"\
maxProperties",params:{limit:16},schema:16,parentSchema:b,data:t};e===null?e=[a]:e.push(a),r++}for(const a in t){
const s=r;if(typeof a=="string"){if(a.length>20){const n={instancePath:i,schemaPath:"#/propertyNames/maxLength",
keyword:"maxLength",params:{limit:20},schema:20,parentSchema:b.propertyNames,data:a,propertyName:a};e===null?e=
[n]:e.push(n),r++}if(!Z.test(a)){const n={instancePath:i,schemaPath:"#/propertyNames/pattern",keyword:"pattern",
params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:b.propertyNames,
data:a,propertyName:a};e===null?e=[n]:e.push(n),r++}}else{const n={instancePath:i,schemaPath:"#/propertyNames/\
type",keyword:"type",params:{type:"string"},schema:b.propertyNames.type,parentSchema:b.propertyNames,data:a,propertyName:a};
e===null?e=[n]:e.push(n),r++}var o=s===r;if(!o){const n={instancePath:i,schemaPath:"#/propertyNames",keyword:"\
propertyNames",params:{propertyName:a},schema:b.propertyNames,parentSchema:b,data:t};e===null?e=[n]:e.push(n),
r++}}for(const a in t){let s=t[a];if(typeof s=="string"){if(!K.test(s)){const n={instancePath:i+"/"+a.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperties/pattern",keyword:"pattern",params:{pattern:"\
^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMG\
TPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:b.additionalProperties,data:s};e===null?e=[n]:e.push(n),r++}}else{
const n={instancePath:i+"/"+a.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperties/type",
keyword:"type",params:{type:"string"},schema:b.additionalProperties.type,parentSchema:b.additionalProperties,data:s};
e===null?e=[n]:e.push(n),r++}}}else{const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"o\
bject"},schema:b.type,parentSchema:b,data:t};e===null?e=[a]:e.push(a),r++}return M.errors=e,r===0}const d={description:"\
One interface for each entry: a network's name, `user`, or a mapping.",type:"array",maxItems:16,items:{anyOf:[
{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"NicEnt\
ry",type:"object",additionalProperties:!1,properties:{network:{description:"A libvirt network's name.",type:"s\
tring",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},bridge:{description:"A\
 bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one \
line"}}}]}};function N(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:l=t}={}){let e=null,r=0;
if(Array.isArray(t)){if(t.length>16){const s={instancePath:i,schemaPath:"#/maxItems",keyword:"maxItems",params:{
limit:16},schema:16,parentSchema:d,data:t};e===null?e=[s]:e.push(s),r++}const a=t.length;for(let s=0;s<a;s++){
let n=t[s];const h=r;let f=!1;const g=r;if(typeof n=="string"){if(n.length<1){const P={instancePath:i+"/"+s,schemaPath:"\
#/items/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:d.items.anyOf[0],data:n};
e===null?e=[P]:e.push(P),r++}if(!v.test(n)){const P={instancePath:i+"/"+s,schemaPath:"#/items/anyOf/0/pattern",
keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.items.
anyOf[0],data:n};e===null?e=[P]:e.push(P),r++}}else{const P={instancePath:i+"/"+s,schemaPath:"#/items/anyOf/0/\
type",keyword:"type",params:{type:"string"},schema:d.items.anyOf[0].type,parentSchema:d.items.anyOf[0],data:n};
e===null?e=[P]:e.push(P),r++}var o=g===r;if(f=f||o,!f){const P=r;if(n&&typeof n=="object"&&!Array.isArray(n)){
for(const m in n)if(!(m==="network"||m==="bridge")){const y={instancePath:i+"/"+s,schemaPath:"#/items/anyOf/1/\
additionalProperties",keyword:"additionalProperties",params:{additionalProperty:m},schema:!1,parentSchema:d.items.
anyOf[1],data:n};e===null?e=[y]:e.push(y),r++}if(n.network!==void 0){let m=n.network;if(typeof m=="string"){if(m.
length<1){const y={instancePath:i+"/"+s+"/network",schemaPath:"#/items/anyOf/1/properties/network/minLength",keyword:"\
minLength",params:{limit:1},schema:1,parentSchema:d.items.anyOf[1].properties.network,data:m};e===null?e=[y]:e.
push(y),r++}if(!v.test(m)){const y={instancePath:i+"/"+s+"/network",schemaPath:"#/items/anyOf/1/properties/net\
work/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.
items.anyOf[1].properties.network,data:m};e===null?e=[y]:e.push(y),r++}}else{const y={instancePath:i+"/"+s+"/n\
etwork",schemaPath:"#/items/anyOf/1/properties/network/type",keyword:"type",params:{type:"string"},schema:d.items.
anyOf[1].properties.network.type,parentSchema:d.items.anyOf[1].properties.network,data:m};e===null?e=[y]:e.push(
y),r++}}if(n.bridge!==void 0){let m=n.bridge;if(typeof m=="string"){if(m.length<1){const y={instancePath:i+"/"+
s+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:d.items.anyOf[1].properties.bridge,data:m};e===null?e=[y]:e.push(y),r++}if(!v.test(m)){const y={instancePath:i+
"/"+s+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/pattern",keyword:"pattern",params:{pattern:"^[^\\\
u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.items.anyOf[1].properties.bridge,data:m};e===
null?e=[y]:e.push(y),r++}}else{const y={instancePath:i+"/"+s+"/bridge",schemaPath:"#/items/anyOf/1/properties/\
bridge/type",keyword:"type",params:{type:"string"},schema:d.items.anyOf[1].properties.bridge.type,parentSchema:d.
items.anyOf[1].properties.bridge,data:m};e===null?e=[y]:e.push(y),r++}}}else{const m={instancePath:i+"/"+s,schemaPath:"\
#/items/anyOf/1/type",keyword:"type",params:{type:"object"},schema:d.items.anyOf[1].type,parentSchema:d.items.
anyOf[1],data:n};e===null?e=[m]:e.push(m),r++}var o=P===r;f=f||o}if(f)r=h,e!==null&&(h?e.length=h:e=null);else{
const P={instancePath:i+"/"+s,schemaPath:"#/items/anyOf",keyword:"anyOf",params:{},schema:d.items.anyOf,parentSchema:d.
items,data:n};e===null?e=[P]:e.push(P),r++}}}else{const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"array"},schema:d.type,parentSchema:d,data:t};e===null?e=[a]:e.push(a),r++}return N.errors=e,r===0}const F={
description:"`uefi` gives each clone its own NVRAM.",enum:["bios","uefi"]};function z(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:l=t}={}){let e=null,r=0;if(!(t==="bios"||t==="uefi")){const o={instancePath:i,schemaPath:"\
#/enum",keyword:"enum",params:{allowedValues:F.enum},schema:F.enum,parentSchema:F,data:t};e===null?e=[o]:e.push(
o),r++}return z.errors=e,r===0}const W={description:"An emulated TPM 2.0. The host needs swtpm.",type:"boolean"};
function L(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:l=t}={}){let e=null,r=0;if(typeof t!=
"boolean"){const o={instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:W.type,parentSchema:W,
data:t};e===null?e=[o]:e.push(o),r++}return L.errors=e,r===0}const U={description:"A display that listens on l\
oopback.",enum:["none","spice","vnc"]};function x(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:l=t}={}){
let e=null,r=0;if(!(t==="none"||t==="spice"||t==="vnc")){const o={instancePath:i,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:U.enum},schema:U.enum,parentSchema:U,data:t};e===null?e=[o]:e.push(o),r++}return x.
errors=e,r===0}const X={description:"Start clones when the host starts.",type:"boolean",default:!1};function B(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:l=t}={}){let e=null,r=0;if(typeof t!="boolean"){const o={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:X.type,parentSchema:X,data:t};
e===null?e=[o]:e.push(o),r++}return B.errors=e,r===0}const Y={description:"Refuse to remove or replace clones.\
 It is kept on the clone, so deleting the template does not lift it.",type:"boolean",default:!1};function j(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:l=t}={}){let e=null,r=0;if(typeof t!="boolean"){const o={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:Y.type,parentSchema:Y,data:t};
e===null?e=[o]:e.push(o),r++}return j.errors=e,r===0}const $={description:"How guests are shut down.",type:"ob\
ject",additionalProperties:!1,properties:{timeout:{description:"How long a guest has to shut down.",type:"stri\
ng",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or 5m",default:"\
60s"},force:{description:"Power off a guest that has not shut down by then, instead of failing.",type:"boolean",
default:!1}}},te=new RegExp("^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$","u");function T(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:l=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){for(const o in t)
if(!(o==="timeout"||o==="force")){const a={instancePath:i,schemaPath:"#/additionalProperties",keyword:"additio\
nalProperties",params:{additionalProperty:o},schema:!1,parentSchema:$,data:t};e===null?e=[a]:e.push(a),r++}if(t.
timeout!==void 0){let o=t.timeout;if(typeof o=="string"){if(!te.test(o)){const a={instancePath:i+"/timeout",schemaPath:"\
#/properties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"\
^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:$.properties.timeout,data:o};e===null?e=[a]:e.push(a),r++}}else{
const a={instancePath:i+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:$.properties.timeout.type,parentSchema:$.properties.timeout,data:o};e===null?e=[a]:e.push(a),r++}}if(t.
force!==void 0){let o=t.force;if(typeof o!="boolean"){const a={instancePath:i+"/force",schemaPath:"#/propertie\
s/force/type",keyword:"type",params:{type:"boolean"},schema:$.properties.force.type,parentSchema:$.properties.
force,data:o};e===null?e=[a]:e.push(a),r++}}}else{const o={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:$.type,parentSchema:$,data:t};e===null?e=[o]:e.push(o),r++}return T.errors=e,r===0}function _(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:l=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&
!Array.isArray(t)){for(const o in t)if(!H.call(E.properties,o)){const a={instancePath:i,schemaPath:"#/addition\
alProperties",keyword:"additionalProperties",params:{additionalProperty:o},schema:!1,parentSchema:E,data:t};e===
null?e=[a]:e.push(a),r++}t.state!==void 0&&(S(t.state,{instancePath:i+"/state",parentData:t,parentDataProperty:"\
state",rootData:l})||(e=e===null?S.errors:e.concat(S.errors),r=e.length)),t.memory!==void 0&&(D(t.memory,{instancePath:i+
"/memory",parentData:t,parentDataProperty:"memory",rootData:l})||(e=e===null?D.errors:e.concat(D.errors),r=e.length)),
t.vcpus!==void 0&&(A(t.vcpus,{instancePath:i+"/vcpus",parentData:t,parentDataProperty:"vcpus",rootData:l})||(e=
e===null?A.errors:e.concat(A.errors),r=e.length)),t.diskSize!==void 0&&(O(t.diskSize,{instancePath:i+"/diskSiz\
e",parentData:t,parentDataProperty:"diskSize",rootData:l})||(e=e===null?O.errors:e.concat(O.errors),r=e.length)),
t.disks!==void 0&&(M(t.disks,{instancePath:i+"/disks",parentData:t,parentDataProperty:"disks",rootData:l})||(e=
e===null?M.errors:e.concat(M.errors),r=e.length)),t.networks!==void 0&&(N(t.networks,{instancePath:i+"/network\
s",parentData:t,parentDataProperty:"networks",rootData:l})||(e=e===null?N.errors:e.concat(N.errors),r=e.length)),
t.firmware!==void 0&&(z(t.firmware,{instancePath:i+"/firmware",parentData:t,parentDataProperty:"firmware",rootData:l})||
(e=e===null?z.errors:e.concat(z.errors),r=e.length)),t.tpm!==void 0&&(L(t.tpm,{instancePath:i+"/tpm",parentData:t,
parentDataProperty:"tpm",rootData:l})||(e=e===null?L.errors:e.concat(L.errors),r=e.length)),t.graphics!==void 0&&
(x(t.graphics,{instancePath:i+"/graphics",parentData:t,parentDataProperty:"graphics",rootData:l})||(e=e===null?
x.errors:e.concat(x.errors),r=e.length)),t.autostart!==void 0&&(B(t.autostart,{instancePath:i+"/autostart",parentData:t,
parentDataProperty:"autostart",rootData:l})||(e=e===null?B.errors:e.concat(B.errors),r=e.length)),t.protect!==
void 0&&(j(t.protect,{instancePath:i+"/protect",parentData:t,parentDataProperty:"protect",rootData:l})||(e=e===
null?j.errors:e.concat(j.errors),r=e.length)),t.shutdown!==void 0&&(T(t.shutdown,{instancePath:i+"/shutdown",parentData:t,
parentDataProperty:"shutdown",rootData:l})||(e=e===null?T.errors:e.concat(T.errors),r=e.length))}else{const o={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:E.type,parentSchema:E,data:t};
e===null?e=[o]:e.push(o),r++}return _.errors=e,r===0}function G(t,{instancePath:i="",parentData:w,parentDataProperty:k,
rootData:l=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){for(const s in t)if(!H.call(p.properties,
s)){const n={instancePath:i,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:s},
schema:!1,parentSchema:p,data:t};e===null?e=[n]:e.push(n),r++}if(t.image!==void 0){let s=t.image;const n=r;let h=!1;
const f=r;if(typeof s=="string"){if(s.length<1){const g={instancePath:i+"/image",schemaPath:"#/properties/imag\
e/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:p.properties.image.anyOf[0],data:s};
e===null?e=[g]:e.push(g),r++}if(!v.test(s)){const g={instancePath:i+"/image",schemaPath:"#/properties/image/an\
yOf/0/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:p.
properties.image.anyOf[0],data:s};e===null?e=[g]:e.push(g),r++}}else{const g={instancePath:i+"/image",schemaPath:"\
#/properties/image/anyOf/0/type",keyword:"type",params:{type:"string"},schema:p.properties.image.anyOf[0].type,
parentSchema:p.properties.image.anyOf[0],data:s};e===null?e=[g]:e.push(g),r++}var o=f===r;if(h=h||o,!h){const g=r;
if(s&&typeof s=="object"&&!Array.isArray(s)){for(const u in s)if(!(u==="volume"||u==="pool")){const m={instancePath:i+
"/image",schemaPath:"#/properties/image/anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:u},
schema:!1,parentSchema:p.properties.image.anyOf[1],data:s};e===null?e=[m]:e.push(m),r++}if(s.volume!==void 0){
let u=s.volume;if(typeof u=="string"){if(u.length<1){const m={instancePath:i+"/image/volume",schemaPath:"#/pro\
perties/image/anyOf/1/properties/volume/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:p.
properties.image.anyOf[1].properties.volume,data:u};e===null?e=[m]:e.push(m),r++}if(!v.test(u)){const m={instancePath:i+
"/image/volume",schemaPath:"#/properties/image/anyOf/1/properties/volume/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:p.properties.image.anyOf[1].properties.volume,
data:u};e===null?e=[m]:e.push(m),r++}}else{const m={instancePath:i+"/image/volume",schemaPath:"#/properties/im\
age/anyOf/1/properties/volume/type",keyword:"type",params:{type:"string"},schema:p.properties.image.anyOf[1].properties.
volume.type,parentSchema:p.properties.image.anyOf[1].properties.volume,data:u};e===null?e=[m]:e.push(m),r++}}if(s.
pool!==void 0){let u=s.pool;if(typeof u=="string"){if(u.length<1){const m={instancePath:i+"/image/pool",schemaPath:"\
#/properties/image/anyOf/1/properties/pool/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:p.
properties.image.anyOf[1].properties.pool,data:u};e===null?e=[m]:e.push(m),r++}if(!v.test(u)){const m={instancePath:i+
"/image/pool",schemaPath:"#/properties/image/anyOf/1/properties/pool/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:p.properties.image.anyOf[1].properties.pool,
data:u};e===null?e=[m]:e.push(m),r++}}else{const m={instancePath:i+"/image/pool",schemaPath:"#/properties/imag\
e/anyOf/1/properties/pool/type",keyword:"type",params:{type:"string"},schema:p.properties.image.anyOf[1].properties.
pool.type,parentSchema:p.properties.image.anyOf[1].properties.pool,data:u};e===null?e=[m]:e.push(m),r++}}}else{
const u={instancePath:i+"/image",schemaPath:"#/properties/image/anyOf/1/type",keyword:"type",params:{type:"obj\
ect"},schema:p.properties.image.anyOf[1].type,parentSchema:p.properties.image.anyOf[1],data:s};e===null?e=[u]:
e.push(u),r++}var o=g===r;h=h||o}if(h)r=n,e!==null&&(n?e.length=n:e=null);else{const g={instancePath:i+"/image",
schemaPath:"#/properties/image/anyOf",keyword:"anyOf",params:{},schema:p.properties.image.anyOf,parentSchema:p.
properties.image,data:s};e===null?e=[g]:e.push(g),r++}}if(t.domain!==void 0){let s=t.domain;if(typeof s=="stri\
ng"){if(s.length<1){const n={instancePath:i+"/domain",schemaPath:"#/properties/domain/minLength",keyword:"minL\
ength",params:{limit:1},schema:1,parentSchema:p.properties.domain,data:s};e===null?e=[n]:e.push(n),r++}if(!v.test(
s)){const n={instancePath:i+"/domain",schemaPath:"#/properties/domain/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:p.properties.domain,data:s};e===null?e=[n]:
e.push(n),r++}}else{const n={instancePath:i+"/domain",schemaPath:"#/properties/domain/type",keyword:"type",params:{
type:"string"},schema:p.properties.domain.type,parentSchema:p.properties.domain,data:s};e===null?e=[n]:e.push(
n),r++}}if(t.xml!==void 0){let s=t.xml;if(typeof s=="string"){if(s.length<1){const n={instancePath:i+"/xml",schemaPath:"\
#/properties/xml/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:p.properties.xml,data:s};
e===null?e=[n]:e.push(n),r++}if(!v.test(s)){const n={instancePath:i+"/xml",schemaPath:"#/properties/xml/patter\
n",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:p.properties.
xml,data:s};e===null?e=[n]:e.push(n),r++}}else{const n={instancePath:i+"/xml",schemaPath:"#/properties/xml/typ\
e",keyword:"type",params:{type:"string"},schema:p.properties.xml.type,parentSchema:p.properties.xml,data:s};e===
null?e=[n]:e.push(n),r++}}if(t.base!==void 0){let s=t.base;if(s&&typeof s=="object"&&!Array.isArray(s)){for(const n in s){
const h=r;if(typeof n=="string"){if(!Q.test(n)){const f={instancePath:i+"/base",schemaPath:"#/properties/base/\
propertyNames/pattern",keyword:"pattern",params:{pattern:"^[a-z]+$"},schema:"^[a-z]+$",parentSchema:p.properties.
base.propertyNames,data:n,propertyName:n};e===null?e=[f]:e.push(f),r++}}else{const f={instancePath:i+"/base",schemaPath:"\
#/properties/base/propertyNames/type",keyword:"type",params:{type:"string"},schema:p.properties.base.propertyNames.
type,parentSchema:p.properties.base.propertyNames,data:n,propertyName:n};e===null?e=[f]:e.push(f),r++}var a=h===
r;if(!a){const f={instancePath:i+"/base",schemaPath:"#/properties/base/propertyNames",keyword:"propertyNames",
params:{propertyName:n},schema:p.properties.base.propertyNames,parentSchema:p.properties.base,data:s};e===null?
e=[f]:e.push(f),r++}}for(const n in s){let h=s[n];if(typeof h=="string"){if(!ee.test(h)){const f={instancePath:i+
"/base/"+n.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/base/additionalProperties/pattern",
keyword:"pattern",params:{pattern:"^/[^\\u0000-\\u001f]*$"},schema:"^/[^\\u0000-\\u001f]*$",parentSchema:p.properties.
base.additionalProperties,data:h};e===null?e=[f]:e.push(f),r++}}else{const f={instancePath:i+"/base/"+n.replace(
/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/properties/base/additionalProperties/type",keyword:"type",params:{
type:"string"},schema:p.properties.base.additionalProperties.type,parentSchema:p.properties.base.additionalProperties,
data:h};e===null?e=[f]:e.push(f),r++}}}else{const n={instancePath:i+"/base",schemaPath:"#/properties/base/type",
keyword:"type",params:{type:"object"},schema:p.properties.base.type,parentSchema:p.properties.base,data:s};e===
null?e=[n]:e.push(n),r++}}if(t.copy!==void 0){let s=t.copy;if(typeof s!="boolean"){const n={instancePath:i+"/c\
opy",schemaPath:"#/properties/copy/type",keyword:"type",params:{type:"boolean"},schema:p.properties.copy.type,
parentSchema:p.properties.copy,data:s};e===null?e=[n]:e.push(n),r++}}if(t.count!==void 0){let s=t.count;if(!(typeof s==
"number"&&!(s%1)&&!isNaN(s)&&isFinite(s))){const n={instancePath:i+"/count",schemaPath:"#/properties/count/typ\
e",keyword:"type",params:{type:"integer"},schema:p.properties.count.type,parentSchema:p.properties.count,data:s};
e===null?e=[n]:e.push(n),r++}if(typeof s=="number"&&isFinite(s)){if(s>1e5||isNaN(s)){const n={instancePath:i+"\
/count",schemaPath:"#/properties/count/maximum",keyword:"maximum",params:{comparison:"<=",limit:1e5},schema:1e5,
parentSchema:p.properties.count,data:s};e===null?e=[n]:e.push(n),r++}if(s<0||isNaN(s)){const n={instancePath:i+
"/count",schemaPath:"#/properties/count/minimum",keyword:"minimum",params:{comparison:">=",limit:0},schema:0,parentSchema:p.
properties.count,data:s};e===null?e=[n]:e.push(n),r++}}}if(t.overrides!==void 0){let s=t.overrides;if(s&&typeof s==
"object"&&!Array.isArray(s))for(const n in s)_(s[n],{instancePath:i+"/overrides/"+n.replace(/~/g,"~0").replace(
/\//g,"~1"),parentData:s,parentDataProperty:n,rootData:l})||(e=e===null?_.errors:e.concat(_.errors),r=e.length);else{
const n={instancePath:i+"/overrides",schemaPath:"#/properties/overrides/type",keyword:"type",params:{type:"obj\
ect"},schema:p.properties.overrides.type,parentSchema:p.properties.overrides,data:s};e===null?e=[n]:e.push(n),
r++}}t.state!==void 0&&(S(t.state,{instancePath:i+"/state",parentData:t,parentDataProperty:"state",rootData:l})||
(e=e===null?S.errors:e.concat(S.errors),r=e.length)),t.memory!==void 0&&(D(t.memory,{instancePath:i+"/memory",
parentData:t,parentDataProperty:"memory",rootData:l})||(e=e===null?D.errors:e.concat(D.errors),r=e.length)),t.
vcpus!==void 0&&(A(t.vcpus,{instancePath:i+"/vcpus",parentData:t,parentDataProperty:"vcpus",rootData:l})||(e=e===
null?A.errors:e.concat(A.errors),r=e.length)),t.diskSize!==void 0&&(O(t.diskSize,{instancePath:i+"/diskSize",parentData:t,
parentDataProperty:"diskSize",rootData:l})||(e=e===null?O.errors:e.concat(O.errors),r=e.length)),t.disks!==void 0&&
(M(t.disks,{instancePath:i+"/disks",parentData:t,parentDataProperty:"disks",rootData:l})||(e=e===null?M.errors:
e.concat(M.errors),r=e.length)),t.networks!==void 0&&(N(t.networks,{instancePath:i+"/networks",parentData:t,parentDataProperty:"\
networks",rootData:l})||(e=e===null?N.errors:e.concat(N.errors),r=e.length)),t.firmware!==void 0&&(z(t.firmware,
{instancePath:i+"/firmware",parentData:t,parentDataProperty:"firmware",rootData:l})||(e=e===null?z.errors:e.concat(
z.errors),r=e.length)),t.tpm!==void 0&&(L(t.tpm,{instancePath:i+"/tpm",parentData:t,parentDataProperty:"tpm",rootData:l})||
(e=e===null?L.errors:e.concat(L.errors),r=e.length)),t.graphics!==void 0&&(x(t.graphics,{instancePath:i+"/grap\
hics",parentData:t,parentDataProperty:"graphics",rootData:l})||(e=e===null?x.errors:e.concat(x.errors),r=e.length)),
t.autostart!==void 0&&(B(t.autostart,{instancePath:i+"/autostart",parentData:t,parentDataProperty:"autostart",
rootData:l})||(e=e===null?B.errors:e.concat(B.errors),r=e.length)),t.protect!==void 0&&(j(t.protect,{instancePath:i+
"/protect",parentData:t,parentDataProperty:"protect",rootData:l})||(e=e===null?j.errors:e.concat(j.errors),r=e.
length)),t.shutdown!==void 0&&(T(t.shutdown,{instancePath:i+"/shutdown",parentData:t,parentDataProperty:"shutd\
own",rootData:l})||(e=e===null?T.errors:e.concat(T.errors),r=e.length))}else{const s={instancePath:i,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:p.type,parentSchema:p,data:t};e===null?e=[s]:e.push(s),r++}
return G.errors=e,r===0}function C(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:l=t}={}){let e=null,
r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){if(t.version===void 0){const a={instancePath:i,schemaPath:"#/\
required",keyword:"required",params:{missingProperty:"version"},schema:c.required,parentSchema:c,data:t};e===null?
e=[a]:e.push(a),r++}if(t.name===void 0){const a={instancePath:i,schemaPath:"#/required",keyword:"required",params:{
missingProperty:"name"},schema:c.required,parentSchema:c,data:t};e===null?e=[a]:e.push(a),r++}if(t.templates===
void 0){const a={instancePath:i,schemaPath:"#/required",keyword:"required",params:{missingProperty:"templates"},
schema:c.required,parentSchema:c,data:t};e===null?e=[a]:e.push(a),r++}for(const a in t)if(!(a==="version"||a===
"name"||a==="connection"||a==="storage"||a==="templates"||J.test(a))){const s={instancePath:i,schemaPath:"#/ad\
ditionalProperties",keyword:"additionalProperties",params:{additionalProperty:a},schema:!1,parentSchema:c,data:t};
e===null?e=[s]:e.push(s),r++}if(t.version!==void 0){let a=t.version;if(a!==1){const s={instancePath:i+"/versio\
n",schemaPath:"#/properties/version/const",keyword:"const",params:{allowedValue:1},schema:1,parentSchema:c.properties.
version,data:a};e===null?e=[s]:e.push(s),r++}}if(t.name!==void 0){let a=t.name;if(typeof a=="string"){if(a.length>
40){const s={instancePath:i+"/name",schemaPath:"#/properties/name/maxLength",keyword:"maxLength",params:{limit:40},
schema:40,parentSchema:c.properties.name,data:a};e===null?e=[s]:e.push(s),r++}if(!Z.test(a)){const s={instancePath:i+
"/name",schemaPath:"#/properties/name/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},
schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:c.properties.name,data:a};e===null?e=[s]:e.push(s),r++}}else{
const s={instancePath:i+"/name",schemaPath:"#/properties/name/type",keyword:"type",params:{type:"string"},schema:c.
properties.name.type,parentSchema:c.properties.name,data:a};e===null?e=[s]:e.push(s),r++}}if(t.connection!==void 0){
let a=t.connection;if(typeof a=="string"){if(a.length<1){const s={instancePath:i+"/connection",schemaPath:"#/p\
roperties/connection/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:c.properties.connection,
data:a};e===null?e=[s]:e.push(s),r++}if(!v.test(a)){const s={instancePath:i+"/connection",schemaPath:"#/proper\
ties/connection/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*\
$",parentSchema:c.properties.connection,data:a};e===null?e=[s]:e.push(s),r++}}else{const s={instancePath:i+"/c\
onnection",schemaPath:"#/properties/connection/type",keyword:"type",params:{type:"string"},schema:c.properties.
connection.type,parentSchema:c.properties.connection,data:a};e===null?e=[s]:e.push(s),r++}}if(t.storage!==void 0){
let a=t.storage;if(typeof a=="string"){if(a.length<1){const s={instancePath:i+"/storage",schemaPath:"#/propert\
ies/storage/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:c.properties.storage,data:a};
e===null?e=[s]:e.push(s),r++}if(!v.test(a)){const s={instancePath:i+"/storage",schemaPath:"#/properties/storag\
e/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:c.
properties.storage,data:a};e===null?e=[s]:e.push(s),r++}}else{const s={instancePath:i+"/storage",schemaPath:"#\
/properties/storage/type",keyword:"type",params:{type:"string"},schema:c.properties.storage.type,parentSchema:c.
properties.storage,data:a};e===null?e=[s]:e.push(s),r++}}if(t.templates!==void 0){let a=t.templates;if(a&&typeof a==
"object"&&!Array.isArray(a)){if(Object.keys(a).length<1){const s={instancePath:i+"/templates",schemaPath:"#/pr\
operties/templates/minProperties",keyword:"minProperties",params:{limit:1},schema:1,parentSchema:c.properties.
templates,data:a};e===null?e=[s]:e.push(s),r++}for(const s in a){const n=r;if(typeof s=="string"){if(s.length>
40){const h={instancePath:i+"/templates",schemaPath:"#/properties/templates/propertyNames/maxLength",keyword:"\
maxLength",params:{limit:40},schema:40,parentSchema:c.properties.templates.propertyNames,data:s,propertyName:s};
e===null?e=[h]:e.push(h),r++}if(!Z.test(s)){const h={instancePath:i+"/templates",schemaPath:"#/properties/temp\
lates/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z\
0-9][A-Za-z0-9_-]*$",parentSchema:c.properties.templates.propertyNames,data:s,propertyName:s};e===null?e=[h]:e.
push(h),r++}}else{const h={instancePath:i+"/templates",schemaPath:"#/properties/templates/propertyNames/type",
keyword:"type",params:{type:"string"},schema:c.properties.templates.propertyNames.type,parentSchema:c.properties.
templates.propertyNames,data:s,propertyName:s};e===null?e=[h]:e.push(h),r++}var o=n===r;if(!o){const h={instancePath:i+
"/templates",schemaPath:"#/properties/templates/propertyNames",keyword:"propertyNames",params:{propertyName:s},
schema:c.properties.templates.propertyNames,parentSchema:c.properties.templates,data:a};e===null?e=[h]:e.push(
h),r++}}for(const s in a)G(a[s],{instancePath:i+"/templates/"+s.replace(/~/g,"~0").replace(/\//g,"~1"),parentData:a,
parentDataProperty:s,rootData:l})||(e=e===null?G.errors:e.concat(G.errors),r=e.length)}else{const s={instancePath:i+
"/templates",schemaPath:"#/properties/templates/type",keyword:"type",params:{type:"object"},schema:c.properties.
templates.type,parentSchema:c.properties.templates,data:a};e===null?e=[s]:e.push(s),r++}}}else{const a={instancePath:i,
schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:c.type,parentSchema:c,data:t};e===null?e=[a]:
e.push(a),r++}return C.errors=e,r===0}
