#import <Foundation/Foundation.h>
#include <stdio.h>

int alive;

@interface Note : NSObject
@end

@implementation Note
- (void)dealloc {
    alive--;
    [super dealloc];
}
@end

void takeNotes(void) {
    for (int i = 0; i < 3; i++) {
        [[[Note alloc] init] autorelease];
        alive++;
    }
}

int main(void) {
    @autoreleasepool {
        for (int round = 0; round < 1000; round++) takeNotes();
        printf("one pool: %d alive\n", alive);
    }
    for (int round = 0; round < 1000; round++) {
        @autoreleasepool {
            takeNotes();
            if (round == 999) printf("a pool for each round: %d alive\n", alive);
        }
    }
}
