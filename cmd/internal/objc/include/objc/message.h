#pragma once
#include <objc/objc.h>

// Cast this to the method's own type before calling it.
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wincompatible-library-redeclaration"
void objc_msgSend(void);
#pragma clang diagnostic pop
