#import <Foundation/Foundation.h>
#include <stdio.h>

__weak id watched;

void look(const char *when) {
    @autoreleasepool {
        id dog = watched;
        printf("%s: %s, owners %lu\n", when, dog ? "a dog" : "nil", [dog retainCount]);
    }
}

@interface Dog : NSObject
@end

@implementation Dog
- (void)dealloc {
    look("in dealloc");
    [super dealloc];
}
@end

int main(void) {
    Dog *dog = [[Dog alloc] init];
    watched = dog;
    look("alive");
    [dog release];
    look("freed");
}
