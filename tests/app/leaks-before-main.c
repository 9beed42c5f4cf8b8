/* Linked into the program under AddressSanitizer, so that what libraries allocate as they load is
 * not counted as leaked. GLib drops its first table of quarks on purpose, and its frames are too
 * bare for a suppression to tell that block from ours. */

void __lsan_disable(void);
void __lsan_enable(void);

/* This runs before the libraries' constructors, and the program's own run after them. */
__attribute__((section(".preinit_array"), used)) static void (*const ignore)(void) = __lsan_disable;

__attribute__((constructor)) static void count_again(void)
{
    __lsan_enable();
}
