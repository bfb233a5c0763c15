#import <Foundation/Foundation.h>
#include <stdio.h>

@interface Dog : NSObject {
@public
    const char *name;
}
@end

@implementation Dog
- (void)dealloc {
    printf("%s is gone.\n", name);
    [super dealloc];
}
@end

Dog *stray(const char *name) {
    Dog *dog = [[Dog alloc] init];
    dog->name = name;
    return [dog autorelease];
}

void feed(Dog *dog) { printf("%s eats.\n", dog->name); }

int main(void) {
    Dog *kept;
    @autoreleasepool {
        feed(stray("Rex"));
        kept = [stray("Fido") retain];
        puts("The pool is about to close.");
    }
    feed(kept);
    [kept release];
}
