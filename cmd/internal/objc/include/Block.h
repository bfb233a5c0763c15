// Copying and releasing blocks by hand.
#pragma once

void *_Block_copy(const void *block);
void _Block_release(const void *block);

// What the helpers that clang writes call.
void _Block_object_assign(void *to, const void *value, const int kind);
void _Block_object_dispose(const void *value, const int kind);
extern void *_NSConcreteStackBlock[32], *_NSConcreteGlobalBlock[32];

// These are variadic because a literal may contain commas.
#define Block_copy(...) ((__typeof__(__VA_ARGS__))_Block_copy((const void *)(__VA_ARGS__)))
#define Block_release(...) _Block_release((const void *)(__VA_ARGS__))
