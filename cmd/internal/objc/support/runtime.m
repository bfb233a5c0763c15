// The functions of <objc/runtime.h>, and clang's shortcuts, that are only other functions put together.
#import <Foundation/Foundation.h>
#include <pthread.h>

const char *letsbuild_class_name(Class);

id objc_alloc(Class cls) { return [cls alloc]; }
id objc_allocWithZone(Class cls) { return [cls allocWithZone:NULL]; }
id objc_alloc_init(Class cls) { return [objc_alloc(cls) init]; }

// Only Apple's clang emits these five.
id objc_opt_new(Class cls) { return [cls new]; }
id objc_opt_self(id obj) { return [obj self]; }
Class objc_opt_class(id obj) { return [obj class]; }
BOOL objc_opt_isKindOfClass(id obj, Class cls) { return [obj isKindOfClass:cls]; }
BOOL objc_opt_respondsToSelector(id obj, SEL sel) { return [obj respondsToSelector:sel]; }

// The accessors of an atomic property that is a struct call this.
void objc_copyStruct(void *to, const void *from, ptrdiff_t size, BOOL atomic, BOOL hasStrong) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    memmove(to, from, size);
    pthread_mutex_unlock(&lock);
}

const char *sel_getName(SEL sel) { return sel ? (const char *)(void *)sel : "<null selector>"; }
BOOL sel_isEqual(SEL a, SEL b) { return a == b; }
const char *protocol_getName(Protocol *protocol) { return protocol ? ((const char **)protocol)[1] : "nil"; }
const char *class_getName(Class cls) { return cls ? letsbuild_class_name(cls) : "nil"; }
const char *object_getClassName(id obj) { return class_getName(object_getClass(obj)); }
Class objc_lookUpClass(const char *name) { return objc_getClass(name); }
Class objc_getMetaClass(const char *name) { return object_getClass(objc_getClass(name)); }

// A class is ready as soon as it is allocated, since it can gain no ivars.
void objc_registerClassPair(Class cls) {}

id object_dispose(id obj) {
    _objc_rootDealloc(obj);
    return nil;
}

BOOL class_respondsToSelector(Class cls, SEL sel) { return class_getMethodImplementation(cls, sel) != NULL; }
Method class_getClassMethod(Class cls, SEL sel) {
    return class_getInstanceMethod(class_isMetaClass(cls) ? cls : object_getClass(cls), sel);
}

IMP class_replaceMethod(Class cls, SEL sel, IMP imp, const char *types) {
    if (class_addMethod(cls, sel, imp, types)) return NULL;
    return method_setImplementation(class_getInstanceMethod(cls, sel), imp);
}

void method_exchangeImplementations(Method a, Method b) {
    if (a && b) method_setImplementation(b, method_setImplementation(a, method_getImplementation(b)));
}
