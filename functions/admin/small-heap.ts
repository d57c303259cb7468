import { setFlagsFromString } from "node:v8";

// Left alone, V8 lets the garbage of compiling a large config grow to several times the config itself.
// Lambda's own command line sets the heap's limits, so these slow its growth instead.
setFlagsFromString("--semi-space-growth-factor=1");
setFlagsFromString("--heap-growing-percent=10");
setFlagsFromString("--optimize-for-size");
