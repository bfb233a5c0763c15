#import <Foundation/Foundation.h>
#include <stdio.h>

@interface Dog : NSObject
@end

@implementation Dog
- (void)bark { puts("woof"); }
- (void)dealloc {
    puts("a dog dies");
    [super dealloc];
}
@end

Dog *adopt(void) { return [[[Dog alloc] init] autorelease]; }

int main(void) {
    @autoreleasepool {
        for (int visit = 0; visit < 2; visit++) {
            Dog *dog = [adopt() retain];
            [dog bark];
            [dog release];
        }
        puts("the pool ends");
    }
}
