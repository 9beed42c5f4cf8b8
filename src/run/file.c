/* g_file_set_contents() would replace a link or a device, and names its temporary file in errors;
 * g_file_replace() gives up atomicity when the folder is read-only. The helpers here give 0 or an
 * errno. */
#include "run/file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static int write_all(int file, GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    for (gsize done = 0; done < size;) {
        ssize_t written = write(file, data + done, size - done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += MAX(written, 0);
    }
    return 0;
}

/* Gives the earlier fault, if there was one. */
static int close_after(int file, int fault)
{
    return close(file) != 0 && fault == 0 ? errno : fault;
}

static int write_through(const char *path, GBytes *bytes)
{
    int file = open(path, O_WRONLY | O_CLOEXEC);
    return file < 0 ? errno : close_after(file, write_all(file, bytes));
}

/* `old` is the state of the file to replace, or NULL. */
static int write_and_rename(const char *path, const struct stat *old, GBytes *bytes)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *temporary = g_build_filename(folder, ".paretoscope-XXXXXX", NULL);
    int file = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (file < 0)
        return errno;
    /* Some file systems have no permissions to keep, which is no reason to lose the data. */
    if (old != NULL)
        (void)fchmod(file, old->st_mode & ACCESSPERMS);

    int fault = write_all(file, bytes);
    /* Else a power cut could leave the new name on an empty file, with the old one gone. */
    if (fault == 0 && old != NULL && fsync(file) != 0)
        fault = errno;
    fault = close_after(file, fault);
    if (fault == 0 && rename(temporary, path) != 0)
        fault = errno;
    if (fault != 0)
        unlink(temporary);
    return fault;
}

static int write_file(const char *path, GBytes *bytes)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return errno == ENOENT ? write_and_rename(path, NULL, bytes) : errno;
    if (!S_ISREG(old.st_mode))
        return write_through(path, bytes);

    g_autofree char *target = realpath(path, NULL);
    if (target == NULL || access(target, W_OK) != 0)
        return errno;
    return write_and_rename(target, &old, bytes);
}

bool ps_file_write(const char *path, GBytes *bytes, GError **error)
{
    int fault = write_file(path, bytes);
    if (fault == 0)
        return true;
    g_autofree char *name = g_filename_display_name(path);
    const char *cause = fault == ENOENT ? _("Its folder does not exist") : g_strerror(fault);
    g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(fault), _("Cannot write “%s”: %s."),
                name, cause);
    return false;
}
