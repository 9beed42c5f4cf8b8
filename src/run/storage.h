/* Memory that only grows and never moves, so that one thread may read it while another adds. */
#pragma once

#include <glib.h>

/* Pieces of any size, freed together. It starts as all zeros. */
typedef struct {
    GSList *blocks; /* newest first */
    gsize block_size;
    gsize block_used;
    gsize size; /* of all pieces */
} PsArena;

/* Room for `size` bytes, aligned for a double. */
void *ps_arena_alloc(PsArena *arena, gsize size);
/* Both give NULL for NULL, and the first also for no bytes. */
void *ps_arena_copy(PsArena *arena, const void *bytes, gsize size);
const char *ps_arena_text(PsArena *arena, const char *text);

/* Forgets every piece, but keeps a block for the next. */
void ps_arena_reset(PsArena *arena);
void ps_arena_clear(PsArena *arena);

#define PS_SHELF_FIRST_CHUNK 64u
#define PS_SHELF_CHUNKS 25

/* An array in chunks, each twice as long as the last. It starts as zeros but for `item_size`. */
typedef struct {
    gsize item_size;
    int length; /* for the writer alone */
    char *chunks[PS_SHELF_CHUNKS];
} PsShelf;

static inline unsigned ps_shelf_chunk(int index)
{
    return g_bit_storage(index / PS_SHELF_FIRST_CHUNK + 1) - 1;
}

static inline void *ps_shelf_at(const PsShelf *shelf, int index)
{
    unsigned chunk = ps_shelf_chunk(index);
    unsigned first = PS_SHELF_FIRST_CHUNK * ((1u << chunk) - 1);
    return shelf->chunks[chunk] + (index - first) * shelf->item_size;
}

/* A new last item, for the caller to fill. */
void *ps_shelf_add(PsShelf *shelf);
void ps_shelf_clear(PsShelf *shelf);
