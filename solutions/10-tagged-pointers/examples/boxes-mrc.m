#import <Foundation/Foundation.h>
#import <objc/runtime.h>
#include <stdint.h>
#include <stdio.h>

static int deaths;

@interface Box : NSObject
@property (nonatomic) long value;   // box.value is short for [box value]
@end

@implementation Box
- (void)dealloc { deaths++; [super dealloc]; }
@end

int main(void) {
    long sum = 0;
    uintptr_t lowBits = 0;
    for (long n = 0; n < 1000; n++) {
        Box *box = [[Box alloc] init];
        box.value = n;
        sum += box.value;
        lowBits |= (uintptr_t)box % 16;
        [box release];
    }
    printf("the sum is %ld\n", sum);
    printf("it took %d objects of %zu bytes\n", deaths, class_getInstanceSize([Box class]));
    printf("the low four bits of every address: %lu\n", (unsigned long)lowBits);
}
