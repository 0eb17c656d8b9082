// Preloaded into qq2: hands over its status at exit. Unlike getrusage's figure, VmHWM starts afresh at exec.
const fs = process.getBuiltinModule('node:fs');
process.on('exit', () => fs.writeSync(3, fs.readFileSync('/proc/self/status')));
