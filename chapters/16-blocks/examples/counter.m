#import <Foundation/Foundation.h>
#include <stdio.h>

typedef int (^Counter)(void);      // Go: type Counter func() int

Counter makeCounter(int step) {
    __block int total = 0;
    Counter next = ^{ return total += step; };
    step = 1000;
    total = 100;
    return next;
}

int main(void) {
    Counter byOne = makeCounter(1), byTen = makeCounter(10);
    printf("%d\n", byOne());
    printf("%d\n", byOne());
    printf("%d\n", byTen());
}
