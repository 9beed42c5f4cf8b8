#include "run/packing.h"

/* Numbers hardly compress, so more effort would only cost time. */
#define COMPRESSION 1
#define BUFFER_SIZE 65536
#define NO_TEXT (-1)

/* Both ways: it swaps the bytes or leaves them. */
static double little_endian(double number)
{
    union {
        double number;
        guint64 bits;
    } value = {number};
    value.bits = GUINT64_TO_LE(value.bits);
    return value.number;
}

struct PsPacker {
    GOutputStream *memory;
    GOutputStream *stream;
};

PsPacker *ps_packer_new(const char *heading)
{
    PsPacker *packer = g_new(PsPacker, 1);
    packer->memory = g_memory_output_stream_new_resizable();
    g_output_stream_write_all(packer->memory, heading, strlen(heading), NULL, NULL, NULL);
    g_autoptr(GZlibCompressor) gzip =
        g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, COMPRESSION);
    g_autoptr(GOutputStream) compressing =
        g_converter_output_stream_new(packer->memory, G_CONVERTER(gzip));
    packer->stream = g_buffered_output_stream_new_sized(compressing, BUFFER_SIZE);
    return packer;
}

GBytes *ps_packer_finish(PsPacker *packer)
{
    g_autoptr(GOutputStream) memory = packer->memory;
    g_autoptr(GOutputStream) stream = packer->stream;
    g_free(packer);
    g_output_stream_close(stream, NULL, NULL);
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));
}

/* Writing to memory cannot fail. */
static void put(PsPacker *packer, const void *bytes, gsize size)
{
    g_output_stream_write_all(packer->stream, bytes, size, NULL, NULL, NULL);
}

void ps_pack_integer(PsPacker *packer, int integer)
{
    put(packer, &(gint32){GINT32_TO_LE(integer)}, sizeof(gint32));
}

void ps_pack_number(PsPacker *packer, double number)
{
    put(packer, &(double){little_endian(number)}, sizeof number);
}

void ps_pack_text(PsPacker *packer, const char *text)
{
    ps_pack_integer(packer, text != NULL ? (int)strlen(text) : NO_TEXT);
    if (text != NULL)
        put(packer, text, strlen(text));
}

void ps_pack_numbers(PsPacker *packer, const double *numbers, int count)
{
    count = numbers != NULL ? count : 0;
    ps_pack_integer(packer, count);
    if (count == 0)
        return;
    g_autofree double *ordered = g_new(double, count);
    for (int i = 0; i < count; i++)
        ordered[i] = little_endian(numbers[i]);
    put(packer, ordered, count * sizeof *ordered);
}

struct PsUnpacker {
    GInputStream *stream;
    gsize allowance;
    bool sound;
    GPtrArray *given;
};

PsUnpacker *ps_unpacker_new(GInputStream *stream, gsize most)
{
    g_autoptr(GZlibDecompressor) gzip = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
    g_autoptr(GInputStream) expanding = g_converter_input_stream_new(stream, G_CONVERTER(gzip));
    PsUnpacker *unpacker = g_new(PsUnpacker, 1);
    *unpacker = (PsUnpacker){g_buffered_input_stream_new_sized(expanding, BUFFER_SIZE), most, true,
                             g_ptr_array_new_with_free_func(g_free)};
    return unpacker;
}

void ps_unpacker_free(PsUnpacker *unpacker)
{
    g_object_unref(unpacker->stream);
    g_ptr_array_unref(unpacker->given);
    g_free(unpacker);
}

bool ps_unpacker_is_sound(const PsUnpacker *unpacker)
{
    return unpacker->sound;
}

bool ps_unpacker_require(PsUnpacker *unpacker, bool holds)
{
    unpacker->sound = unpacker->sound && holds;
    return unpacker->sound;
}

bool ps_unpacker_finish(PsUnpacker *unpacker)
{
    char more = 0;
    return unpacker->sound && g_input_stream_read(unpacker->stream, &more, 1, NULL, NULL) == 0;
}

static bool take(PsUnpacker *unpacker, void *bytes, gsize size)
{
    gsize taken = 0;
    if (!ps_unpacker_require(unpacker, size <= unpacker->allowance))
        return false;
    unpacker->allowance -= size;
    g_input_stream_read_all(unpacker->stream, bytes, size, &taken, NULL, NULL);
    return ps_unpacker_require(unpacker, taken == size);
}

/* With a zero after it. The block grows as bytes arrive, so that a false length costs nothing. */
static void *take_block(PsUnpacker *unpacker, gsize size)
{
    g_autofree char *block = g_malloc(1);
    for (gsize taken = 0, piece = 0; taken < size; taken += piece) {
        piece = MIN(size - taken, MAX(taken, BUFFER_SIZE));
        block = g_realloc(block, taken + piece + 1);
        if (!take(unpacker, block + taken, piece))
            return NULL;
    }
    block[size] = '\0';
    g_ptr_array_add(unpacker->given, block);
    return g_steal_pointer(&block);
}

int ps_unpack_integer(PsUnpacker *unpacker, int least, int most)
{
    gint32 integer = 0;
    take(unpacker, &integer, sizeof integer);
    integer = GINT32_FROM_LE(integer);
    return ps_unpacker_require(unpacker, integer >= least && integer <= most) ? integer : least;
}

double ps_unpack_number(PsUnpacker *unpacker)
{
    double number = 0;
    return take(unpacker, &number, sizeof number) ? little_endian(number) : 0;
}

const char *ps_unpack_text(PsUnpacker *unpacker)
{
    int length = ps_unpack_integer(unpacker, NO_TEXT, (int)MIN(unpacker->allowance, G_MAXINT));
    const char *text = length != NO_TEXT ? take_block(unpacker, length) : NULL;
    return ps_unpacker_require(unpacker, text == NULL || g_utf8_validate(text, length, NULL))
               ? text
               : NULL;
}

const double *ps_unpack_numbers(PsUnpacker *unpacker, int *count)
{
    *count =
        ps_unpack_integer(unpacker, 0, (int)MIN(unpacker->allowance / sizeof(double), G_MAXINT));
    double *numbers = *count > 0 ? take_block(unpacker, *count * sizeof(double)) : NULL;
    *count = numbers != NULL ? *count : 0;
    for (int i = 0; i < *count; i++)
        numbers[i] = little_endian(numbers[i]);
    return numbers;
}

void ps_unpacker_forget(PsUnpacker *unpacker)
{
    g_ptr_array_set_size(unpacker->given, 0);
}
