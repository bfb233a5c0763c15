#import <Foundation/Foundation.h>
#include <stdio.h>

@interface Animal : NSObject
@end
@implementation Animal
- (const char *)noise { return "..."; }
- (void)speak { puts([self noise]); }
- (void)dealloc { puts("Animal's dealloc"); }
@end

@interface Toy : NSObject
@end
@implementation Toy
- (void)dealloc { puts("Toy's dealloc"); }
@end

@interface Dog : Animal
@property (strong) Toy *toy;
@end
@implementation Dog
- (const char *)noise { return "woof"; }
- (void)dealloc { puts("Dog's dealloc"); }
@end

@implementation Animal (Manners)   // a category: more methods for Animal
- (void)greet { printf("hello, "); [self speak]; }
@end

int main(void) {
    Dog *rex = [[Dog alloc] init];
    rex.toy = [[Toy alloc] init];  // short for [rex setToy:...]
    [rex greet];
}
