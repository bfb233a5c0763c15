// What @synchronized calls.
#pragma once
#include <objc/objc.h>

enum { OBJC_SYNC_SUCCESS = 0, OBJC_SYNC_NOT_OWNING_THREAD_ERROR = -1 };

int objc_sync_enter(id obj);
int objc_sync_exit(id obj);
