// Prints, for each round, the time of a retain and a release over that of two empty calls to Go.
#include <time.h>
#ifdef CLASSES
#import <Foundation/Foundation.h>
#define NEW [NSObject new]
#else
#include "letsbuild.h"
#define NEW new_object("dog")
#endif

void letsbuild_nothing(void);
id objc_retain(id);
void objc_release(id);

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return t.tv_sec + t.tv_nsec / 1e9;
}

int main(void) {
    id dog = NEW;
    for (int round = 0; round < 21; round++) {
        double start = now();
        for (int i = 0; i < 50000; i++) letsbuild_nothing(), letsbuild_nothing();
        double between = now();
        for (int i = 0; i < 50000; i++) objc_release(objc_retain(dog));
        printf("%f\n", (now() - between) / (between - start));
    }
    objc_release(dog);
}
