#include "run/memory.h"

#include <malloc.h>

#define MEGABYTE (1 << 20)

void ps_memory_keep_freed(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 16 * MEGABYTE);
    mallopt(M_TRIM_THRESHOLD, 64 * MEGABYTE);
    mallopt(M_TOP_PAD, 16 * MEGABYTE);
#endif
}
