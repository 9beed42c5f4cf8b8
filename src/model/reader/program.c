#include "model/reader/program.h"

#define BLOCK_SIZE 4096

static void clear_entry(gpointer data)
{
    Entry *entry = data;
    g_clear_pointer(&entry->set, ps_set_unref);
}

static void clear_entity(gpointer data)
{
    Entity *entity = data;
    g_clear_pointer(&entity->keys, ps_set_unref);
    g_clear_pointer(&entity->entries, g_array_unref);
}

Program *ps_program_new(Report *report)
{
    Program *program = g_new0(Program, 1);
    program->report = report;
    program->words = g_string_chunk_new(512);
    program->entities = g_ptr_array_new_with_free_func(clear_entity);
    program->blocks = g_ptr_array_new_with_free_func(g_free);
    program->block_used = BLOCK_SIZE;
    return program;
}

void ps_program_free(Program *program)
{
    g_ptr_array_unref(program->entities);
    g_ptr_array_unref(program->blocks);
    g_string_chunk_free(program->words);
    g_free(program);
}

/* Every node holds a pointer or a double and nothing wider, so the sizes keep them aligned. */
gpointer ps_program_allocate(Program *program, gsize size)
{
    if (program->block_used + size > BLOCK_SIZE) {
        g_ptr_array_add(program->blocks, g_malloc0(BLOCK_SIZE));
        program->block_used = 0;
    }
    char *block = program->blocks->pdata[program->blocks->len - 1];
    program->block_used += size;
    return block + program->block_used - size;
}

int ps_expr_count(const Expr *list)
{
    int count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}

Entry *ps_entity_find_entry(const Entity *entity, const Atom *key)
{
    int position = entity->keys ? ps_set_find(entity->keys, key) : -1;
    return position < 0 ? NULL : &g_array_index(entity->entries, Entry, position);
}

Entry *ps_entity_make_entry(Entity *entity, const Atom *key)
{
    if (!entity->keys) {
        entity->keys = ps_set_new(ps_entity_arity(entity));
        entity->entries = g_array_new(FALSE, TRUE, sizeof(Entry));
        g_array_set_clear_func(entity->entries, clear_entry);
    }
    if (ps_set_add(entity->keys, key))
        g_array_set_size(entity->entries, entity->keys->count);
    return ps_entity_find_entry(entity, key);
}

char *ps_entity_member_name(const Entity *entity, const Atom *key)
{
    GString *name = g_string_new(entity->name);
    if (ps_entity_arity(entity) > 0) {
        g_string_append_c(name, '[');
        ps_atoms_print(name, key, ps_entity_arity(entity));
        g_string_append_c(name, ']');
    }
    return g_string_free(name, FALSE);
}
