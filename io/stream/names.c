#include "io/stream/names.h"

#include "io/stream/text.h"
#include "linalg/system/growth.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SLOTS = 256, /* a power of two */
    STRIDE = 101       /* odd, and longer than a run of counters */
};

typedef struct {
    uint32_t hash;
    int place; /* the name's number plus one; 0 in an empty slot */
} Slot;

struct Names {
    int count;
    char *text;    /* all names, each followed by a NUL */
    size_t *start; /* [count + 1], into `text` */
    size_t text_capacity, start_capacity;
    Slot *slots; /* open addressing with quadratic probing; at most half full */
    size_t slot_count;
};

/* The finalizer of SplitMix64: a bijection in which each input bit affects every output bit. */
static uint64_t mix(uint64_t word)
{
    word = (word ^ (word >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    word = (word ^ (word >> 27)) * UINT64_C(0x94d049bb133111eb);
    return word ^ (word >> 31);
}

/* A word that tells apart all texts of the same length, from 1 to 8 bytes. */
static uint64_t pack(const char *text, size_t length)
{
    uint32_t head, tail;
    if (length < sizeof head)
        return (uint64_t)(uint8_t)text[0] << 16 | (uint64_t)(uint8_t)text[length / 2] << 8 |
               (uint8_t)text[length - 1];
    memcpy(&head, text, sizeof head);
    memcpy(&tail, text + length - sizeof tail, sizeof tail);
    return (uint64_t)head << 32 | tail;
}

/* Names mostly end in a counter, and files go through them in order. So the last two digits are only added,
 * and such names share their lines of the cache. */
static inline uint32_t hash_of(const char *text, size_t length)
{
    uint64_t hash = length * UINT64_C(0x9e3779b97f4a7c15);
    uint32_t counter = 0;
    if (length > 2 && text_is_digit(text[length - 1]) && text_is_digit(text[length - 2])) {
        counter = 10 * (text[length - 2] - '0') + (text[length - 1] - '0');
        length -= 2;
        hash = ~hash;
    }
    for (; length > sizeof hash; text += sizeof hash, length -= sizeof hash)
        hash = mix(hash ^ pack(text, sizeof hash));
    return length > 0 ? (uint32_t)mix(hash ^ pack(text, length)) + counter : 0;
}

Names *names_new(void)
{
    Names *names = calloc(1, sizeof *names);
    if (!names)
        return NULL;
    names->start = calloc(1, sizeof *names->start);
    names->start_capacity = 1;
    names->slots = calloc(FIRST_SLOTS, sizeof *names->slots);
    names->slot_count = FIRST_SLOTS;
    if (names->start && names->slots)
        return names;
    names_free(names);
    return NULL;
}

void names_free(Names *names)
{
    if (!names)
        return;
    free(names->text);
    free(names->start);
    free(names->slots);
    free(names);
}

int names_count(const Names *names)
{
    return names ? names->count : 0;
}

const char *names_get(const Names *names, int number)
{
    return names->text + names->start[number];
}

size_t names_length(const Names *names, int number)
{
    return names->start[number + 1] - names->start[number] - 1;
}

bool names_match(const Names *names, int number, const char *text, size_t length)
{
    if (names_length(names, number) != length)
        return false;
    const char *name = names_get(names, number);
    if (length > sizeof(uint64_t))
        return memcmp(name, text, length) == 0;
    return length == 0 || pack(name, length) == pack(text, length);
}

int names_find(const Names *names, const char *text, size_t length)
{
    if (!names)
        return -1;
    uint32_t hash = hash_of(text, length);
    size_t mask = names->slot_count - 1;
    for (size_t k = hash & mask, step = STRIDE; names->slots[k].place > 0;
         k = (k + step) & mask, step += STRIDE)
        if (names->slots[k].hash == hash && names_match(names, names->slots[k].place - 1, text, length))
            return names->slots[k].place - 1;
    return -1;
}

static void insert(Slot *slots, size_t slot_count, Slot slot)
{
    size_t k = slot.hash & (slot_count - 1);
    for (size_t step = STRIDE; slots[k].place > 0; step += STRIDE)
        k = (k + step) & (slot_count - 1);
    slots[k] = slot;
}

static Error double_slots(Names *names)
{
    Slot *slots = calloc(2 * names->slot_count, sizeof *slots);
    if (!slots)
        return ERROR_MEMORY;
    for (size_t k = 0; k < names->slot_count; k++)
        if (names->slots[k].place > 0)
            insert(slots, 2 * names->slot_count, names->slots[k]);
    free(names->slots);
    names->slots = slots;
    names->slot_count *= 2;
    return ERROR_NONE;
}

static Error make_room(Names *names, size_t length)
{
    size_t count = (size_t)names->count;
    if (!GROW(names->text, names->text_capacity, names->start[count] + length + 1) ||
        !GROW(names->start, names->start_capacity, count + 2))
        return ERROR_MEMORY;
    return 2 * count < names->slot_count ? ERROR_NONE : double_slots(names);
}

Error names_add(Names *names, const char *text, size_t length)
{
    Error error = names->count < INT_MAX - 1 ? make_room(names, length) : ERROR_TOO_LARGE;
    if (error)
        return error;
    size_t start = names->start[names->count];
    memcpy(names->text + start, text, length);
    names->text[start + length] = '\0';
    names->start[++names->count] = start + length + 1;
    insert(names->slots, names->slot_count, (Slot){hash_of(text, length), names->count});
    return ERROR_NONE;
}

Error names_include(Names **names, const char *text, size_t length)
{
    if (!*names && !(*names = names_new()))
        return ERROR_MEMORY;
    return names_find(*names, text, length) < 0 ? names_add(*names, text, length) : ERROR_NONE;
}
