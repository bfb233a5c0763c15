// The basic types of Objective-C. The compiler knows id, Class and SEL already.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if __OBJC_BOOL_IS_BOOL
typedef bool BOOL;
#else
typedef signed char BOOL;
#endif
#define YES __objc_yes
#define NO __objc_no

#ifndef nil
#define nil NULL
#endif
#define Nil NULL

typedef void (*IMP)(void);

const char *sel_getName(SEL sel);
SEL sel_registerName(const char *name);
BOOL sel_isEqual(SEL a, SEL b);
const char *object_getClassName(id obj);
