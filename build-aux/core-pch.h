/* Precompiled, since reading GLib's headers is half the cost of compiling a small file. */
#include <gio/gio.h>
#include <math.h>
