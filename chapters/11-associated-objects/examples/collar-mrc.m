#import <Foundation/Foundation.h>
#import <objc/runtime.h>
#include <stdio.h>

@interface Dog : NSObject   // somebody else's class
@end
@implementation Dog
- (void)dealloc { puts("dealloc dog"); [super dealloc]; }
@end

@interface Collar : NSObject
@end
@implementation Collar
- (void)dealloc { puts("dealloc collar"); [super dealloc]; }
@end

static char collarKey;      // only its address matters

int main(void) {
    Dog *dog = [[Dog alloc] init];
    Collar *collar = [[Collar alloc] init];
    objc_setAssociatedObject(dog, &collarKey, collar, OBJC_ASSOCIATION_RETAIN_NONATOMIC);
    [collar release];

    if (objc_getAssociatedObject(dog, &collarKey)) puts("the dog has a collar");
    [dog release];
}
