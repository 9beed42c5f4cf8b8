/* Precompiled, since reading GTK's headers is most of the cost of compiling a widget. */
#include <adwaita.h>
#include <math.h>
