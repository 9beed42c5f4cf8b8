#include "run/storage.h"

#include <string.h>

/* Blocks double between these sizes: a short trace stays small, and a long one wastes little. */
#define SMALLEST_BLOCK ((gsize)2 << 10)
#define LARGEST_BLOCK ((gsize)256 << 10)

static void add_block(PsArena *arena, gsize least)
{
    gsize usual = CLAMP(2 * arena->block_size, SMALLEST_BLOCK, LARGEST_BLOCK);
    arena->block_size = MAX(usual, least);
    arena->block_used = 0;
    arena->blocks = g_slist_prepend(arena->blocks, g_malloc(arena->block_size));
}

void *ps_arena_alloc(PsArena *arena, gsize size)
{
    size = (size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    if (arena->blocks == NULL || arena->block_used + size > arena->block_size)
        add_block(arena, size);
    void *piece = (char *)arena->blocks->data + arena->block_used;
    arena->block_used += size;
    arena->size += size;
    return piece;
}

void *ps_arena_copy(PsArena *arena, const void *bytes, gsize size)
{
    if (bytes == NULL || size == 0)
        return NULL;
    return memcpy(ps_arena_alloc(arena, size), bytes, size);
}

const char *ps_arena_text(PsArena *arena, const char *text)
{
    return text != NULL ? ps_arena_copy(arena, text, strlen(text) + 1) : NULL;
}

void ps_arena_reset(PsArena *arena)
{
    if (arena->blocks != NULL)
        g_clear_slist(&arena->blocks->next, g_free);
    arena->block_used = 0;
    arena->size = 0;
}

void ps_arena_clear(PsArena *arena)
{
    g_slist_free_full(arena->blocks, g_free);
    *arena = (PsArena){0};
}

void *ps_shelf_add(PsShelf *shelf)
{
    unsigned chunk = ps_shelf_chunk(shelf->length);
    if (shelf->chunks[chunk] == NULL)
        shelf->chunks[chunk] = g_malloc_n((gsize)PS_SHELF_FIRST_CHUNK << chunk, shelf->item_size);
    return ps_shelf_at(shelf, shelf->length++);
}

void ps_shelf_clear(PsShelf *shelf)
{
    for (int i = 0; i < PS_SHELF_CHUNKS; i++)
        g_clear_pointer(&shelf->chunks[i], g_free);
    shelf->length = 0;
}
