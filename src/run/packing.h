/* Integers, numbers and texts in a gzip stream, the same on every machine. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

typedef struct PsPacker PsPacker;

/* `heading` goes before the stream, as it is. */
PsPacker *ps_packer_new(const char *heading);
/* Frees the packer, and gives all that it has made. */
GBytes *ps_packer_finish(PsPacker *packer);

void ps_pack_integer(PsPacker *packer, int integer);
void ps_pack_number(PsPacker *packer, double number);
/* Either may be NULL. */
void ps_pack_text(PsPacker *packer, const char *text);
void ps_pack_numbers(PsPacker *packer, const double *numbers, int count);

/* At the first fault an unpacker becomes unsound, and from then on gives the least that it may. */
typedef struct PsUnpacker PsUnpacker;

/* A stream that unpacks to more than `most` bytes is faulty. */
PsUnpacker *ps_unpacker_new(GInputStream *stream, gsize most);
void ps_unpacker_free(PsUnpacker *unpacker);

bool ps_unpacker_is_sound(const PsUnpacker *unpacker);
/* A fault unless it `holds`. Gives whether the unpacker is still sound. */
bool ps_unpacker_require(PsUnpacker *unpacker, bool holds);
/* Whether it is sound, at its end, and its checksum right. */
bool ps_unpacker_finish(PsUnpacker *unpacker);

int ps_unpack_integer(PsUnpacker *unpacker, int least, int most);
double ps_unpack_number(PsUnpacker *unpacker);

/* These give NULL for none, and what they give lasts until ps_unpacker_forget(). Text is UTF-8. */
const char *ps_unpack_text(PsUnpacker *unpacker);
const double *ps_unpack_numbers(PsUnpacker *unpacker, int *count);
void ps_unpacker_forget(PsUnpacker *unpacker);
