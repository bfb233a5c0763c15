#import <Foundation/Foundation.h>
#include <stdio.h>

@interface Dog : NSObject
- (void)bark;
@end

@implementation Dog
- (void)bark {
    puts("Woof!");
}
- (void)dealloc {
    puts("The dog is gone.");
    [super dealloc];
}
@end

int main(void) {
    Dog *ann = [[Dog alloc] init];
    Dog *bob = [ann retain];

    puts("Ann has finished.");
    [ann release];
    [bob bark];

    puts("Bob has finished.");
    [bob release];
    puts("The end.");
}
