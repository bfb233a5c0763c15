#import <Foundation/Foundation.h>
#import <objc/runtime.h>
#include <stdio.h>

@interface Dog : NSObject
@end

@implementation Dog
@end

int main(void) {
    Dog *dog = [[Dog alloc] init];
    printf("a dog is %zu bytes\n", class_getInstanceSize([Dog class]));

    for (int i = 0; i < 299; i++) [dog retain];
    printf("it has %lu owners\n", (unsigned long)[dog retainCount]);

    for (int i = 0; i < 300; i++) [dog release];
}
