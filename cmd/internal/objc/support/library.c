// What a program that includes letsbuild.h is linked with.
#include <stdlib.h>
#include "bridge.h"

ENTRY(new_object)
ENTRY(set_field)
ENTRY(set_weak_field)
ENTRY(get_field)
ENTRY(show)
ENTRY(count_of)
ENTRY(pool_count)

static void list_alive(void) { GO(letsbuild_list_alive); }

__attribute__((constructor(START_LIBRARY))) static void load_library(void) {
    GO(letsbuild_load_library);
    atexit(list_alive);
}
