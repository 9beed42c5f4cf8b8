/* Ordered sets of tuples. A set is filled once and then shared. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A number, or an interned word with the number 0. */
typedef struct {
    double number;
    const char *word;
} Atom;

typedef struct {
    int dimension;
    int count;
    int capacity;
    Atom *atoms;
    int *buckets; /* positions + 1, made at the first search */
    guint bucket_count;
    int indexed_count;
} Set;

static inline bool ps_atom_equal(Atom a, Atom b)
{
    return a.number == b.number && a.word == b.word;
}

Set *ps_set_new(int dimension);
Set *ps_set_ref(Set *set);
void ps_set_unref(Set *set);

static inline const Atom *ps_set_member(const Set *set, int position)
{
    return set->atoms + (gsize)position * set->dimension;
}

/* The member's position, or −1. Constant time on average. */
int ps_set_find(Set *set, const Atom *member);

/* Adds a member that is known to be new. */
void ps_set_append(Set *set, const Atom *member);

/* Adds a member if it is new, and says whether it was. */
bool ps_set_add(Set *set, const Atom *member);

/* Writes atoms as a model would, separated by commas. */
void ps_atoms_print(GString *text, const Atom *atoms, int count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Set, ps_set_unref)
