#include "model/reader/set.h"

#include <string.h>

Set *ps_set_new(int dimension)
{
    Set *set = g_rc_box_new0(Set);
    set->dimension = dimension;
    set->capacity = 4;
    set->atoms = g_new(Atom, set->capacity * MAX(1, dimension));
    return set;
}

Set *ps_set_ref(Set *set)
{
    return g_rc_box_acquire(set);
}

static void clear(gpointer data)
{
    Set *set = data;
    g_free(set->atoms);
    g_free(set->buckets);
}

void ps_set_unref(Set *set)
{
    g_rc_box_release_full(set, clear);
}

/* Small whole numbers differ only in their high bits, so those are folded down on each round. */
static guint hash(const Atom *member, int dimension)
{
    guint64 mixed = 0;
    for (int i = 0; i < dimension; i++) {
        double number = member[i].number + 0.0; /* −0 is 0 */
        guint64 bits;
        memcpy(&bits, &number, sizeof bits);
        mixed ^= bits ^ (guintptr)member[i].word;
        mixed = (mixed ^ (mixed >> 32)) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    }
    return mixed >> 32;
}

static bool is_at(const Set *set, int position, const Atom *member)
{
    const Atom *own = ps_set_member(set, position);
    for (int i = 0; i < set->dimension; i++) {
        if (!ps_atom_equal(own[i], member[i]))
            return false;
    }
    return true;
}

/* The bucket that holds the member, or the empty one where it belongs. */
static int *bucket_of(const Set *set, const Atom *member)
{
    guint mask = set->bucket_count - 1;
    guint i = hash(member, set->dimension) & mask;
    while (set->buckets[i] && !is_at(set, set->buckets[i] - 1, member))
        i = (i + 1) & mask;
    return &set->buckets[i];
}

static void update_index(Set *set)
{
    if (set->bucket_count < 2U * set->capacity) {
        g_free(set->buckets);
        set->bucket_count = 2U * set->capacity;
        set->buckets = g_new0(int, set->bucket_count);
        set->indexed_count = 0;
    }
    for (; set->indexed_count < set->count; set->indexed_count++)
        *bucket_of(set, ps_set_member(set, set->indexed_count)) = set->indexed_count + 1;
}

int ps_set_find(Set *set, const Atom *member)
{
    if (set->count == 0)
        return -1;
    if (set->dimension == 0)
        return 0;

    /* Most sets are ranges, which need no index. */
    double offset = member[0].number - set->atoms[0].number;
    if (offset >= 0 && offset < set->count && is_at(set, (int)offset, member))
        return (int)offset;

    update_index(set);
    return *bucket_of(set, member) - 1;
}

void ps_set_append(Set *set, const Atom *member)
{
    if (set->count == set->capacity) {
        set->capacity = MAX(1, 2 * set->capacity);
        set->atoms = g_renew(Atom, set->atoms, (gsize)set->capacity * MAX(1, set->dimension));
    }
    for (int i = 0; i < set->dimension; i++)
        set->atoms[(gsize)set->count * set->dimension + i] = member[i];
    set->count++;
}

bool ps_set_add(Set *set, const Atom *member)
{
    if (ps_set_find(set, member) >= 0)
        return false;
    ps_set_append(set, member);
    return true;
}

void ps_atoms_print(GString *text, const Atom *atoms, int count)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    for (int i = 0; i < count; i++) {
        if (i > 0)
            g_string_append_c(text, ',');
        if (!atoms[i].word)
            g_ascii_formatd(digits, sizeof digits, "%.15g", atoms[i].number + 0.0);
        g_string_append(text, atoms[i].word ? atoms[i].word : digits);
    }
}
