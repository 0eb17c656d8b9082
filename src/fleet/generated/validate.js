// Generated from schemas/fleet.schema.json by `npm run generate`. Do not edit.
"use strict";export const validate=U;export default U;const c={$schema:"http://json-schema.org/draft-07/schema#",title:"Fle\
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
type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},copy:{description:"\
false backs clones by the host's disk itself, guarded by its fingerprint.",type:"boolean",default:!0},count:{description:"\
Clones are numbered from 1 to this.",type:"integer",minimum:0,maximum:1e5,default:1},overrides:{description:"S\
ettings for some clones, by number set, such as 8-10 or 1-5,^3. A later entry wins.",type:"object",additionalProperties:{
$ref:"#/definitions/override"}},state:{$ref:"#/definitions/state"},memory:{$ref:"#/definitions/memory"},vcpus:{
$ref:"#/definitions/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{
$ref:"#/definitions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"\
#/definitions/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{
$ref:"#/definitions/shutdown"}}}}},J=new RegExp("^x-","u"),_=new RegExp("^[A-Za-z0-9][A-Za-z0-9_-]*$","u"),b=new RegExp(
"^[^\\u0000-\\u001f]*$","u"),m={title:"TemplateEntry",type:"object",additionalProperties:!1,properties:{image:{
description:"A qcow2 or raw file, relative to the fleet file, or a volume on the host.",anyOf:[{type:"string",
minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"ImageEntry",type:"obj\
ect",additionalProperties:!1,properties:{volume:{description:"The volume's name, or the absolute path of a dis\
k on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},
pool:{description:"Its pool. The default is the fleet's storage.",type:"string",minLength:1,pattern:"^[^\\u0000\
-\\u001f]*$",errorMessage:"write it on one line"}}}]},domain:{description:"A libvirt domain: its hardware and \
all of its writable disks.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it o\
n one line"},xml:{description:"A domain XML file, relative to the fleet file. Its disk paths are the host's.",
type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},copy:{description:"\
false backs clones by the host's disk itself, guarded by its fingerprint.",type:"boolean",default:!0},count:{description:"\
Clones are numbered from 1 to this.",type:"integer",minimum:0,maximum:1e5,default:1},overrides:{description:"S\
ettings for some clones, by number set, such as 8-10 or 1-5,^3. A later entry wins.",type:"object",additionalProperties:{
$ref:"#/definitions/override"}},state:{$ref:"#/definitions/state"},memory:{$ref:"#/definitions/memory"},vcpus:{
$ref:"#/definitions/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{
$ref:"#/definitions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"\
#/definitions/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{
$ref:"#/definitions/shutdown"}}},C=Object.prototype.hasOwnProperty,T={title:"SettingsEntry",type:"object",additionalProperties:!1,
properties:{state:{$ref:"#/definitions/state"},memory:{$ref:"#/definitions/memory"},vcpus:{$ref:"#/definitions\
/vcpus"},diskSize:{$ref:"#/definitions/diskSize"},disks:{$ref:"#/definitions/disks"},networks:{$ref:"#/definit\
ions/nics"},firmware:{$ref:"#/definitions/firmware"},tpm:{$ref:"#/definitions/tpm"},graphics:{$ref:"#/definiti\
ons/graphics"},autostart:{$ref:"#/definitions/autostart"},protect:{$ref:"#/definitions/protect"},shutdown:{$ref:"\
#/definitions/shutdown"}}},Z={description:"The power state to keep clones in. `any` leaves power alone.",enum:[
"running","off","paused","saved","any"],default:"running"};function $(t,{instancePath:i="",parentData:w,parentDataProperty:k,
rootData:p=t}={}){let e=null,r=0;if(!(t==="running"||t==="off"||t==="paused"||t==="saved"||t==="any")){const a={
instancePath:i,schemaPath:"#/enum",keyword:"enum",params:{allowedValues:Z.enum},schema:Z.enum,parentSchema:Z,data:t};
e===null?e=[a]:e.push(a),r++}return $.errors=e,r===0}const q={description:"Memory, with a unit as libvirt read\
s it: G and GiB are powers of 1024, GB of 1000.",type:"string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp](\
[iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 512MiB or 2GiB"},K=new RegExp("^\\s*[0-\
9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$","u");function S(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:p=t}={}){let e=null,r=0;if(typeof t=="string"){if(!K.test(t)){const a={instancePath:i,
schemaPath:"#/pattern",keyword:"pattern",params:{pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[b\
B]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:q,
data:t};e===null?e=[a]:e.push(a),r++}}else{const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"string"},schema:q.type,parentSchema:q,data:t};e===null?e=[a]:e.push(a),r++}return S.errors=e,r===0}const E={
description:"Virtual CPUs.",type:"integer",minimum:1,maximum:4096};function D(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:p=t}={}){let e=null,r=0;if(!(typeof t=="number"&&!(t%1)&&!isNaN(t)&&isFinite(t))){
const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"integer"},schema:E.type,parentSchema:E,
data:t};e===null?e=[a]:e.push(a),r++}if(typeof t=="number"&&isFinite(t)){if(t>4096||isNaN(t)){const a={instancePath:i,
schemaPath:"#/maximum",keyword:"maximum",params:{comparison:"<=",limit:4096},schema:4096,parentSchema:E,data:t};
e===null?e=[a]:e.push(a),r++}if(t<1||isNaN(t)){const a={instancePath:i,schemaPath:"#/minimum",keyword:"minimum",
params:{comparison:">=",limit:1},schema:1,parentSchema:E,data:t};e===null?e=[a]:e.push(a),r++}}return D.errors=
e,r===0}const R={description:"Grows the first disk to this size. It never shrinks.",type:"string",pattern:"^\\s\
*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size needs a unit, as in 5\
12MiB or 2GiB"};function O(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:p=t}={}){let e=null,
r=0;if(typeof t=="string"){if(!K.test(t)){const a={instancePath:i,schemaPath:"#/pattern",keyword:"pattern",params:{
pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)\
?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:R,data:t};e===null?e=[a]:e.push(a),r++}}else{const a={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"string"},schema:R.type,parentSchema:R,data:t};
e===null?e=[a]:e.push(a),r++}return O.errors=e,r===0}const P={description:"Blank disks by name, one of each pe\
r clone. The guest sees the name as the disk's serial number.",type:"object",maxProperties:16,propertyNames:{type:"\
string",pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$",maxLength:20,errorMessage:"a disk's name has up to 20 letters, d\
igits, - and _, and begins with a letter or digit"},additionalProperties:{description:"The disk's size.",type:"\
string",pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",errorMessage:"a size \
needs a unit, as in 512MiB or 2GiB"}};function A(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:p=t}={}){
let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){if(Object.keys(t).length>16){const s={instancePath:i,
schemaPath:"#/maxProperties",keyword:"maxProperties",params:{limit:16},schema:16,parentSchema:P,data:t};e===null?
e=[s]:e.push(s),r++}for(const s in t){const n=r;if(typeof s=="string"){if(s.length>20){const o={instancePath:i,
schemaPath:"#/propertyNames/maxLength",keyword:"maxLength",params:{limit:20},schema:20,parentSchema:P.propertyNames,
data:s,propertyName:s};e===null?e=[o]:e.push(o),r++}if(!_.test(s)){const o={instancePath:i,schemaPath:"#/prope\
rtyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z0-9][A-Za-z\
0-9_-]*$",parentSchema:P.propertyNames,data:s,propertyName:s};e===null?e=[o]:e.push(o),r++}}else{const o={instancePath:i,
schemaPath:"#/propertyNames/type",keyword:"type",params:{type:"string"},schema:P.propertyNames.type,parentSchema:P.
propertyNames,data:s,propertyName:s};e===null?e=[o]:e.push(o),r++}var a=n===r;if(!a){const o={instancePath:i,schemaPath:"\
#/propertyNames",keyword:"propertyNames",params:{propertyName:s},schema:P.propertyNames,parentSchema:P,data:t};
e===null?e=[o]:e.push(o),r++}}for(const s in t){let n=t[s];if(typeof n=="string"){if(!K.test(n)){const o={instancePath:i+
"/"+s.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additionalProperties/pattern",keyword:"pattern",params:{
pattern:"^\\s*[0-9]+(\\.[0-9]+)?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$"},schema:"^\\s*[0-9]+(\\.[0-9]+)\
?\\s?([KMGTPkmgtp]([iI]?[bB])?|[bB]|bytes?)\\s*$",parentSchema:P.additionalProperties,data:n};e===null?e=[o]:e.
push(o),r++}}else{const o={instancePath:i+"/"+s.replace(/~/g,"~0").replace(/\//g,"~1"),schemaPath:"#/additiona\
lProperties/type",keyword:"type",params:{type:"string"},schema:P.additionalProperties.type,parentSchema:P.additionalProperties,
data:n};e===null?e=[o]:e.push(o),r++}}}else{const s={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:P.type,parentSchema:P,data:t};e===null?e=[s]:e.push(s),r++}return A.errors=e,r===0}const d={
description:"One interface for each entry: a network's name, `user`, or a mapping.",type:"array",maxItems:16,items:{
anyOf:[{type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},{title:"\
NicEntry",type:"object",additionalProperties:!1,properties:{network:{description:"A libvirt network's name.",type:"\
string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one line"},bridge:{description:"\
A bridge on the host.",type:"string",minLength:1,pattern:"^[^\\u0000-\\u001f]*$",errorMessage:"write it on one\
 line"}}}]}};function M(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:p=t}={}){let e=null,r=0;
if(Array.isArray(t)){if(t.length>16){const n={instancePath:i,schemaPath:"#/maxItems",keyword:"maxItems",params:{
limit:16},schema:16,parentSchema:d,data:t};e===null?e=[n]:e.push(n),r++}const s=t.length;for(let n=0;n<s;n++){
let o=t[n];const g=r;let f=!1;const Y=r;if(typeof o=="string"){if(o.length<1){const l={instancePath:i+"/"+n,schemaPath:"\
#/items/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:d.items.anyOf[0],data:o};
e===null?e=[l]:e.push(l),r++}if(!b.test(o)){const l={instancePath:i+"/"+n,schemaPath:"#/items/anyOf/0/pattern",
keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.items.
anyOf[0],data:o};e===null?e=[l]:e.push(l),r++}}else{const l={instancePath:i+"/"+n,schemaPath:"#/items/anyOf/0/\
type",keyword:"type",params:{type:"string"},schema:d.items.anyOf[0].type,parentSchema:d.items.anyOf[0],data:o};
e===null?e=[l]:e.push(l),r++}var a=Y===r;if(f=f||a,!f){const l=r;if(o&&typeof o=="object"&&!Array.isArray(o)){
for(const u in o)if(!(u==="network"||u==="bridge")){const y={instancePath:i+"/"+n,schemaPath:"#/items/anyOf/1/\
additionalProperties",keyword:"additionalProperties",params:{additionalProperty:u},schema:!1,parentSchema:d.items.
anyOf[1],data:o};e===null?e=[y]:e.push(y),r++}if(o.network!==void 0){let u=o.network;if(typeof u=="string"){if(u.
length<1){const y={instancePath:i+"/"+n+"/network",schemaPath:"#/items/anyOf/1/properties/network/minLength",keyword:"\
minLength",params:{limit:1},schema:1,parentSchema:d.items.anyOf[1].properties.network,data:u};e===null?e=[y]:e.
push(y),r++}if(!b.test(u)){const y={instancePath:i+"/"+n+"/network",schemaPath:"#/items/anyOf/1/properties/net\
work/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.
items.anyOf[1].properties.network,data:u};e===null?e=[y]:e.push(y),r++}}else{const y={instancePath:i+"/"+n+"/n\
etwork",schemaPath:"#/items/anyOf/1/properties/network/type",keyword:"type",params:{type:"string"},schema:d.items.
anyOf[1].properties.network.type,parentSchema:d.items.anyOf[1].properties.network,data:u};e===null?e=[y]:e.push(
y),r++}}if(o.bridge!==void 0){let u=o.bridge;if(typeof u=="string"){if(u.length<1){const y={instancePath:i+"/"+
n+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/minLength",keyword:"minLength",params:{limit:1},schema:1,
parentSchema:d.items.anyOf[1].properties.bridge,data:u};e===null?e=[y]:e.push(y),r++}if(!b.test(u)){const y={instancePath:i+
"/"+n+"/bridge",schemaPath:"#/items/anyOf/1/properties/bridge/pattern",keyword:"pattern",params:{pattern:"^[^\\\
u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:d.items.anyOf[1].properties.bridge,data:u};e===
null?e=[y]:e.push(y),r++}}else{const y={instancePath:i+"/"+n+"/bridge",schemaPath:"#/items/anyOf/1/properties/\
bridge/type",keyword:"type",params:{type:"string"},schema:d.items.anyOf[1].properties.bridge.type,parentSchema:d.
items.anyOf[1].properties.bridge,data:u};e===null?e=[y]:e.push(y),r++}}}else{const u={instancePath:i+"/"+n,schemaPath:"\
#/items/anyOf/1/type",keyword:"type",params:{type:"object"},schema:d.items.anyOf[1].type,parentSchema:d.items.
anyOf[1],data:o};e===null?e=[u]:e.push(u),r++}var a=l===r;f=f||a}if(f)r=g,e!==null&&(g?e.length=g:e=null);else{
const l={instancePath:i+"/"+n,schemaPath:"#/items/anyOf",keyword:"anyOf",params:{},schema:d.items.anyOf,parentSchema:d.
items,data:o};e===null?e=[l]:e.push(l),r++}}}else{const s={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"array"},schema:d.type,parentSchema:d,data:t};e===null?e=[s]:e.push(s),r++}return M.errors=e,r===0}const V={
description:"`uefi` gives each clone its own NVRAM.",enum:["bios","uefi"]};function L(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:p=t}={}){let e=null,r=0;if(!(t==="bios"||t==="uefi")){const a={instancePath:i,schemaPath:"\
#/enum",keyword:"enum",params:{allowedValues:V.enum},schema:V.enum,parentSchema:V,data:t};e===null?e=[a]:e.push(
a),r++}return L.errors=e,r===0}const H={description:"An emulated TPM 2.0. The host needs swtpm.",type:"boolean"};
function x(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:p=t}={}){let e=null,r=0;if(typeof t!=
"boolean"){const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:H.type,parentSchema:H,
data:t};e===null?e=[a]:e.push(a),r++}return x.errors=e,r===0}const F={description:"A display that listens on l\
oopback.",enum:["none","spice","vnc"]};function z(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:p=t}={}){
let e=null,r=0;if(!(t==="none"||t==="spice"||t==="vnc")){const a={instancePath:i,schemaPath:"#/enum",keyword:"\
enum",params:{allowedValues:F.enum},schema:F.enum,parentSchema:F,data:t};e===null?e=[a]:e.push(a),r++}return z.
errors=e,r===0}const X={description:"Start clones when the host starts.",type:"boolean",default:!1};function N(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:p=t}={}){let e=null,r=0;if(typeof t!="boolean"){const a={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:X.type,parentSchema:X,data:t};
e===null?e=[a]:e.push(a),r++}return N.errors=e,r===0}const W={description:"Refuse to remove or replace clones.\
 It is kept on the clone, so deleting the template does not lift it.",type:"boolean",default:!1};function B(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:p=t}={}){let e=null,r=0;if(typeof t!="boolean"){const a={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"boolean"},schema:W.type,parentSchema:W,data:t};
e===null?e=[a]:e.push(a),r++}return B.errors=e,r===0}const v={description:"How guests are shut down.",type:"ob\
ject",additionalProperties:!1,properties:{timeout:{description:"How long a guest has to shut down.",type:"stri\
ng",pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",errorMessage:"a time needs a unit, as in 90s or 5m",default:"\
60s"},force:{description:"Power off a guest that has not shut down by then, instead of failing.",type:"boolean",
default:!1}}},Q=new RegExp("^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$","u");function j(t,{instancePath:i="",parentData:w,
parentDataProperty:k,rootData:p=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){for(const a in t)
if(!(a==="timeout"||a==="force")){const s={instancePath:i,schemaPath:"#/additionalProperties",keyword:"additio\
nalProperties",params:{additionalProperty:a},schema:!1,parentSchema:v,data:t};e===null?e=[s]:e.push(s),r++}if(t.
timeout!==void 0){let a=t.timeout;if(typeof a=="string"){if(!Q.test(a)){const s={instancePath:i+"/timeout",schemaPath:"\
#/properties/timeout/pattern",keyword:"pattern",params:{pattern:"^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$"},schema:"\
^([0-9]+(\\.[0-9]+)? ?(ms|s|m|h) ?)+$",parentSchema:v.properties.timeout,data:a};e===null?e=[s]:e.push(s),r++}}else{
const s={instancePath:i+"/timeout",schemaPath:"#/properties/timeout/type",keyword:"type",params:{type:"string"},
schema:v.properties.timeout.type,parentSchema:v.properties.timeout,data:a};e===null?e=[s]:e.push(s),r++}}if(t.
force!==void 0){let a=t.force;if(typeof a!="boolean"){const s={instancePath:i+"/force",schemaPath:"#/propertie\
s/force/type",keyword:"type",params:{type:"boolean"},schema:v.properties.force.type,parentSchema:v.properties.
force,data:a};e===null?e=[s]:e.push(s),r++}}}else{const a={instancePath:i,schemaPath:"#/type",keyword:"type",params:{
type:"object"},schema:v.type,parentSchema:v,data:t};e===null?e=[a]:e.push(a),r++}return j.errors=e,r===0}function I(t,{
instancePath:i="",parentData:w,parentDataProperty:k,rootData:p=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&
!Array.isArray(t)){for(const a in t)if(!C.call(T.properties,a)){const s={instancePath:i,schemaPath:"#/addition\
alProperties",keyword:"additionalProperties",params:{additionalProperty:a},schema:!1,parentSchema:T,data:t};e===
null?e=[s]:e.push(s),r++}t.state!==void 0&&($(t.state,{instancePath:i+"/state",parentData:t,parentDataProperty:"\
state",rootData:p})||(e=e===null?$.errors:e.concat($.errors),r=e.length)),t.memory!==void 0&&(S(t.memory,{instancePath:i+
"/memory",parentData:t,parentDataProperty:"memory",rootData:p})||(e=e===null?S.errors:e.concat(S.errors),r=e.length)),
t.vcpus!==void 0&&(D(t.vcpus,{instancePath:i+"/vcpus",parentData:t,parentDataProperty:"vcpus",rootData:p})||(e=
e===null?D.errors:e.concat(D.errors),r=e.length)),t.diskSize!==void 0&&(O(t.diskSize,{instancePath:i+"/diskSiz\
e",parentData:t,parentDataProperty:"diskSize",rootData:p})||(e=e===null?O.errors:e.concat(O.errors),r=e.length)),
t.disks!==void 0&&(A(t.disks,{instancePath:i+"/disks",parentData:t,parentDataProperty:"disks",rootData:p})||(e=
e===null?A.errors:e.concat(A.errors),r=e.length)),t.networks!==void 0&&(M(t.networks,{instancePath:i+"/network\
s",parentData:t,parentDataProperty:"networks",rootData:p})||(e=e===null?M.errors:e.concat(M.errors),r=e.length)),
t.firmware!==void 0&&(L(t.firmware,{instancePath:i+"/firmware",parentData:t,parentDataProperty:"firmware",rootData:p})||
(e=e===null?L.errors:e.concat(L.errors),r=e.length)),t.tpm!==void 0&&(x(t.tpm,{instancePath:i+"/tpm",parentData:t,
parentDataProperty:"tpm",rootData:p})||(e=e===null?x.errors:e.concat(x.errors),r=e.length)),t.graphics!==void 0&&
(z(t.graphics,{instancePath:i+"/graphics",parentData:t,parentDataProperty:"graphics",rootData:p})||(e=e===null?
z.errors:e.concat(z.errors),r=e.length)),t.autostart!==void 0&&(N(t.autostart,{instancePath:i+"/autostart",parentData:t,
parentDataProperty:"autostart",rootData:p})||(e=e===null?N.errors:e.concat(N.errors),r=e.length)),t.protect!==
void 0&&(B(t.protect,{instancePath:i+"/protect",parentData:t,parentDataProperty:"protect",rootData:p})||(e=e===
null?B.errors:e.concat(B.errors),r=e.length)),t.shutdown!==void 0&&(j(t.shutdown,{instancePath:i+"/shutdown",parentData:t,
parentDataProperty:"shutdown",rootData:p})||(e=e===null?j.errors:e.concat(j.errors),r=e.length))}else{const a={
instancePath:i,schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:T.type,parentSchema:T,data:t};
e===null?e=[a]:e.push(a),r++}return I.errors=e,r===0}function G(t,{instancePath:i="",parentData:w,parentDataProperty:k,
rootData:p=t}={}){let e=null,r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){for(const s in t)if(!C.call(m.properties,
s)){const n={instancePath:i,schemaPath:"#/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:s},
schema:!1,parentSchema:m,data:t};e===null?e=[n]:e.push(n),r++}if(t.image!==void 0){let s=t.image;const n=r;let o=!1;
const g=r;if(typeof s=="string"){if(s.length<1){const f={instancePath:i+"/image",schemaPath:"#/properties/imag\
e/anyOf/0/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.properties.image.anyOf[0],data:s};
e===null?e=[f]:e.push(f),r++}if(!b.test(s)){const f={instancePath:i+"/image",schemaPath:"#/properties/image/an\
yOf/0/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.
properties.image.anyOf[0],data:s};e===null?e=[f]:e.push(f),r++}}else{const f={instancePath:i+"/image",schemaPath:"\
#/properties/image/anyOf/0/type",keyword:"type",params:{type:"string"},schema:m.properties.image.anyOf[0].type,
parentSchema:m.properties.image.anyOf[0],data:s};e===null?e=[f]:e.push(f),r++}var a=g===r;if(o=o||a,!o){const f=r;
if(s&&typeof s=="object"&&!Array.isArray(s)){for(const l in s)if(!(l==="volume"||l==="pool")){const h={instancePath:i+
"/image",schemaPath:"#/properties/image/anyOf/1/additionalProperties",keyword:"additionalProperties",params:{additionalProperty:l},
schema:!1,parentSchema:m.properties.image.anyOf[1],data:s};e===null?e=[h]:e.push(h),r++}if(s.volume!==void 0){
let l=s.volume;if(typeof l=="string"){if(l.length<1){const h={instancePath:i+"/image/volume",schemaPath:"#/pro\
perties/image/anyOf/1/properties/volume/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.
properties.image.anyOf[1].properties.volume,data:l};e===null?e=[h]:e.push(h),r++}if(!b.test(l)){const h={instancePath:i+
"/image/volume",schemaPath:"#/properties/image/anyOf/1/properties/volume/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.properties.image.anyOf[1].properties.volume,
data:l};e===null?e=[h]:e.push(h),r++}}else{const h={instancePath:i+"/image/volume",schemaPath:"#/properties/im\
age/anyOf/1/properties/volume/type",keyword:"type",params:{type:"string"},schema:m.properties.image.anyOf[1].properties.
volume.type,parentSchema:m.properties.image.anyOf[1].properties.volume,data:l};e===null?e=[h]:e.push(h),r++}}if(s.
pool!==void 0){let l=s.pool;if(typeof l=="string"){if(l.length<1){const h={instancePath:i+"/image/pool",schemaPath:"\
#/properties/image/anyOf/1/properties/pool/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.
properties.image.anyOf[1].properties.pool,data:l};e===null?e=[h]:e.push(h),r++}if(!b.test(l)){const h={instancePath:i+
"/image/pool",schemaPath:"#/properties/image/anyOf/1/properties/pool/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.properties.image.anyOf[1].properties.pool,
data:l};e===null?e=[h]:e.push(h),r++}}else{const h={instancePath:i+"/image/pool",schemaPath:"#/properties/imag\
e/anyOf/1/properties/pool/type",keyword:"type",params:{type:"string"},schema:m.properties.image.anyOf[1].properties.
pool.type,parentSchema:m.properties.image.anyOf[1].properties.pool,data:l};e===null?e=[h]:e.push(h),r++}}}else{
const l={instancePath:i+"/image",schemaPath:"#/properties/image/anyOf/1/type",keyword:"type",params:{type:"obj\
ect"},schema:m.properties.image.anyOf[1].type,parentSchema:m.properties.image.anyOf[1],data:s};e===null?e=[l]:
e.push(l),r++}var a=f===r;o=o||a}if(o)r=n,e!==null&&(n?e.length=n:e=null);else{const f={instancePath:i+"/image",
schemaPath:"#/properties/image/anyOf",keyword:"anyOf",params:{},schema:m.properties.image.anyOf,parentSchema:m.
properties.image,data:s};e===null?e=[f]:e.push(f),r++}}if(t.domain!==void 0){let s=t.domain;if(typeof s=="stri\
ng"){if(s.length<1){const n={instancePath:i+"/domain",schemaPath:"#/properties/domain/minLength",keyword:"minL\
ength",params:{limit:1},schema:1,parentSchema:m.properties.domain,data:s};e===null?e=[n]:e.push(n),r++}if(!b.test(
s)){const n={instancePath:i+"/domain",schemaPath:"#/properties/domain/pattern",keyword:"pattern",params:{pattern:"\
^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.properties.domain,data:s};e===null?e=[n]:
e.push(n),r++}}else{const n={instancePath:i+"/domain",schemaPath:"#/properties/domain/type",keyword:"type",params:{
type:"string"},schema:m.properties.domain.type,parentSchema:m.properties.domain,data:s};e===null?e=[n]:e.push(
n),r++}}if(t.xml!==void 0){let s=t.xml;if(typeof s=="string"){if(s.length<1){const n={instancePath:i+"/xml",schemaPath:"\
#/properties/xml/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:m.properties.xml,data:s};
e===null?e=[n]:e.push(n),r++}if(!b.test(s)){const n={instancePath:i+"/xml",schemaPath:"#/properties/xml/patter\
n",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:m.properties.
xml,data:s};e===null?e=[n]:e.push(n),r++}}else{const n={instancePath:i+"/xml",schemaPath:"#/properties/xml/typ\
e",keyword:"type",params:{type:"string"},schema:m.properties.xml.type,parentSchema:m.properties.xml,data:s};e===
null?e=[n]:e.push(n),r++}}if(t.copy!==void 0){let s=t.copy;if(typeof s!="boolean"){const n={instancePath:i+"/c\
opy",schemaPath:"#/properties/copy/type",keyword:"type",params:{type:"boolean"},schema:m.properties.copy.type,
parentSchema:m.properties.copy,data:s};e===null?e=[n]:e.push(n),r++}}if(t.count!==void 0){let s=t.count;if(!(typeof s==
"number"&&!(s%1)&&!isNaN(s)&&isFinite(s))){const n={instancePath:i+"/count",schemaPath:"#/properties/count/typ\
e",keyword:"type",params:{type:"integer"},schema:m.properties.count.type,parentSchema:m.properties.count,data:s};
e===null?e=[n]:e.push(n),r++}if(typeof s=="number"&&isFinite(s)){if(s>1e5||isNaN(s)){const n={instancePath:i+"\
/count",schemaPath:"#/properties/count/maximum",keyword:"maximum",params:{comparison:"<=",limit:1e5},schema:1e5,
parentSchema:m.properties.count,data:s};e===null?e=[n]:e.push(n),r++}if(s<0||isNaN(s)){const n={instancePath:i+
"/count",schemaPath:"#/properties/count/minimum",keyword:"minimum",params:{comparison:">=",limit:0},schema:0,parentSchema:m.
properties.count,data:s};e===null?e=[n]:e.push(n),r++}}}if(t.overrides!==void 0){let s=t.overrides;if(s&&typeof s==
"object"&&!Array.isArray(s))for(const n in s)I(s[n],{instancePath:i+"/overrides/"+n.replace(/~/g,"~0").replace(
/\//g,"~1"),parentData:s,parentDataProperty:n,rootData:p})||(e=e===null?I.errors:e.concat(I.errors),r=e.length);else{
const n={instancePath:i+"/overrides",schemaPath:"#/properties/overrides/type",keyword:"type",params:{type:"obj\
ect"},schema:m.properties.overrides.type,parentSchema:m.properties.overrides,data:s};e===null?e=[n]:e.push(n),
r++}}t.state!==void 0&&($(t.state,{instancePath:i+"/state",parentData:t,parentDataProperty:"state",rootData:p})||
(e=e===null?$.errors:e.concat($.errors),r=e.length)),t.memory!==void 0&&(S(t.memory,{instancePath:i+"/memory",
parentData:t,parentDataProperty:"memory",rootData:p})||(e=e===null?S.errors:e.concat(S.errors),r=e.length)),t.
vcpus!==void 0&&(D(t.vcpus,{instancePath:i+"/vcpus",parentData:t,parentDataProperty:"vcpus",rootData:p})||(e=e===
null?D.errors:e.concat(D.errors),r=e.length)),t.diskSize!==void 0&&(O(t.diskSize,{instancePath:i+"/diskSize",parentData:t,
parentDataProperty:"diskSize",rootData:p})||(e=e===null?O.errors:e.concat(O.errors),r=e.length)),t.disks!==void 0&&
(A(t.disks,{instancePath:i+"/disks",parentData:t,parentDataProperty:"disks",rootData:p})||(e=e===null?A.errors:
e.concat(A.errors),r=e.length)),t.networks!==void 0&&(M(t.networks,{instancePath:i+"/networks",parentData:t,parentDataProperty:"\
networks",rootData:p})||(e=e===null?M.errors:e.concat(M.errors),r=e.length)),t.firmware!==void 0&&(L(t.firmware,
{instancePath:i+"/firmware",parentData:t,parentDataProperty:"firmware",rootData:p})||(e=e===null?L.errors:e.concat(
L.errors),r=e.length)),t.tpm!==void 0&&(x(t.tpm,{instancePath:i+"/tpm",parentData:t,parentDataProperty:"tpm",rootData:p})||
(e=e===null?x.errors:e.concat(x.errors),r=e.length)),t.graphics!==void 0&&(z(t.graphics,{instancePath:i+"/grap\
hics",parentData:t,parentDataProperty:"graphics",rootData:p})||(e=e===null?z.errors:e.concat(z.errors),r=e.length)),
t.autostart!==void 0&&(N(t.autostart,{instancePath:i+"/autostart",parentData:t,parentDataProperty:"autostart",
rootData:p})||(e=e===null?N.errors:e.concat(N.errors),r=e.length)),t.protect!==void 0&&(B(t.protect,{instancePath:i+
"/protect",parentData:t,parentDataProperty:"protect",rootData:p})||(e=e===null?B.errors:e.concat(B.errors),r=e.
length)),t.shutdown!==void 0&&(j(t.shutdown,{instancePath:i+"/shutdown",parentData:t,parentDataProperty:"shutd\
own",rootData:p})||(e=e===null?j.errors:e.concat(j.errors),r=e.length))}else{const s={instancePath:i,schemaPath:"\
#/type",keyword:"type",params:{type:"object"},schema:m.type,parentSchema:m,data:t};e===null?e=[s]:e.push(s),r++}
return G.errors=e,r===0}function U(t,{instancePath:i="",parentData:w,parentDataProperty:k,rootData:p=t}={}){let e=null,
r=0;if(t&&typeof t=="object"&&!Array.isArray(t)){if(t.version===void 0){const s={instancePath:i,schemaPath:"#/\
required",keyword:"required",params:{missingProperty:"version"},schema:c.required,parentSchema:c,data:t};e===null?
e=[s]:e.push(s),r++}if(t.name===void 0){const s={instancePath:i,schemaPath:"#/required",keyword:"required",params:{
missingProperty:"name"},schema:c.required,parentSchema:c,data:t};e===null?e=[s]:e.push(s),r++}if(t.templates===
void 0){const s={instancePath:i,schemaPath:"#/required",keyword:"required",params:{missingProperty:"templates"},
schema:c.required,parentSchema:c,data:t};e===null?e=[s]:e.push(s),r++}for(const s in t)if(!(s==="version"||s===
"name"||s==="connection"||s==="storage"||s==="templates"||J.test(s))){const n={instancePath:i,schemaPath:"#/ad\
ditionalProperties",keyword:"additionalProperties",params:{additionalProperty:s},schema:!1,parentSchema:c,data:t};
e===null?e=[n]:e.push(n),r++}if(t.version!==void 0){let s=t.version;if(s!==1){const n={instancePath:i+"/versio\
n",schemaPath:"#/properties/version/const",keyword:"const",params:{allowedValue:1},schema:1,parentSchema:c.properties.
version,data:s};e===null?e=[n]:e.push(n),r++}}if(t.name!==void 0){let s=t.name;if(typeof s=="string"){if(s.length>
40){const n={instancePath:i+"/name",schemaPath:"#/properties/name/maxLength",keyword:"maxLength",params:{limit:40},
schema:40,parentSchema:c.properties.name,data:s};e===null?e=[n]:e.push(n),r++}if(!_.test(s)){const n={instancePath:i+
"/name",schemaPath:"#/properties/name/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},
schema:"^[A-Za-z0-9][A-Za-z0-9_-]*$",parentSchema:c.properties.name,data:s};e===null?e=[n]:e.push(n),r++}}else{
const n={instancePath:i+"/name",schemaPath:"#/properties/name/type",keyword:"type",params:{type:"string"},schema:c.
properties.name.type,parentSchema:c.properties.name,data:s};e===null?e=[n]:e.push(n),r++}}if(t.connection!==void 0){
let s=t.connection;if(typeof s=="string"){if(s.length<1){const n={instancePath:i+"/connection",schemaPath:"#/p\
roperties/connection/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:c.properties.connection,
data:s};e===null?e=[n]:e.push(n),r++}if(!b.test(s)){const n={instancePath:i+"/connection",schemaPath:"#/proper\
ties/connection/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*\
$",parentSchema:c.properties.connection,data:s};e===null?e=[n]:e.push(n),r++}}else{const n={instancePath:i+"/c\
onnection",schemaPath:"#/properties/connection/type",keyword:"type",params:{type:"string"},schema:c.properties.
connection.type,parentSchema:c.properties.connection,data:s};e===null?e=[n]:e.push(n),r++}}if(t.storage!==void 0){
let s=t.storage;if(typeof s=="string"){if(s.length<1){const n={instancePath:i+"/storage",schemaPath:"#/propert\
ies/storage/minLength",keyword:"minLength",params:{limit:1},schema:1,parentSchema:c.properties.storage,data:s};
e===null?e=[n]:e.push(n),r++}if(!b.test(s)){const n={instancePath:i+"/storage",schemaPath:"#/properties/storag\
e/pattern",keyword:"pattern",params:{pattern:"^[^\\u0000-\\u001f]*$"},schema:"^[^\\u0000-\\u001f]*$",parentSchema:c.
properties.storage,data:s};e===null?e=[n]:e.push(n),r++}}else{const n={instancePath:i+"/storage",schemaPath:"#\
/properties/storage/type",keyword:"type",params:{type:"string"},schema:c.properties.storage.type,parentSchema:c.
properties.storage,data:s};e===null?e=[n]:e.push(n),r++}}if(t.templates!==void 0){let s=t.templates;if(s&&typeof s==
"object"&&!Array.isArray(s)){if(Object.keys(s).length<1){const n={instancePath:i+"/templates",schemaPath:"#/pr\
operties/templates/minProperties",keyword:"minProperties",params:{limit:1},schema:1,parentSchema:c.properties.
templates,data:s};e===null?e=[n]:e.push(n),r++}for(const n in s){const o=r;if(typeof n=="string"){if(n.length>
40){const g={instancePath:i+"/templates",schemaPath:"#/properties/templates/propertyNames/maxLength",keyword:"\
maxLength",params:{limit:40},schema:40,parentSchema:c.properties.templates.propertyNames,data:n,propertyName:n};
e===null?e=[g]:e.push(g),r++}if(!_.test(n)){const g={instancePath:i+"/templates",schemaPath:"#/properties/temp\
lates/propertyNames/pattern",keyword:"pattern",params:{pattern:"^[A-Za-z0-9][A-Za-z0-9_-]*$"},schema:"^[A-Za-z\
0-9][A-Za-z0-9_-]*$",parentSchema:c.properties.templates.propertyNames,data:n,propertyName:n};e===null?e=[g]:e.
push(g),r++}}else{const g={instancePath:i+"/templates",schemaPath:"#/properties/templates/propertyNames/type",
keyword:"type",params:{type:"string"},schema:c.properties.templates.propertyNames.type,parentSchema:c.properties.
templates.propertyNames,data:n,propertyName:n};e===null?e=[g]:e.push(g),r++}var a=o===r;if(!a){const g={instancePath:i+
"/templates",schemaPath:"#/properties/templates/propertyNames",keyword:"propertyNames",params:{propertyName:n},
schema:c.properties.templates.propertyNames,parentSchema:c.properties.templates,data:s};e===null?e=[g]:e.push(
g),r++}}for(const n in s)G(s[n],{instancePath:i+"/templates/"+n.replace(/~/g,"~0").replace(/\//g,"~1"),parentData:s,
parentDataProperty:n,rootData:p})||(e=e===null?G.errors:e.concat(G.errors),r=e.length)}else{const n={instancePath:i+
"/templates",schemaPath:"#/properties/templates/type",keyword:"type",params:{type:"object"},schema:c.properties.
templates.type,parentSchema:c.properties.templates,data:s};e===null?e=[n]:e.push(n),r++}}}else{const s={instancePath:i,
schemaPath:"#/type",keyword:"type",params:{type:"object"},schema:c.type,parentSchema:c,data:t};e===null?e=[s]:
e.push(s),r++}return U.errors=e,r===0}
