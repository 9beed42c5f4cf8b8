/* Read before each file that clang-tidy checks. GLib gives each of a thousand types five inline
 * functions for g_autoptr, and checking their bodies is a third of the time. One prototype serves.
 */
#include <glib.h>

#ifdef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#undef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#define _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS(Type, Parent, cleanup)                                  \
    typedef Type *_GLIB_AUTOPTR_TYPENAME(Type);                                                    \
    void _GLIB_AUTOPTR_FUNC_NAME(Type)(Type **);
#endif
