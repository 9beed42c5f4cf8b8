/* Files in a folder that goes when the test case ends. */
#pragma once

/* Both results are for the caller to free. */
char *scratch_path(const char *name);
char *scratch_read(const char *name);

void scratch_write(const char *name, const char *text);
