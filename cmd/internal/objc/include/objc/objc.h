// The basic types of Objective-C.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef __OBJC__
typedef struct objc_class *Class;
typedef struct objc_object *id;
typedef struct objc_selector *SEL;
#endif

#if __OBJC_BOOL_IS_BOOL
typedef bool BOOL;
#else
typedef signed char BOOL;
#endif
#define YES ((BOOL)1)
#define NO ((BOOL)0)

#ifndef nil
#define nil NULL
#endif
#define Nil NULL

typedef void (*IMP)(void);

const char *sel_getName(SEL sel);
SEL sel_registerName(const char *name);
BOOL sel_isEqual(SEL a, SEL b);
const char *object_getClassName(id obj);
